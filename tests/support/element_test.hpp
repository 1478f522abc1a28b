// The legs of a point's test, run as a finite element model.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "host/point/driver.hpp"

namespace highfill::test {

struct ElementTest {
  std::string material;
  std::array<double, 3> stress{};
  double void_ratio = 0;
  std::vector<Leg> legs;
  std::vector<double> times;

  /// By the point driver.
  PointPath at_a_point() const;

  /// A unit cube, with pressure where stress is given and velocity where strain is. The procedure is a keyword line.
  PointPath as_element(std::string const& type, std::string const& procedure) const;
};

/// Stress errors are scaled by the largest stress, strain errors by the largest strain, and others by their own.
void expect_same_path(PointPath const& path, PointPath const& expected, double tolerance);

}  // namespace highfill::test
