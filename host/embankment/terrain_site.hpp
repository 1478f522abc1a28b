// A site on real terrain, as its designer describes it. Positions are in the runway's axes.
#pragma once

#include "host/embankment/earthworks/site_mesh.hpp"
#include "host/embankment/site_parts.hpp"
#include "host/embankment/verdict/site_guide.hpp"

namespace highfill {

struct Soil {
  std::string material;
  double void_ratio = 0;  // 0 for none
};

struct Stratum : Soil {
  double k0 = 0;  // 0 to let gravity find it
};

struct FillZone : Soil {
  double bottom = -HUGE_VAL, top = HUGE_VAL;
  Polygon outline;  // empty for everywhere
};

struct Work {
  enum class Kind { kCut, kFill, kPause, kSurcharge, kUnload, kPave };

  Kind kind = Kind::kFill;
  double days = 0;
  double level = HUGE_VAL;  // that filling reaches
  double load = 0;          // of a surcharge
  bool on_platform = false;
};

struct MonitoringPoint {
  std::string name;
  PlanPoint place;
};

struct TerrainSite {
  std::string title;
  RunwayAxes axes;
  MeshDesign design;
  std::vector<Stratum> strata;
  std::vector<FillZone> zones;  // the first is everywhere, and a later one overrides an earlier
  std::vector<Work> schedule;
  double pavement_load = 0, service_years = 0;
  std::vector<MonitoringPoint> points;
  SiteLimits limits;
  bool finite_strain = false, seeks_safety_factor = true;
  double factor_tolerance = 0.01;
  std::map<std::string, SiteMaterial> materials;
  std::vector<std::string> warnings;
};

/// As SiteDeck::write.
std::vector<std::string> write_terrain_deck(TerrainSite const& site, Earthworks const& earthworks, SitePlan const& plan,
                                            std::vector<std::filesystem::path> const& paths);

SiteGuide guide_to(TerrainSite const& site, Earthworks const& earthworks, SitePlan const& plan, SiteMesh const& mesh);

}  // namespace highfill
