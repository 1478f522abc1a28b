// The designed surface: a platform, with slopes of fill down to the terrain and of cut up to it.
//
// Positions here are in the runway's axes: x along it from its start, and y to its left.
#pragma once

#include <stdexcept>

#include "host/embankment/earthworks/terrain.hpp"

namespace highfill {

struct RunwayAxes {
  PlanPoint origin, along{1, 0};

  PlanPoint from_survey(PlanPoint const& point) const {
    return {along.dot(point - origin), along.cross(point - origin)};
  }
  PlanPoint to_survey(PlanPoint const& point) const {
    return origin + along * point.x + PlanPoint{-along.y, along.x} * point.y;
  }
};

struct SideSlope {
  double run = 2;                            // horizontal over vertical, between benches
  double bench_height = 0, bench_width = 0;  // from the platform's edge on; 0 for none

  /// The fall or the rise at this distance from the platform.
  double height_at(double distance) const;
};

struct Platform {
  Polygon outline;
  double level = 0;                   // at the runway's start
  double grade = 0, cross_grade = 0;  // the rise along x, and the fall on either side
  SideSlope fill, cut;

  double level_at(PlanPoint const& point) const { return level + grade * point.x - cross_grade * std::abs(point.y); }
};

struct OffTheTerrain : std::domain_error {
  PlanPoint where;

  explicit OffTheTerrain(PlanPoint const& point) : std::domain_error("off the terrain"), where(point) {}
};

class Earthworks {
 public:
  /// Throws OffTheTerrain where the platform or its slopes have no ground under them.
  Earthworks(Terrain terrain, RunwayAxes const& axes, Platform platform);

  Platform const& platform() const { return platform_; }
  double ground(PlanPoint const& point) const { return terrain_.height(axes_.to_survey(point)); }

  /// Beyond the line where the slopes meet the ground, it is the ground.
  double surface(PlanPoint const& point, double ground) const;

  PlanPoint low, high;  // around all that is cut or filled
  double fill_volume = 0, cut_volume = 0, deepest_fill = 0, deepest_cut = 0;

 private:
  static constexpr int kCells = 800;

  double within_slopes(PlanPoint const& point, double ground) const;
  bool survey(double reach);

  Terrain terrain_;
  RunwayAxes axes_;
  Platform platform_;
  PlanPoint corner_, cell_;
  std::vector<bool> reached_;  // from the platform, through cut or fill
};

}  // namespace highfill
