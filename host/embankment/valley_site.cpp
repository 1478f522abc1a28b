// A site with [valley]: level fill across an idealised valley, with no time and no verdict.
#include <algorithm>

#include "host/deck/mesh/write_deck.hpp"
#include "host/embankment/earthworks/valley.hpp"
#include "host/embankment/site_parts.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

struct ValleySite {
  std::string title;
  Valley valley;
  std::vector<std::string> stratum_materials;
  std::string fill_material;
  double pavement_load = 0;
  bool finite_strain = false;
  std::map<std::string, SiteMaterial> materials;
};

void write_mesh_file(ValleyMesh const& mesh, std::filesystem::path const& path) {
  OutputFile file(path);
  write_mesh(file, mesh.mesh);
  for (std::size_t i = 0; i < mesh.strata.size(); ++i) write_set(file, "ELSET", stratum_set(i), mesh.strata[i]);
  for (std::size_t i = 0; i < mesh.lifts.size(); ++i) write_set(file, "ELSET", lift_set(i), mesh.lifts[i]);
  file.print("*ELSET, ELSET=FILL, GENERATE\n{}, {}, 1\n", mesh.lifts.front().front(), mesh.lifts.back().back());
  write_set(file, "ELSET", "UNDER-RUNWAY", mesh.under_runway);
  file.print("*SURFACE, TYPE=ELEMENT, NAME=RUNWAY\nUNDER-RUNWAY, S2\n");
  write_set(file, "NSET", "BASE", mesh.base);
  write_set(file, "NSET", "X-ENDS", mesh.x_ends);
  write_set(file, "NSET", "Y-ENDS", mesh.y_ends);
  write_set(file, "NSET", "CREST", {mesh.crest});
  write_set(file, "NSET", "MID-HEIGHT", {mesh.mid_height});
  write_set(file, "NSET", "FOUNDATION", {mesh.foundation});
  write_set(file, "NSET", "TOE", {mesh.toe});
  file.flush();
}

constexpr char const* kFirstStep = R"(*BOUNDARY
BASE, 1, 3
X-ENDS, 1
Y-ENDS, 2
**
** The ground under its own weight. The stress is kept and the displacement is not.
*STEP, NAME=GEOSTATIC, NLGEOM={}
*GEOSTATIC, UTOL
*MODEL CHANGE, REMOVE
FILL
*DLOAD
, GRAV, 9.81, 0, 0, -1
** A frame at the end of each step, and a row of history at each increment.
*OUTPUT, FIELD, NUMBER INTERVAL=1
*NODE OUTPUT
U
*ELEMENT OUTPUT
S, PEEQ
*OUTPUT, HISTORY
*NODE OUTPUT, NSET=CREST
U3
*NODE OUTPUT, NSET=MID-HEIGHT
U3
*NODE OUTPUT, NSET=FOUNDATION
U3
*NODE OUTPUT, NSET=TOE
U2
*NODE OUTPUT, NSET=BASE
RF3
*END STEP
)";

void write_valley_deck(ValleySite const& site, ValleyMesh const& mesh, std::filesystem::path const& deck) {
  OutputFile file(deck);
  start_deck(file, site.title, "Units: m, kPa, t/m3. The runway runs along x, and z is up from the valley's floor.",
             site.materials);

  for (std::size_t i = 0; i < mesh.strata.size(); ++i) write_section(file, stratum_set(i), site.stratum_materials[i]);
  write_section(file, "FILL", site.fill_material);
  file.print(fmt::runtime(kFirstStep), site.finite_strain ? "YES" : "NO");
  for (std::size_t i = 0; i < mesh.lifts.size(); ++i) {
    file.print("**\n*STEP, NAME={0}\n*STATIC\n*MODEL CHANGE, ADD\n{0}\n*END STEP\n", lift_set(i));
  }
  file.print("**\n*STEP, NAME=PAVEMENT\n*STATIC\n*DSLOAD\nRUNWAY, P, {}\n*END STEP\n", site.pavement_load);
  file.flush();
}

ValleySite read_valley(SiteFile& file) {
  constexpr double kMostLifts = 10000;
  constexpr auto kOrZero = Keys::Range::kNotNegative;
  ValleySite site;
  Valley& valley = site.valley;
  Keys& root = file.root;
  site.title = root.text("title", false, "a title");
  root.section("valley", true, [&](Keys& keys) {
    valley.depth = keys.number("depth", "the depth in m");
    valley.floor_width = keys.number("floor_width", "the floor's width in m", kOrZero);
    valley.side_slope = keys.number("side_slope", "the slope as horizontal over vertical");
    valley.margin = keys.number("margin", "the ground to model beyond the rims and toes, in m");
  });
  root.sections("ground", true, [&](Keys& keys) {
    valley.strata.push_back(keys.number("thickness", "the thickness in m"));
    site.stratum_materials.push_back(file.material(keys));
  });
  root.section("platform", true, [&](Keys& keys) {
    valley.platform_width = keys.number("width", "the width at the top in m");
    valley.fill_slope = keys.number("side_slope", "the slope as horizontal over vertical");
  });
  root.section("fill", true, [&](Keys& keys) {
    site.fill_material = file.material(keys);
    double const lifts = keys.number("lifts", "the number of lifts");
    if (lifts != std::floor(lifts) || lifts > kMostLifts) keys.refuse("lifts", "a whole number up to 10,000");
    valley.lifts = static_cast<int>(std::min(lifts, kMostLifts));
  });
  root.section("runway", true, [&](Keys& keys) {
    valley.runway_width = keys.number("width", "the paved width in m");
    site.pavement_load = keys.number("pavement_load", "the pavement's pressure in kPa", kOrZero);
    if (valley.runway_width > valley.platform_width && !file.diagnostics.has_errors())
      keys.refuse("width", fmt::format("at most the platform's width, {:g}", valley.platform_width));
  });
  root.section("mesh", true,
               [&](Keys& keys) { valley.element_size = keys.number("size", "the elements' height in m"); });
  root.section("analysis", false, [&](Keys& keys) { site.finite_strain = keys.flag_or("finite_strain", false); });
  root.refuse_unknown();
  file.throw_errors();
  site.materials = file.materials;
  return site;
}

}  // namespace

SiteDeck read_valley_site(SiteFile& file, double mesh_size) {
  ValleySite site = read_valley(file);
  if (mesh_size > 0) site.valley.element_size = mesh_size;
  expect_meshable(file.path, site.valley.element_size, valley_element_count(site.valley));
  return {{kSiteDeck, kSiteMesh}, [site](std::vector<std::filesystem::path> const& paths) {
            ValleyMesh const mesh = mesh_valley(site.valley);
            write_valley_deck(site, mesh, paths[0]);
            write_mesh_file(mesh, paths[1]);
            return std::vector{grouped(mesh.mesh.element_count()) + " elements"};
          }};
}

}  // namespace highfill
