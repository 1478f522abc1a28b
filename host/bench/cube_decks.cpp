#include "host/bench/cube_decks.hpp"

#include <algorithm>
#include <cmath>

#include "host/deck/mesh/write_deck.hpp"

namespace highfill {
namespace {

// Units are m, kPa and t/m3.
constexpr double kStrainRate = 0.01;
constexpr double kTimeStep = 1.68e-3;  // a little under the stable one

constexpr char const* kElastic = "*ELASTIC\n200000, 0.3\n";

struct BenchLaw {
  char const *name, *keywords, *elasticity = kElastic, *addition = "";
};

constexpr char const* kPorous = "*POROUS ELASTIC\n0.00108, 0.3\n";  // as stiff at the start as the others

constexpr char const* kCone = "*DRUCKER PRAGER\n16.7, 1, 6\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n26, 0\n";
constexpr char const* kCap =
    "*CAP PLASTICITY\n10, 45, 0.4, 0, 0, 1\n*CAP HARDENING\n50, 0\n100, 0.005\n200, 0.012\n400, 0.02\n1000, "
    "0.035\n4000, 0.06\n";

// The initial stress has p = 100 and q = 62, and lies on no meridian. It is outside every surface that cannot be moved
// out to it.
constexpr BenchLaw kLaws[] = {
    {"elastic", ""},
    {"drucker-prager", kCone},
    {"cap", kCap},
    {"anisotropic", "", "*ELASTIC, TYPE=ENGINEERING CONSTANTS\n2e5, 2e5, 1e5, 0.3, 0.2, 0.2, 76923, 5e4\n5e4\n"},
    {"no-tension", "*NO TENSION\n"},
    {"porous", "", kPorous},
    {"mises", "*PLASTIC\n60, 0\n100, 0.1\n"},
    {"mohr-coulomb", "*MOHR COULOMB\n10, 3\n*MOHR COULOMB HARDENING\n15, 0\n"},
    {"mohr-coulomb-field", "*MOHR COULOMB, DEPENDENCIES=1\n12, 3, , -1\n8, 3, , 1\n*MOHR COULOMB HARDENING\n15, 0\n"},
    {"drucker-prager-k", "*DRUCKER PRAGER\n16.7, 0.8, 6\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n26, 0\n"},
    {"drucker-prager-rate", kCone, kElastic, "*RATE DEPENDENT\n10, 2\n"},
    {"hyperbolic",
     "*DRUCKER PRAGER, SHEAR CRITERION=HYPERBOLIC\n16.7, 50, , 6\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n26, 0\n"},
    {"exponent",
     "*DRUCKER PRAGER, SHEAR CRITERION=EXPONENT FORM\n0.3, 1.5, , 6\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n26, 0\n"},
    {"clay", "*CLAY PLASTICITY\n0.02, 1.2, 50\n", kPorous},
    {"clay-tabular", "*CLAY PLASTICITY\n, 1.2\n*CLAY HARDENING\n100, 0\n200, 0.012\n400, 0.02\n1000, 0.035\n"},
    {"mises-creep", "*CREEP, LAW=TIME\n1e-9, 3, -0.5\n"},
    {"drucker-prager-creep", kCone, kElastic, "*DRUCKER PRAGER CREEP\n2e-6, 1.2, -0.6\n"},
    {"cap-creep", kCap, kElastic, "*CAP CREEP, MECHANISM=CONSOLIDATION, LAW=TIME\n4e-6, 1, -0.5\n"},
    {"uh", "*UH PLASTICITY\n1.25, 0.133, 0.0277, 0.3, 1.973, 0.934, 0.55, 1.8\n0.0018, 3600, 1\n", ""},
};

/// Of unit bricks, in layers from the base up.
void write_cube_mesh(OutputFile& file, int side) {
  int const row = side + 1, plane = row * row;
  Mesh mesh;
  std::vector<int> faces[2];
  for (int node = 0; node < plane * row; ++node) {
    int const at[] = {node % row, node / row % row, node / plane};
    mesh.add_node(node + 1, {1.0 * at[0], 1.0 * at[1], 1.0 * at[2]});
    for (int axis = 0; axis < 2; ++axis) {
      if (at[axis] % side == 0) faces[axis].push_back(node + 1);
    }
    if (at[0] == 0 || at[1] == 0 || at[2] == 0) continue;
    int const low = node - plane;
    int const corners[] = {low - row - 1, low - row, low, low - 1, node - row - 1, node - row, node, node - 1};
    mesh.add_element(mesh.element_count() + 1, ElementType::kC3D8R, corners);
  }
  write_mesh(file, mesh);
  file.print("*ELSET, ELSET=CUBE, GENERATE\n1, {}, 1\n", mesh.element_count());
  file.print("*NSET, NSET=ALL, GENERATE\n1, {}, 1\n", mesh.node_count());
  write_set(file, "NSET", "X-FACES", faces[0]);
  write_set(file, "NSET", "Y-FACES", faces[1]);
}

int side_for(int elements) { return static_cast<int>(std::ceil(std::cbrt(elements) - 1e-9)); }

void write_cube(std::filesystem::path const& path, int side) {
  int const plane = (side + 1) * (side + 1);
  OutputFile file(path);
  write_cube_mesh(file, side);
  for (int level = 0; level <= side; ++level) {
    file.print(
        "*NSET, NSET=LEVEL-{0}, GENERATE\n{1}, {2}, 1\n*INITIAL CONDITIONS, TYPE=VELOCITY\nLEVEL-{0}, 3, {3:g}\n",
        level, level * plane + 1, (level + 1) * plane, -kStrainRate * level);
  }
  file.flush();
}

}  // namespace

std::filesystem::path write_block_deck(std::filesystem::path const& folder, int elements) {
  int const side = side_for(elements), plane = (side + 1) * (side + 1), patch = (side + 3) / 4;
  OutputFile file(folder / "block.inp");
  write_cube_mesh(file, side);
  std::vector<int> loaded(static_cast<std::size_t>(patch) * patch);
  for (int i = 0; i < patch * patch; ++i) loaded[i] = ((side - 1) * side + i / patch) * side + i % patch + 1;
  write_set(file, "ELSET", "PATCH", loaded);
  file.print("*NSET, NSET=BASE, GENERATE\n1, {}, 1\n*NSET, NSET=CENTRE\n{}\n", plane, side * plane + 1);
  file.print("*MATERIAL, NAME=SOIL\n*DENSITY\n2\n{}*SOLID SECTION, ELSET=CUBE, MATERIAL=SOIL\n", kElastic);
  file.print(
      "*BOUNDARY\nX-FACES, 1, 1\nY-FACES, 2, 2\nBASE, 1, 3\n*STEP\n*STATIC\n*DLOAD\nCUBE, GRAV, 9.81, 0, 0, -1\n"
      "PATCH, P2, 500\n*NODE PRINT, NSET=CENTRE\nU\n*END STEP\n");
  file.flush();
  return folder / "block.inp";
}

std::vector<std::string> bench_laws() {
  std::vector<std::string> names;
  for (BenchLaw const& law : kLaws) names.emplace_back(law.name);
  return names;
}

std::vector<CubeDeck> write_cube_decks(std::filesystem::path const& folder, int elements, int steps,
                                       std::vector<std::string> const& laws) {
  int const side = side_for(elements);
  write_cube(folder / "cube-mesh.inp", side);
  std::vector<CubeDeck> decks;
  for (BenchLaw const& law : kLaws) {
    if (!laws.empty() && std::count(laws.begin(), laws.end(), law.name) == 0) continue;
    decks.push_back({law.name, folder / fmt::format("cube-{}.inp", law.name)});
    OutputFile file(decks.back().path);
    file.print("*INCLUDE, INPUT=cube-mesh.inp\n*MATERIAL, NAME=SOIL\n*DENSITY\n2\n{}{}{}", law.elasticity, law.keywords,
               law.addition);
    file.print("*SOLID SECTION, ELSET=CUBE, MATERIAL=SOIL\n*INITIAL CONDITIONS, TYPE=STRESS\nCUBE, -70, -90, -140\n");
    if (law.elasticity == kPorous || *law.elasticity == 0) file.print("*INITIAL CONDITIONS, TYPE=RATIO\nALL, 0.8\n");
    file.print("*BOUNDARY\nX-FACES, 1\nY-FACES, 2\nLEVEL-0, 3\n*STEP, NLGEOM=YES\n*DYNAMIC, EXPLICIT\n, {:g}\n",
               steps * kTimeStep);
    file.print("*BOUNDARY, TYPE=VELOCITY\nLEVEL-{}, 3, 3, {:g}\n", side, -kStrainRate * side);
    file.print(
        "*OUTPUT, FIELD, VARIABLE=PRESELECT, NUMBER INTERVAL=1\n*OUTPUT, HISTORY, VARIABLE=PRESELECT, NUMBER "
        "INTERVAL=1\n*END STEP\n");
    file.flush();
  }
  return decks;
}

}  // namespace highfill
