// Problems with exact answers, on every element type.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test {
namespace {

constexpr char const* kSoil = "*DENSITY\n2\n*ELASTIC\n50000, 0.25\n";  // lambda = G = 20000

class EveryElement : public testing::TestWithParam<std::string> {
 protected:
  /// A cube of side 3, with every node moved by up to a quarter of a cell.
  Grid distorted() {
    auto const shake = [this](Point p) {
      for (double& x : p) x += std::uniform_real_distribution(-0.25, 0.25)(random_);
      return p;
    };
    return {uniform(3, 3), uniform(3, 3), uniform(3, 3), GetParam(), shake};
  }

  static Grid column(int layers, double height) { return {{0, 1, 3}, {0, 2}, uniform(height, layers), GetParam()}; }

  std::mt19937_64 random_{7};
};

void expect_uniform(Solution const& solution, std::array<double, 6> const& stress, double tolerance) {
  std::vector<double> const& values = solution.fields.at(Variable::kS);
  for (std::size_t i = 0; i < values.size(); ++i)
    ASSERT_NEAR(values[i], stress[i % 6], tolerance) << "element " << i / 6 << ", component " << i % 6;
}

constexpr Tensor<double> kGradient{{1e-3, 2e-3, -1e-3}, {0, -2e-3, 3e-3}, {2e-3, 1e-3, 4e-3}};
constexpr std::array<double, 6> kPatchStress{100, -20, 220, 40, 20, 80};

/// Prescribes the linear field on the outside of the distorted cube.
std::string linear_field(Grid const& grid) {
  std::string lines = "*BOUNDARY\n";
  for (int node = 0; node < 64; ++node) {
    if (node % 4 % 3 != 0 && node / 4 % 4 % 3 != 0 && node / 16 % 3 != 0) continue;
    Point const& x = grid.positions()[node];
    Vector<double> const u = apply(kGradient, {x[0], x[1], x[2]});
    lines += fmt::format("{0}, 1, 1, {1}\n{0}, 2, 2, {2}\n{0}, 3, 3, {3}\n", node + 1, u.x, u.y, u.z);
  }
  return lines;
}

TEST_P(EveryElement, PassesThePatchTest) {
  Grid const grid = distorted();
  expect_uniform(solve(grid.of(kSoil) + "*STEP\n*STATIC\n" + linear_field(grid) + "*END STEP\n"), kPatchStress,
                 1e-8 * 220);
}

/// Turns the unit cube about the z axis, in a step of length 1.
std::string turned(std::string const& type, double turns, std::string const& procedure) {
  constexpr int kPoints = 2000;
  std::string deck = unit_cube(type).of(kSoil) +
                     "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -100, -40, -70, 25, 10, -15\n*BOUNDARY\nALL, 1, 3\n";
  std::string step = "*STEP, NLGEOM\n" + procedure;
  for (int corner = 1; corner < 4; ++corner) {
    int const x = corner % 2, y = corner / 2;
    for (int direction = 1; direction <= 2; ++direction) {
      deck += fmt::format("*AMPLITUDE, NAME=A{}{}\n", corner, direction);
      for (int i = 0; i <= kPoints; ++i) {
        double const c = std::cos(2 * M_PI * turns * i / kPoints), s = std::sin(2 * M_PI * turns * i / kPoints);
        deck += fmt::format("{}, {}\n", 1.0 * i / kPoints, direction == 1 ? c * x - s * y - x : s * x + c * y - y);
      }
      step += fmt::format("*BOUNDARY, AMPLITUDE=A{0}{1}\n{2}, {1}, {1}, 1\n{3}, {1}, {1}, 1\n", corner, direction,
                          corner + 1, corner + 5);
    }
  }
  return deck + step + "*END STEP\n";
}

TEST_P(EveryElement, StressTurnsWithTheElementAndReturnsAfterAFullTurn) {
  for (char const* procedure : {"*STATIC\n", "*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n0.0005, 1\n"}) {
    SCOPED_TRACE(procedure);
    expect_uniform(solve(turned(GetParam(), 0.25, procedure)), {-40, -100, -70, -25, 15, 10}, 0.1);
    expect_uniform(solve(turned(GetParam(), 1, procedure)), {-100, -40, -70, 25, 10, -15}, 0.1);
  }
}

TEST_P(EveryElement, FallsFreelyAndSlowerByTheMassFactor) {
  for (double const factor : {1.0, 25.0}) {
    Solution const solution =
        solve(distorted().of(kSoil) + "*STEP\n*DYNAMIC, EXPLICIT\n, 0.5\n*DLOAD\n, GRAV, 9.81, 0, 0, -1\n" +
              (factor > 1 ? fmt::format("*FIXED MASS SCALING, FACTOR={}\n", factor) : "") + "*END STEP\n");
    double const fall = 9.81 * 0.5 * 0.5 / 2 / factor;
    for (std::size_t i = 0; i < solution.fields.at(Variable::kU).size(); ++i) {
      ASSERT_NEAR(solution.fields.at(Variable::kU)[i], i % 3 == 2 ? -fall : 0, 1e-6 * fall);
      ASSERT_NEAR(solution.fields.at(Variable::kV)[i], i % 3 == 2 ? -4 * fall : 0, 4e-6 * fall);
    }
  }
}

TEST_P(EveryElement, ConfinedColumnSettlesUnderItsWeight) {
  Solution const solution = solve(column(20, 40).of(kSoil) + kConfined +
                                  "*STEP\n*STATIC\n*DLOAD\nALL, GRAV, 10, 0, 0, -2\n*NODE PRINT, NSET=Z1\nU3\n*NODE "
                                  "PRINT, NSET=Z0\nRF3\n*END STEP\n");
  double const settlement = 20.0 * 40 * 40 / (2 * constrained_modulus(50000, 0.25)), weight = 20.0 * 40 * 6;
  EXPECT_NEAR(solution.last("U3@Z1"), -settlement, 1e-3 * settlement);
  EXPECT_NEAR(solution.last("RF3@Z0"), weight, 1e-3 * weight);
}

TEST_P(EveryElement, LevelGroundWithMatchingStressDoesNotMove) {
  for (char const* plasticity : {"", "*DRUCKER PRAGER\n45, 1, 10\n*DRUCKER PRAGER HARDENING\n5, 0\n",
                                 "*CAP PLASTICITY\n5, 50, 0.4, 0, 0.03, 0.9\n*CAP HARDENING\n1, 0\n2000, 0.1\n"}) {
    for (char const* procedure : {"*GEOSTATIC\n", "*STATIC\n0.1, 1\n"}) {
      Solution const solution = solve(column(10, 30).of(std::string(kSoil) + plasticity) +
                                      "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 30, -600, 0, 0.6, "
                                      "0.7\n*BOUNDARY\nX0, 1\nX1, 1\nALL, 2\nZ0, 3\n*STEP\n" +
                                      procedure + "*DLOAD\nALL, GRAV, 10, 0, 0, -1\n*END STEP\n");
      EXPECT_LE(largest_magnitude(solution.fields.at(Variable::kU)), 1e-9 * 30) << plasticity << procedure;
      EXPECT_NEAR(solution.fields.at(Variable::kS)[1], -0.7 * 570, 1e-6);
      EXPECT_THAT(solution.warnings, testing::IsEmpty());
    }
  }
}

// Random velocities excite every mode, and with no viscosity a step past the true limit would blow them up.
TEST_P(EveryElement, TheStableStepIsABoundOnDistortedMeshes) {
  for (double const poisson : {-0.3, 0.0, 0.3, 0.49}) {
    std::string deck = distorted().of(fmt::format("*DENSITY\n2\n*ELASTIC\n50000, {}\n", poisson)) +
                       "*INITIAL CONDITIONS, TYPE=VELOCITY\n";
    for (int i = 0; i < 192; ++i)
      deck += fmt::format("{}, {}, {}\n", i / 3 + 1, i % 3 + 1, std::uniform_real_distribution(-1.0, 1.0)(random_));
    Solution const solution = solve(
        deck + "*STEP, NLGEOM=NO\n*DYNAMIC, EXPLICIT, SCALE FACTOR=1.11\n, 1\n*BULK VISCOSITY\n0, 0\n*END STEP\n");
    EXPECT_LE(largest_magnitude(solution.history.at("ALLKE")), 1.001 * solution.history.at("ALLKE")[0]) << poisson;
  }
}

TEST_P(EveryElement, PressureOnEveryFreeFaceIsHydrostaticInSmallAndFiniteStrain) {
  for (char const* strain : {"NO", "YES"}) {
    Solution const solution =
        solve(distorted().of(kSoil) + "*SURFACE, NAME=SKIN\nALL\n*STEP, NLGEOM=" + strain +
              "\n*STATIC\n0.02, 1, , 0.02\n*DSLOAD\nSKIN, P, 5000\n*EL PRINT, ELSET=ALL\nEVOL\n*END STEP\n");
    expect_uniform(solution, {-5000, -5000, -5000, 0, 0, 0}, 5);  // true stress, only if the pressure follows the faces
    double const ratio = solution.last("EVOL@ALL") / solution.history.at("EVOL@ALL")[0];
    EXPECT_NEAR(ratio, strain[0] == 'Y' ? std::exp(-5000 / (1e5 / 3)) : 1, 1e-4);
  }
}

INSTANTIATE_TEST_SUITE_P(Types, EveryElement, testing::ValuesIn(element_types()),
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
}  // namespace highfill::test
