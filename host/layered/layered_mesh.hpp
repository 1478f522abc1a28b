// A mesh of a layered problem's cross-section: a grid, with rings of elements around the tunnel and through its lining.
#pragma once

#include <array>

#include "host/layered/method/series.hpp"

namespace highfill::layered {

/// The lines of the grid in plan. Where the problem is symmetric they cover the half beyond its centre.
std::vector<double> plan_lines(Problem const& problem, Series const& series, Direction direction);

struct SectionMesh {
  static constexpr int kLining = -1;
  static constexpr int kThroughLining = 8;

  struct Quadrilateral {
    std::array<int, 4> corners;  // anticlockwise with z down the page
    int stratum;
  };

  SectionMesh(Problem const& problem, Series const& series);

  std::vector<SectionPoint> points;  // some are of no element
  std::vector<bool> inside;          // on the lining's inner face
  std::vector<Quadrilateral> elements;
  double lining_spacing = 0;  // the mean length of its elements
};

}  // namespace highfill::layered
