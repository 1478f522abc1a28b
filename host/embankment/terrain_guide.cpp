// Finds the runway, the toe and the monitoring points in a site's mesh.
#include <algorithm>

#include "host/embankment/terrain_site.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

/// Natural ground outside the platform, at the foot of fill.
std::vector<int> toe_columns(SitePlan const& plan, Polygon const& outline) {
  std::vector<int> toe;
  plan.for_cells([&](std::vector<std::size_t> const& corners) {
    for (std::size_t const corner : corners) {
      Column const& own = plan.columns[corner];
      auto const is_above = [&](std::size_t other) {
        return plan.columns[other].has_fill() && plan.columns[other].surface > own.surface;
      };
      if (!own.has_fill() && std::any_of(corners.begin(), corners.end(), is_above) &&
          !contains(outline, plan.place(corner)))
        toe.push_back(static_cast<int>(corner));
    }
  });
  std::sort(toe.begin(), toe.end());
  toe.erase(std::unique(toe.begin(), toe.end()), toe.end());
  return toe;
}

double volume_of(Mesh const& mesh, int first, int end) {
  double volume = 0;
  for (int element = first; element < end; ++element) volume += element_volume(mesh, element).total;
  return volume;
}

void add_plates(SiteGuide& guide, TerrainSite const& site, SitePlan const& plan) {
  for (MonitoringPoint const& point : site.points) {
    std::pair<double, int> nearest{HUGE_VAL, 0};
    for (std::size_t i = 0; i < plan.columns.size(); ++i)
      nearest = std::min(nearest, {(plan.place(i) - point.place).length(), static_cast<int>(i)});
    if (plan.design.section && nearest.first > std::max(10.0, 4 * plan.design.size)) {
      guide.warnings.push_back(
          fmt::format("point {} is {:.0f} m from the section, and is left out", point.name, nearest.first));
    } else {
      guide.plates.push_back({point.name, nearest.second});
    }
  }
  auto const is_shallower = [&plan](int a, int b) {
    return plan.columns[a].surface - plan.columns[a].ground < plan.columns[b].surface - plan.columns[b].ground;
  };
  if (guide.plates.empty())
    guide.plates.push_back({"deepest fill", *std::max_element(guide.runway.begin(), guide.runway.end(), is_shallower)});
}

}  // namespace

SiteGuide guide_to(TerrainSite const& site, Earthworks const& earthworks, SitePlan const& plan, SiteMesh const& mesh) {
  SiteGuide guide;
  guide.title = site.title;
  guide.warnings = site.warnings;
  guide.nodes = mesh.mesh.node_count();
  guide.elements = mesh.mesh.element_count();
  PlanPoint const origin = site.axes.to_survey(plan.place(0, 0)),
                  along = site.axes.to_survey(plan.place(1000, 0)) - origin;
  guide.origin = {origin.x, origin.y};
  guide.along = {along.x / 1000, along.y / 1000};
  guide.x = plan.x;
  guide.y = plan.y;
  for (std::size_t i = 0; i < plan.columns.size(); ++i) {
    guide.ground.push_back(mesh.nodes[i].ground);
    guide.surface.push_back(mesh.nodes[i].surface);
    if (plan.design.on_runway(plan.place(i), 0.02 * plan.design.size)) guide.runway.push_back(static_cast<int>(i));
  }
  guide.toe = toe_columns(plan, earthworks.platform().outline);
  add_plates(guide, site, plan);
  for (PlanPoint const& corner : earthworks.platform().outline) guide.outline.push_back({corner.x, corner.y});
  guide.limits = site.limits;
  guide.fill_volume = earthworks.fill_volume;
  guide.cut_volume = earthworks.cut_volume;
  guide.deepest_fill = earthworks.deepest_fill;
  guide.deepest_cut = earthworks.deepest_cut;
  guide.meshed_cut = volume_of(mesh.mesh, mesh.first_cut, mesh.first_of_lift.front());
  guide.meshed_fill = volume_of(mesh.mesh, mesh.first_of_lift.front(), mesh.first_of_lift.back());
  guide.lift = plan.design.lift;
  guide.lifts = static_cast<int>(mesh.lift_top.size());
  guide.mesh_size = plan.design.size;
  if (double const error = guide.meshed_fill / guide.fill_volume - 1; !plan.design.section && std::abs(error) > 0.01)
    guide.warnings.push_back(fmt::format(
        "the mesh's fill differs from that between the surfaces by {:+.1f} %; use smaller elements", 100 * error));
  return guide;
}

}  // namespace highfill
