// Problems with exact answers, on every element type.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <random>

#include "mesh/element_kind.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::elements_test {
namespace {

constexpr char const* kSoil = "*DENSITY\n2\n*ELASTIC\n50000, 0.25\n";  // lambda = G = 20000

class EveryElement : public testing::TestWithParam<std::string> {
 protected:
  /// A cube or a square from 1 to 4, with every corner moved by up to a fifth of a cell.
  Grid distorted(int cells = 3) {
    auto const shake = [this, cells](Point p) {
      for (int i = 0; i <= up_; ++i) p[i] += std::uniform_real_distribution(-0.6, 0.6)(random_) / cells;
      return p;
    };
    Axis const axis = uniform(3, cells, 1);
    return {axis, axis, solid_ ? axis : Axis{0}, GetParam(), shake};
  }

  /// With the node sets BASE and HEAD and the surface LID, between smooth walls.
  std::string column(int layers, double height, std::string const& material) const {
    Grid grid({0, 1, 3}, solid_ ? Axis{0, 2} : uniform(height, layers), solid_ ? uniform(height, layers) : Axis{0},
              GetParam());
    auto const on_top = [&](Point const& p) { return p[up_] == height; };
    grid.nodes("BASE", [this](Point const& p) { return p[up_] == 0; }).nodes("HEAD", on_top).surface("LID", on_top);
    return grid.of(material) + (solid_ ? "*BOUNDARY\nALL, 1, 2\nBASE, 3\n" : "*BOUNDARY\nALL, 1\nBASE, 2\n");
  }

  std::string gravity(double g) const {
    return fmt::format("*DLOAD\nALL, GRAV, {}, {}-2\n", g, solid_ ? "0, 0, " : "0, ");
  }
  double column_area() const { return solid_ ? 6 : space_ == Space::kAxisymmetric ? 9 * M_PI : 3; }
  double column_modulus() const { return thin_ ? 50000 / (1 - 0.25 * 0.25) : constrained_modulus(50000, 0.25); }

