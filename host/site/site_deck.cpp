#include <fmt/format.h>

#include <algorithm>

#include "host/deck/write_deck.hpp"
#include "host/site/site.hpp"

namespace highfill {
namespace {

std::string stratum_set(std::size_t index) { return fmt::format("STRATUM-{}", index + 1); }
std::string lift_set(std::size_t index) { return fmt::format("LIFT-{:02}", index + 1); }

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

}  // namespace

void write_site_deck(EmbankmentSite const& site, ValleyMesh const& mesh, std::filesystem::path const& deck,
                     std::filesystem::path const& mesh_file) {
  write_mesh_file(mesh, mesh_file);
  OutputFile file(deck);
  std::string title = site.title;
  std::replace_if(
      title.begin(), title.end(), [](char c) { return c == '\n' || c == '\r' || c == '*'; }, ' ');
  file.print("*HEADING\n{}\n** Units: m, kPa, t/m3. The runway runs along x, and z is up from the valley's floor.\n",
             title);
  file.print("*INCLUDE, INPUT={}\n**\n", kSiteMesh);
  for (auto const& [name, keywords] : site.materials) {
    file.print("*MATERIAL, NAME=\"{}\"\n{}{}", name, keywords, keywords.back() == '\n' ? "" : "\n");
  }
  auto const section = [&file](std::string const& set, std::string const& material) {
    file.print("*SOLID SECTION, ELSET={}, MATERIAL=\"{}\"\n", set, material);
  };
  for (std::size_t i = 0; i < mesh.strata.size(); ++i) section(stratum_set(i), site.stratum_materials[i]);
  section("FILL", site.fill_material);
  file.print(fmt::runtime(kFirstStep), site.finite_strain ? "YES" : "NO");
  for (std::size_t i = 0; i < mesh.lifts.size(); ++i) {
    file.print("**\n*STEP, NAME={0}\n*STATIC\n*MODEL CHANGE, ADD\n{0}\n*END STEP\n", lift_set(i));
  }
  file.print("**\n*STEP, NAME=PAVEMENT\n*STATIC\n*DSLOAD\nRUNWAY, P, {}\n*END STEP\n", site.pavement_load);
  file.flush();
}

}  // namespace highfill
