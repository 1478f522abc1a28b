#include "mesh/plan_geometry.hpp"

#include <algorithm>

namespace highfill {

bool contains(Polygon const& polygon, PlanPoint const& point) {
  bool inside = false;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    PlanPoint const a = polygon[i] - point, b = polygon[(i + 1) % polygon.size()] - point;
    if ((a.y > 0) != (b.y > 0) && (a.cross(b) > 0) == (b.y > a.y)) inside = !inside;
  }
  return inside;
}

PlanPoint nearest_on(Polygon const& polygon, PlanPoint const& point) {
  PlanPoint best = polygon[0] - point;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    PlanPoint const a = polygon[i] - point, edge = polygon[(i + 1) % polygon.size()] - polygon[i];
    PlanPoint const own = a + edge * std::clamp(-a.dot(edge) / (edge.dot(edge) + 1e-100), 0.0, 1.0);
    if (own.dot(own) < best.dot(best)) best = own;
  }
  return point + best;
}

bool crosses_itself(Polygon const& polygon) {
  auto const splits = [&polygon](std::size_t edge, std::size_t other) {
    auto const from_start = [&](std::size_t i) { return polygon[i % polygon.size()] - polygon[edge]; };
    return from_start(edge + 1).cross(from_start(other)) * from_start(edge + 1).cross(from_start(other + 1)) < 0;
  };
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    for (std::size_t k = i + 2; k < polygon.size(); ++k) {
      if (splits(i, k) && splits(k, i)) return true;
    }
  }
  return false;
}

}  // namespace highfill