  ElementKind const& kind_ = *find_kind(GetParam() == "COLLAPSED" ? "C3D8R" : GetParam());
  Space const space_ = kind_.space;
  bool const solid_ = space_ == Space::kSolid, thin_ = space_ == Space::kPlaneStress;
  int const up_ = solid_ ? 2 : 1;
  std::mt19937_64 random_{7};
};

void expect_uniform(Solution const& solution, std::array<double, 6> const& stress, double tolerance,
                    Variable variable = Variable::kS) {
  std::vector<double> const& values = solution.fields.at(variable);
  for (std::size_t i = 0; i < values.size(); ++i)
    ASSERT_NEAR(values[i], stress[i % 6], tolerance) << "element " << i / 6 << ", component " << i % 6;
}

// A linear field is prescribed on the outside. Around an axis, only one with no shear is in equilibrium.
TEST_P(EveryElement, PassesThePatchTest) {
  ExactEquilibrium const exact;
  constexpr Tensor<double> kGradient{{1e-3, 2e-3, -1e-3}, {0, -2e-3, 3e-3}, {2e-3, 1e-3, 4e-3}};
  constexpr Tensor<double> kPlane{{1e-3, 2e-3, 0}, {1e-3, 4e-3, 0}, {}}, kRing{{1e-3, 0, 0}, {0, 4e-3, 0}, {}};
  Grid const grid = distorted();
  std::string lines = "*BOUNDARY\n";
  for (std::size_t node = 0; node < grid.places().size(); ++node) {
    Point const &place = grid.places()[node], &x = grid.positions()[node];
    if (std::none_of(place.begin(), place.end(), [](double c) { return c == 1 || c == 4; })) continue;
    Vector<double> const u = apply(solid_                           ? kGradient
                                   : space_ == Space::kAxisymmetric ? kRing
                                                                    : kPlane,
                                   {x[0], x[1], x[2]});
    lines += fmt::format("{0}, 1, 1, {1}\n{0}, 2, 2, {2}\n{0}, 3, 3, {3}\n", node + 1, u.x, u.y, u.z);
  }
  std::map<Space, std::array<double, 6>> const stress{{Space::kSolid, {100, -20, 220, 40, 20, 80}},
                                                      {Space::kPlaneStrain, {140, 260, 100, 60, 0, 0}},
                                                      {Space::kPlaneStress, {320.0 / 3, 680.0 / 3, 0, 60, 0, 0}},
                                                      {Space::kAxisymmetric, {160, 280, 160, 0, 0, 0}}};
  expect_uniform(solve(grid.of(kSoil) + "*STEP\n*STATIC\n" + lines + "*END STEP\n"), stress.at(space_), 1e-8 * 220);
}

/// Turns a unit cell about the z axis, in a step of length 1.
std::string turned(Grid const& grid, char const* stress, double turns, std::string const& procedure) {
  int const points = static_cast<int>(800 * turns);
  std::string deck = grid.of(kSoil) + "*INITIAL CONDITIONS, TYPE=STRESS\nALL, " + stress + "\n*BOUNDARY\nALL, 1, 3\n";
  std::string step = "*STEP, NLGEOM\n" + fmt::format(fmt::runtime(procedure), 1.0 / points);
  for (std::size_t node = 0; node < grid.places().size(); ++node) {
    double const x = grid.places()[node][0], y = grid.places()[node][1];
    for (int direction = 1; direction <= 2; ++direction) {
      deck += fmt::format("*AMPLITUDE, NAME=A{}-{}\n", node, direction);
      for (int i = 0; i <= points; ++i) {
        double const c = std::cos(2 * M_PI * turns * i / points), s = std::sin(2 * M_PI * turns * i / points);
        deck += fmt::format("{}, {}\n", 1.0 * i / points, direction == 1 ? c * x - s * y - x : s * x + c * y - y);
      }
      step += fmt::format("*BOUNDARY, AMPLITUDE=A{0}-{1}\n{2}, {1}, {1}, 1\n", node, direction, node + 1);
    }
  }
  return deck + step + "*END STEP\n";
}

TEST_P(EveryElement, StressTurnsWithTheElementAndReturnsAfterAFullTurn) {
  if (space_ == Space::kAxisymmetric) GTEST_SKIP() << "a ring has no rigid rotation";
  Grid const grid({0, 1}, {0, 1}, solid_ ? Axis{0, 1} : Axis{0}, GetParam());
  char const* const stress = solid_ ? "-100, -40, -70, 25, 10, -15" : thin_ ? "-100, -40, 25" : "-100, -40, -70, 25";
  double const zz = thin_ ? 0 : -70, xz = solid_ ? 10 : 0, yz = solid_ ? -15 : 0;
  for (char const* procedure : {"*STATIC\n", "*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n{}, 1\n"}) {
    SCOPED_TRACE(procedure);
    expect_uniform(solve(turned(grid, stress, 0.25, procedure)), {-40, -100, zz, -25, -yz, xz}, 0.1);
    expect_uniform(solve(turned(grid, stress, 1, procedure)), {-100, -40, zz, 25, xz, yz}, 0.1);
  }
}

TEST_P(EveryElement, FallsFreelyAndSlowerByTheMassFactor) {
  for (double const factor : {1.0, 25.0}) {
    Solution const solution =
        solve(distorted().of(kSoil) + "*STEP\n*DYNAMIC, EXPLICIT\n, 0.5\n" + gravity(9.81) +
              (factor > 1 ? fmt::format("*FIXED MASS SCALING, FACTOR={}\n", factor) : "") + "*END STEP\n");
    double const fall = 9.81 * 0.5 * 0.5 / 2 / factor;
    for (int i = 0; i < static_cast<int>(solution.fields.at(Variable::kU).size()); ++i) {
      ASSERT_NEAR(solution.fields.at(Variable::kU)[i], i % 3 == up_ ? -fall : 0, 1e-6 * fall);
      ASSERT_NEAR(solution.fields.at(Variable::kV)[i], i % 3 == up_ ? -4 * fall : 0, 4e-6 * fall);
    }
  }
}

TEST_P(EveryElement, ConfinedColumnSettlesUnderItsWeightAndStaysAtRest) {
  ExactEquilibrium const exact;
  Solution const solution = solve(column(20, 40, kSoil) + "*STEP\n*STATIC\n" + gravity(10) +
                                  "*END STEP\n*STEP, NLGEOM=NO\n*DYNAMIC, EXPLICIT\n, 0.1\n" +
                                  "*NODE PRINT, NSET=HEAD\nU\n*NODE PRINT, NSET=BASE\nRF\n*END STEP\n");
  double const settlement = 20.0 * 40 * 40 / (2 * column_modulus()), weight = 20.0 * 40 * column_area();
  EXPECT_NEAR(solution.last(fmt::format("U{}@HEAD", up_ + 1)), -settlement, 1e-3 * settlement);
  EXPECT_NEAR(solution.last(fmt::format("RF{}@BASE", up_ + 1)), weight, 1e-3 * weight);
  EXPECT_LE(largest_magnitude(solution.fields.at(Variable::kV)), 1e-4 * settlement / 0.1);
  EXPECT_EQ(solution.history.count("U3@HEAD"), solid_ ? 1 : 0);
}

TEST_P(EveryElement, ABarUnderSuddenPressureSwingsToTwiceItsStaticShortening) {
  double const period = 4 * 100 / std::sqrt(column_modulus() / 2), swing = 2 * 10 * 100 / column_modulus();
  Solution const solution = solve(column(100, 100, kSoil) +
                                  fmt::format("*STEP\n*DYNAMIC, EXPLICIT\n, {}\n*DSLOAD\nLID, P, 10\n*OUTPUT, HISTORY, "
                                              "VARIABLE=PRESELECT\n*NODE OUTPUT, NSET=HEAD\nU\n*END STEP\n",
                                              0.6 * period));
  EXPECT_NEAR(solution.at_time(period / 2, fmt::format("U{}@HEAD", up_ + 1)), -swing, 0.02 * swing);
  EXPECT_LE(largest_magnitude(solution.history.at("ETOTAL")), 0.01 * largest_magnitude(solution.history.at("ALLWK")));
}

TEST_P(EveryElement, LevelGroundWithMatchingStressDoesNotMove) {
  if (kind_.shape->nodes == up_ + 2 || GetParam() == "CAX6")
    GTEST_SKIP() << "its points are too few for a stress that varies";
  for (char const* plasticity : {"", "*DRUCKER PRAGER\n45, 1, 10\n*DRUCKER PRAGER HARDENING\n5, 0\n",
                                 "*CAP PLASTICITY\n5, 50, 0.4, 0, 0.03, 0.9\n*CAP HARDENING\n1, 0\n2000, 0.1\n"}) {
    for (char const* procedure : {"*GEOSTATIC\n", "*STATIC\n0.1, 1\n"}) {
      if (thin_ && plasticity[0] != 0) continue;
      Solution const solution = solve(column(10, 30, std::string(kSoil) + plasticity) +
                                      "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 30, -600, 0, " +
                                      (kind_.space == Space::kAxisymmetric ? "0.7" : "0.6, 0.7") + "\n*STEP\n" +
                                      procedure + gravity(10) + "*END STEP\n");
      EXPECT_LE(largest_magnitude(solution.fields.at(Variable::kU)), 1e-9 * 30) << plasticity << procedure;
      std::vector<double> const& stress = solution.fields.at(Variable::kS);
      EXPECT_THAT(stress[up_], testing::AllOf(testing::Gt(-600), testing::Lt(-540)));  // in the lowest layer
      EXPECT_NEAR(stress[3 - up_], thin_ ? 0 : 0.7 * stress[up_], 1e-6);
      bool const dilates = std::string(plasticity).find("DRUCKER") != std::string::npos;
      EXPECT_EQ(solution.warnings.size(), (kind_.locks && plasticity[0] != 0) || (kind_.b_bar && dilates) ? 1 : 0);
    }
  }
}

// Porous elasticity in one-dimensional compression: p stays a fixed part of the vertical stress.
TEST_P(EveryElement, CompressesAPorousSoilAlongItsLogarithmicLine) {
  if (thin_) GTEST_SKIP() << "plane stress is only linear";
  Solution const solution =
      solve(column(1, 2, "*POROUS ELASTIC\n0.02, 0.25, 0\n") +
            fmt::format("*INITIAL CONDITIONS, TYPE=STRESS\nALL, -10, {}\n*INITIAL CONDITIONS, TYPE=RATIO\nALL, 1\n",
                        solid_ ? "-10, -30" : "-30, -10") +
            "*STEP\n*GEOSTATIC\n*DSLOAD\nLID, P, 30\n*END STEP\n*STEP\n*STATIC\n*DSLOAD\nLID, P, 120\n*EL PRINT, "
            "ELSET=ALL\nVOIDR\n*END STEP\n");
  EXPECT_NEAR(solution.last("VOIDR@ALL"), 1 - 0.02 * std::log(4), 3e-5);
}

// Random velocities excite every mode, and with no viscosity a step past the true limit would blow them up.
TEST_P(EveryElement, TheStableStepIsABoundOnDistortedMeshes) {
  for (double const poisson : {-0.3, 0.0, 0.3, 0.49}) {
    Grid const grid = distorted(kind_.shape->is_quadratic() ? 2 : 3);
    std::string deck =
        grid.of(fmt::format("*DENSITY\n2\n*ELASTIC\n50000, {}\n", poisson)) + "*INITIAL CONDITIONS, TYPE=VELOCITY\n";
    for (std::size_t node = 0; node < grid.places().size(); ++node) {
      for (int i = 0; i <= up_; ++i)
        deck += fmt::format("{}, {}, {}\n", node + 1, i + 1, std::uniform_real_distribution(-1.0, 1.0)(random_));
    }
    Solution const solution = solve(
        deck + "*STEP, NLGEOM=NO\n*DYNAMIC, EXPLICIT, SCALE FACTOR=1.11\n, 0.2\n*BULK VISCOSITY\n0, 0\n*END STEP\n");
    EXPECT_LE(largest_magnitude(solution.history.at("ALLKE")), 1.001 * solution.history.at("ALLKE")[0]) << poisson;
  }
}

TEST_P(EveryElement, PressureOnEveryFreeFaceIsHydrostaticInSmallAndFiniteStrain) {
  ExactEquilibrium const exact;
  for (char const* strain : {"NO", "YES"}) {
    Solution const solution = solve(
        distorted(kind_.shape->is_quadratic() ? 2 : 3).of(kSoil) + "*SURFACE, NAME=SKIN\nALL\n*STEP, NLGEOM=" + strain +
        "\n*STATIC\n0.1, 1, , 0.1\n*DSLOAD\nSKIN, P, 2500\n*EL PRINT, ELSET=ALL\nEVOL\n*END STEP\n");
    bool const plane = space_ == Space::kPlaneStrain;
    // It is true stress only if the pressure follows the faces.
    expect_uniform(solution, {-2500, -2500, thin_ ? 0.0 : plane ? -1250.0 : -2500.0, 0, 0, 0}, 2.5);
    double const ratio = solution.last("EVOL@ALL") / solution.history.at("EVOL@ALL")[0];
    EXPECT_NEAR(ratio, strain[0] == 'Y' ? std::exp(-2500 / (plane ? 40000 : 1e5 / 3)) : 1, 1e-4);
  }
}

INSTANTIATE_TEST_SUITE_P(Types, EveryElement, testing::ValuesIn(all_element_types()),
                         [](auto const& info) { return info.param; });

// Without B-bar, a brick at nu = 0.4999 is hundreds of times too stiff here.
TEST(Brick, DoesNotLockInAThickIncompressibleTube) {
  auto const bend = [](Point const& p) { return Point{p[0] * std::cos(p[1]), p[0] * std::sin(p[1]), p[2]}; };
  Grid grid(uniform(1, 8, 1), uniform(M_PI / 2, 16), {0, 0.1}, "C3D8", bend);
  grid.elements("BORE", [](Point const& p) { return p[0] < 1.125; });
  Solution const solution = solve(grid.of("*ELASTIC\n1000, 0.4999\n") +
                                  "*BOUNDARY\nALL, 3\nY0, 2\nY1, 1\n*STEP\n*STATIC\n*DLOAD\nBORE, P6, 1\n*END STEP\n");
  double const lame = 1.4999 / 1000 * (0.0002 + 4) / 3;  // (1 + nu) p a ((1 - 2 nu) a^2 + b^2)/(E (b^2 - a^2))
  EXPECT_NEAR(solution.fields.at(Variable::kU)[0], lame, 0.01 * lame);
}

}  // namespace
}  // namespace highfill::test::elements_test
