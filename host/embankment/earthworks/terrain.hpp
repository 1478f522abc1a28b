// The natural ground, as heights over the plan.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "mesh/plan_geometry.hpp"

namespace highfill {

struct Terrain {
  PlanPoint low, high;
  std::function<double(PlanPoint const&)> height;  // NaN where there are no data
};

/// Row by row from the least y. Bilinear between the points, and level for half a cell beyond them.
struct HeightGrid {
  PlanPoint first, spacing;
  int columns = 0, rows = 0;
  std::vector<double> heights;

  double at(PlanPoint const& point) const;
};

/// Gives NaNs the mean of their neighbours, so many rings deep. Returns how many it filled.
long long fill_gaps(std::vector<double>& heights, int columns, int rings);

/// Plane over each of their Delaunay triangles. Throws std::domain_error if they lie on one line.
Terrain triangulated(std::vector<std::array<double, 3>> points);

}  // namespace highfill
