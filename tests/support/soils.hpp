// Random materials of every law, as deck text, each with its yield function written straight from the definition.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "materials/tensor.hpp"

namespace highfill::test {

struct RandomSoil {
  std::string keywords;

  /// Positive outside the surface, in units of stress. It takes the stress, and PEEQ and PEEQT as they are output.
  std::function<double(Sym<double> const&, double, double)> excess;
};

std::vector<std::string> const& soil_kinds();

/// One seed gives the same soil in any unit, which is so many to a kPa. It can start from 100 kPa and a void ratio
/// of 0.8.
RandomSoil random_soil(std::string const& kind, unsigned seed, double unit = 1);

/// The most tensile first.
std::array<double, 3> principal_stresses(Sym<double> const& stress);

}  // namespace highfill::test
