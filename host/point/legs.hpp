// The loading of a material point: legs as the user writes them, and those of the usual laboratory tests.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "materials/field_grid.hpp"

namespace highfill {

/// Each of 11, 22, 33, 12, 13 and 23 changes linearly in time, as a stress or as an engineering strain.
struct Leg {
  double duration = 1;
  std::array<bool, 6> by_stress{};
  std::array<double, 6> change{};
  std::array<double, kMostFields> field_change{};

  bool holds() const;
};

/// From "duration=1, ds11=0, de22=-0.04, ds33=0". A shear that is not named is held at its strain.
Leg parse_leg(std::string const& text);

/// Numbers between commas. The option is named in messages.
std::vector<double> parse_numbers(std::string const& text, std::string const& option);

/// Axis 2 is axial, and compression is positive. Each strain or load is one leg, and is the change over it.
struct LaboratoryTest {
  std::string kind;
  std::vector<double> strains, loads;
  double duration = 0, rate = 0;  // 0 where not given
};

std::vector<std::string> const& laboratory_tests();
std::vector<Leg> legs_of(LaboratoryTest const& test);

}  // namespace highfill
