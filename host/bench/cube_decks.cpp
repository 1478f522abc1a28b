#include "host/bench/cube_decks.hpp"

#include <cmath>

#include "host/deck/write_deck.hpp"

namespace highfill {
namespace {

// Units are m, kPa and t/m3.
constexpr double kStrainRate = 0.01;
constexpr double kTimeStep = 1.68e-3;  // a little under the stable one

struct BenchLaw {
  char const *name, *keywords;
};

// The initial stress, p = 100 and q = 60, lies on the cone, and the cap is moved out to it.
constexpr BenchLaw kLaws[] = {
    {"elastic", ""},
    {"drucker-prager", "*DRUCKER PRAGER\n16.69924423399362, 1, 6\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n30, 0\n"},
    {"cap",
     "*CAP PLASTICITY\n10, 45, 0.4, 0, 0, 1\n*CAP HARDENING\n50, 0\n100, 0.005\n200, 0.012\n400, 0.02\n1000, "
     "0.035\n4000, 0.06\n"},
};

void write_cube(std::filesystem::path const& path, int side) {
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
  OutputFile file(path);
  write_mesh(file, mesh);
  file.print("*ELSET, ELSET=CUBE, GENERATE\n1, {}, 1\n", mesh.element_count());
  write_set(file, "NSET", "X-FACES", faces[0]);
  write_set(file, "NSET", "Y-FACES", faces[1]);
  for (int level = 0; level <= side; ++level) {
    file.print(
        "*NSET, NSET=LEVEL-{0}, GENERATE\n{1}, {2}, 1\n*INITIAL CONDITIONS, TYPE=VELOCITY\nLEVEL-{0}, 3, {3:g}\n",
        level, level * plane + 1, (level + 1) * plane, -kStrainRate * level);
  }
  file.flush();
}

}  // namespace

std::vector<CubeDeck> write_cube_decks(std::filesystem::path const& folder, int elements, int steps) {
  int const side = static_cast<int>(std::ceil(std::cbrt(elements) - 1e-9));
  write_cube(folder / "cube-mesh.inp", side);
  std::vector<CubeDeck> decks;
  for (BenchLaw const& law : kLaws) {
    decks.push_back({law.name, folder / fmt::format("cube-{}.inp", law.name)});
    OutputFile file(decks.back().path);
    file.print("*INCLUDE, INPUT=cube-mesh.inp\n*MATERIAL, NAME=SOIL\n*DENSITY\n2\n*ELASTIC\n200000, 0.3\n{}",
               law.keywords);
    file.print("*SOLID SECTION, ELSET=CUBE, MATERIAL=SOIL\n*INITIAL CONDITIONS, TYPE=STRESS\nCUBE, -80, -80, -140\n");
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
