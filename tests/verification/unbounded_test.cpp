// Problems in unbounded ground.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::unbounded_test {
namespace {

constexpr char const* kSoil = "*DENSITY\n2\n*ELASTIC\n50000, 0.25\n";  // G = 20000, M = 60000

/// The grid's last cells along x become infinite elements in the set FAR, of the material ROCK. Their nodes are listed
/// as those of any other cell, so the face that joins the mesh is not the first.
std::string with_far_field(Grid const& grid, int cells_along_x, std::string const& type, std::string const& material,
                           std::string const& far_material = kSoil) {
  std::string const& text = grid.text();
  std::size_t const first = text.find('\n', text.find("*ELEMENT")) + 1, end = text.find('*', first);
  std::string near, far;
  for (std::size_t at = first, cell = 1; at < end; at = text.find('\n', at) + 1, ++cell)
    (cell % cells_along_x == 0 ? far : near) += text.substr(at, text.find('\n', at) + 1 - at);
  return text.substr(0, first) + near + "*ELEMENT, ELSET=FAR, TYPE=" + type + "\n" + far + text.substr(end) +
         "*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL\n*SOLID SECTION, ELSET=FAR, MATERIAL=ROCK\n*MATERIAL, NAME=SOIL\n" +
         material + "*MATERIAL, NAME=ROCK\n" + far_material;
}

Point polar(Point const& p) { return {p[0] * std::cos(p[1]), p[0] * std::sin(p[1]), p[2]}; }

TEST(Hole, InAnUnboundedPlaneOpensByPaOver2G) {
  for (auto const& [finite, infinite] :
       {std::pair("CPE4", "CINPE4"), {"CPE4R", "CINPE4"}, {"C3D8", "CIN3D8"}, {"CAX4", "CINAX4"}}) {
    bool const solid = finite[1] == '3', rings = finite[1] == 'A';
    Grid grid(joined(graded(1, 3, 12, 0.09), {3, 6}), rings ? Axis{0, 0.2} : uniform(M_PI / 2, 16),
              solid ? Axis{0, 0.2} : Axis{0}, finite, rings ? Grid::Move() : polar);
    grid.surface("BORE", [](Point const& p) { return p[0] == 1; });
    Solution const solution = solve(with_far_field(grid, 13, infinite, kSoil) +
                                    (rings ? "*BOUNDARY\nALL, 2\n" : "*BOUNDARY\nALL, 3\nY0, 2\nY1, 1\n") +
                                    "*STEP\n*STATIC\n*DSLOAD\nBORE, P, 100\n*END STEP\n");
    EXPECT_NEAR(solution.fields.at(Variable::kU)[0], 100.0 / 40000, 0.01 * 100 / 40000) << finite;
    EXPECT_THAT(solution.warnings, testing::IsEmpty());
  }
}

// The mesh fans out from the centre of the load, where its cells close to triangles.
TEST(HalfSpace, UnderACircleOfPressureSettlesAsBoussinesqSays) {
  auto const fan = [](Point const& p) { return Point{p[0] * std::cos(p[1]), p[0] * std::sin(p[1]), 0}; };
  Grid grid(joined(joined(uniform(1, 8), graded(1, 5, 12, 0.125)), {5, 10}), uniform(M_PI / 2, 16, -M_PI / 2), {0},
            "CAX4", fan);
  grid.surface("CIRCLE", [](Point const& p) { return p[0] <= 1 && p[1] == 0; });
  Solution const solution = solve(with_far_field(grid, 21, "CINAX4", kSoil) +
                                  "*NSET, NSET=REST, GENERATE\n23, 353, 22\n*EQUATION\n2\nREST, 2, 1, 1, 2, "
                                  "-1\n*BOUNDARY\nX0, 1\nY0, 1\n*STEP\n*STATIC\n*DSLOAD\nCIRCLE, P, 100\n*END STEP\n");
  double const settlement = 2 * 100 * (1 - 0.25 * 0.25) / 50000;
  EXPECT_NEAR(solution.fields.at(Variable::kU)[1], -settlement, 0.03 * settlement);
}

// The column is made along x and then stood up. A pulse goes down it and out, and leaves it moved by its impulse over
// rho c. For shear the column has to be held upright, so it bears no weight.
TEST(QuietBoundary, NeitherReflectsAWaveNorDriftsAfterAGeostaticStep) {
  for (auto const& [finite, infinite, shear] : {std::tuple("CPE4R", "CINPE4", false),
                                                {"CPE4", "CINPE4", true},
                                                {"C3D8R", "CIN3D8", false},
                                                {"C3D8", "CIN3D8", true},
                                                {"CAX4", "CINAX4", false}}) {
    SCOPED_TRACE(finite);
    bool const solid = finite[1] == '3';
    auto const stand = [solid](Point const& p) { return solid ? Point{p[2], p[1], -p[0]} : Point{p[1], -p[0], 0}; };
    Grid grid(joined(uniform(50, 100), {50, 100}), {0, 1}, solid ? Axis{0, 1} : Axis{0}, finite, stand);
    grid.surface("GROUND", [](Point const& p) { return p[0] == 0; });
    double const speed = std::sqrt((shear ? 20000 : 60000) / 2.0), pulse = 30 / speed, wave = 10 / (2 * speed);
    char const* const down = solid ? "0, 0, -1" : "0, -1";
    std::string const settle = shear ? "*BOUNDARY\nALL, 2, 3\n*STEP\n*GEOSTATIC\n"
                                     : fmt::format(
                                           "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 0, -1000, -50, "
                                           "0.5\nFAR, 0, 0, -1000, -50, 0.5\n"
                                           "*BOUNDARY\nALL, 1, {}\n*STEP\n*GEOSTATIC\n*DLOAD\n, GRAV, 10, {}\n",
                                           solid ? 2 : 1, down);
    Solution const solution = solve(with_far_field(grid, 101, infinite, kSoil) +
                                    fmt::format("*AMPLITUDE, NAME=PULSE, DEFINITION=SMOOTH STEP\n0, 0, {}, 1, {}, "
                                                "0\n{}*END STEP\n*STEP, NLGEOM=NO\n*DYNAMIC, EXPLICIT\n, {}\n"
                                                "*DSLOAD, AMPLITUDE=PULSE\nGROUND, TRVEC, 10, {}\n*OUTPUT, HISTORY, "
                                                "VARIABLE=PRESELECT\n*NODE OUTPUT, NSET=X0\nU, V\n*END STEP\n",
                                                pulse / 2, pulse, settle, 10 * pulse, shear ? "-1" : down));
    std::string const axis = shear ? "1@X0" : solid ? "3@X0" : "2@X0";
    EXPECT_NEAR(solution.at_end_of(1, "U" + axis), 0, 1e-9 * 50);
    EXPECT_NEAR(solution.at_time(1 + pulse / 2, "V" + axis), -wave, 0.02 * wave);
    double echo = 0;
    for (int i = 30; i <= 200; ++i) echo = std::max(echo, std::abs(solution.at_time(1 + pulse * i / 20, "V" + axis)));
    EXPECT_LE(echo, 0.02 * wave);
    EXPECT_NEAR(solution.last("U" + axis), -wave * pulse / 2, 0.02 * wave * pulse / 2);
    EXPECT_LE(largest_magnitude(solution.history.at("ETOTAL")),
              0.01 * 10 * wave * pulse / 2 * (finite[1] == 'A' ? M_PI : 1));
    EXPECT_THAT(solution.warnings, testing::IsEmpty());
  }
}

// Salençon (1969). The first ring of cells is dug out.
TEST(Excavation, InMohrCoulombGroundYieldsOutToItsPlasticRadius) {
  double const p0 = 30000, c = 3450, kp = 3, s = 2 * c * std::sqrt(kp), cell = 0.05;
  Grid grid(joined(joined(uniform(1.55, 31, 0.95), graded(2.5, 6, 12, cell)), {6, 12}), uniform(M_PI / 2, 16), {0},
            "CPE4", polar);
  grid.elements("CORE", [](Point const& p) { return p[0] < 1; });
  std::string const elastic = "*ELASTIC\n6.78e6, 0.21\n";
  Solution const solution =
      solve(with_far_field(grid, 44, "CINPE4", elastic + "*MOHR COULOMB\n30, 30\n*MOHR COULOMB HARDENING\n3450, 0\n",
                           elastic) +
            "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -3e4, -3e4, -3e4\nFAR, -3e4, -3e4, -3e4\n*BOUNDARY\nY0, 2\nY1, "
            "1\nX0, 1, 2\n"
            "*STEP\n*GEOSTATIC\n*END STEP\n*STEP\n*STATIC\n*MODEL CHANGE, REMOVE\nCORE\n*END STEP\n");
  std::vector<double> const& flow = solution.fields.at(Variable::kPEEQ);
  double const radius = std::pow(2 * (p0 * (kp - 1) + s) / ((kp + 1) * s), 1 / (kp - 1));
  for (std::ptrdiff_t ray = 0; ray < 16; ++ray) {
    auto const rings =
        std::count_if(flow.begin() + 43 * ray, flow.begin() + 43 * (ray + 1), [](double peeq) { return peeq > 0; });
    EXPECT_NEAR(1 + cell * static_cast<double>(rings), radius, cell);
  }
}

// Beside the mesh the stress varies over each face. The quadratic neighbour's middle nodes have to be held too.
TEST(InfiniteElement, HoldsGeostaticStressBesideEachKindOfNeighbour) {
  for (std::string const type : {"CPE4R", "CPE4", "CPE8R"}) {
    Grid grid(uniform(4, 2), uniform(6, 3), {0}, type);
    std::string far = "*NODE\n101, 8, 0\n102, 8, 2\n103, 8, 4\n104, 8, 6\n*ELEMENT, TYPE=CINPE4, ELSET=ALL\n";
    for (int i = 1; i <= 3; ++i) far += fmt::format("{0}, {1}, {2}, {0}, {3}\n", 100 + i, 3 * i + 3, 3 * i, 101 + i);
    Solution const solution = solve(
        far + grid.of(kSoil) +
        "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 6, -120, 0, 0.5\n*BOUNDARY\nX0, 1\nY0, 1, 2\n"
        "*STEP\n*GEOSTATIC\n*DLOAD\nALL, GRAV, 10, 0, -1\n*END STEP\n*STEP\n*DYNAMIC, EXPLICIT\n, 0.2\n*END STEP\n");
    EXPECT_LE(largest_magnitude(solution.fields.at(Variable::kU)), 1e-9 * 6) << type;
  }
}

std::string one_far_brick(std::array<int, 8> const& nodes) {
  return "*NODE\n1, 0, 0, 0\n2, 1, 0, 0\n3, 1, 1, 0\n4, 0, 1, 0\n5, 0, 0, 1\n6, 1, 0, 1\n7, 1, 1, 1\n8, 0, 1, 1\n"
         "9, -0.3, -0.2, -1\n10, 1.5, -0.4, -1.2\n11, 1.2, 1.3, -1\n12, -0.1, 1.5, -0.9\n*ELEMENT, TYPE=C3D8, "
         "ELSET=ALL\n1, 1, 2, 3, 4, 5, 6, 7, 8\n" +
         fmt::format("*ELEMENT, TYPE=CIN3D8, ELSET=ALL\n2, {}\n", fmt::join(nodes, ", ")) +
         "*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL\n*MATERIAL, NAME=SOIL\n" + kSoil +
         "*STEP\n*STATIC\n*CLOAD\n7, 1, 50\n6, 3, -80\n*END STEP\n";
}

TEST(InfiniteElement, FindsTheFaceThatItSharesWhateverItsNodeOrder) {
  std::array<int, 8> nodes{1, 4, 3, 2, 9, 12, 11, 10};
  std::vector<double> const expected = solve(one_far_brick(nodes)).fields.at(Variable::kU);
  constexpr std::array<int, 8> kTurns[] = {
      {1, 2, 3, 0, 5, 6, 7, 4}, {3, 2, 6, 7, 0, 1, 5, 4}, {4, 5, 6, 7, 0, 1, 2, 3}};  // the last mirrors
  std::mt19937 random(3);
  for (int round = 0; round < 16; ++round) {
    std::array<int, 8> const before = nodes, &turn = kTurns[random() % 3];
    for (int a = 0; a < 8; ++a) nodes[a] = before[turn[a]];
    EXPECT_THAT(solve(one_far_brick(nodes)).fields.at(Variable::kU),
                testing::Pointwise(testing::DoubleNear(1e-4 * largest_magnitude(expected)), expected));
  }
  std::string const deck = one_far_brick(nodes);
  EXPECT_THAT(refusal_of(replaced(replaced(deck, "10, 1.5", "10, 0.2"), "11, 1.2", "11, 0.3")),
              testing::HasSubstr("its edges meet on their way out"));
  EXPECT_THAT(refusal_of(replaced(deck, "*CLOAD", "*DLOAD\n2, P3, 1\n*CLOAD")),
              testing::HasSubstr("takes no load on its faces"));
  EXPECT_THAT(solve(replaced(deck, "*CLOAD", "*DLOAD\nALL, BZ, -20\n*CLOAD")).warnings,
              testing::Contains(testing::HasSubstr("neither weight nor initial stress")));
}

}  // namespace
}  // namespace highfill::test::unbounded_test
