// Points and polygons in plan.
#pragma once

#include <cmath>
#include <vector>

namespace highfill {

struct PlanPoint {
  double x = 0, y = 0;

  PlanPoint operator+(PlanPoint const& other) const { return {x + other.x, y + other.y}; }
  PlanPoint operator-(PlanPoint const& other) const { return {x - other.x, y - other.y}; }
  PlanPoint operator*(double factor) const { return {x * factor, y * factor}; }
  double dot(PlanPoint const& other) const { return x * other.x + y * other.y; }
  double cross(PlanPoint const& other) const { return x * other.y - y * other.x; }
  double length() const { return std::sqrt(dot(*this)); }
};

using Polygon = std::vector<PlanPoint>;

bool contains(Polygon const& polygon, PlanPoint const& point);

/// The nearest point of its edges.
PlanPoint nearest_on(Polygon const& polygon, PlanPoint const& point);

bool crosses_itself(Polygon const& polygon);

}  // namespace highfill
