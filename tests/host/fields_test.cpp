// Materials that depend on field variables, and the initial void ratio.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::fields_test {
namespace {

using testing::HasSubstr;

std::string const ramping = "*DENSITY\n1e-4\n*ELASTIC, DEPENDENCIES=1\n1e4, 0, , 0\n5e4, 0, , 4\n";

std::string step(std::string const& options, std::string const& procedure = "*STATIC") {
  return "*STEP, NLGEOM=NO\n" + procedure + "\n" + options +
         "*NODE PRINT, NSET=Z1\nU3\n*EL PRINT, ELSET=ALL\nS33, FV\n*END STEP\n";
}

TEST(Fields, VaryFromPointToPoint) {
  for (std::string const& type : element_types()) {
    std::string deck =
        Grid({0, 1}, {0, 1}, uniform(4, 16), type).of(ramping) + kConfined + "*INITIAL CONDITIONS, TYPE=FIELD\n";
    for (int node = 0; node < 68; ++node) deck += fmt::format("{}, {}\n", node + 1, 0.25 * (node >> 2));
    double const settlement = 100 * std::log(5.0) / 1e4;
    EXPECT_NEAR(solve(deck + step("*DLOAD\nTOP, P2, 100\n")).last("U3@Z1"), -settlement, 0.003 * settlement)
        << type;  // 16 constant strains
  }
}

TEST(Fields, AChangeOfModulusKeepsTheElasticStrain) {
  for (char const* procedure : {"*STATIC", "*DYNAMIC, EXPLICIT\n, 0.2"}) {
    std::string const start = unit_cube().of(ramping) + kConfined;
    Solution const held = solve(start + step("*BOUNDARY\nZ1, 3, 3, -0.01\n") + step("*FIELD\nALL, 9\n", procedure));
    EXPECT_NEAR(held.last("S33@ALL"), -500, 1e-6);  // beyond the table, its last value
    Solution const loaded = solve(start + step("*DLOAD\nALL, P2, 100\n") + step("*FIELD\nALL, 3\n", procedure));
    EXPECT_NEAR(loaded.last("U3@Z1"), -100 / 4e4, 2e-5);
  }
}

TEST(Fields, RampFollowAmplitudesCarryOverAndAreReset) {
  Solution const solution =
      solve(unit_cube().of(ramping) + kConfined +
            "*INITIAL CONDITIONS, TYPE=FIELD\nALL, 1\n*AMPLITUDE, NAME=ON, TIME=TOTAL TIME\n0, 0, 10, 5\n" +
            step("*FIELD\nALL, 3\n", "*STATIC, DIRECT\n0.5, 1") + step("") + step("*FIELD, AMPLITUDE=ON\nALL, 2\n") +
            step("") + step("*FIELD, OP=NEW\n") + step(""));
  EXPECT_THAT(solution.history.at("FV1@ALL"), testing::Pointwise(testing::DoubleNear(1e-12), {1, 2, 3, 3, 3, 4, 1, 1}));
}

// The table is not a rectangle: each value of field 2 has its own values of field 1.
TEST(Fields, AreInterpolatedInEachVariable) {
  Solution const solution = solve(
      unit_cube().of("*ELASTIC, DEPENDENCIES=2\n100, 0, , 0, 0\n300, 0, , 2, 0\n1000, 0, , 0, 1\n2000, 0, , 0.5, "
                     "1\n4000, 0, , 2.5, 1\n") +
      kConfined + "*INITIAL CONDITIONS, TYPE=FIELD\nALL, 1\n*INITIAL CONDITIONS, TYPE=FIELD, VARIABLE=2\nALL, 0.25\n" +
      step("*BOUNDARY\nZ1, 3, 3, -0.01\n"));
  EXPECT_NEAR(solution.last("S33@ALL"), -0.01 * (0.75 * 200 + 0.25 * 2500), 1e-10);
}

// Field 1 is the factor on c and tan(phi). The block fails where 200 = 50 N + 2 c sqrt(N).
TEST(Fields, StrengthReductionEndsAtTheSafetyFactor) {
  std::string friction, cohesion;
  for (int i = 10; i <= 30; ++i) {
    friction += fmt::format("{}, 0, , {}\n", std::atan(10 * std::tan(M_PI * 35 / 180) / i) * 180 / M_PI, i / 10.0);
    cohesion += fmt::format("{}, 0, , {}\n", 400.0 / i, i / 10.0);
  }
  Solution const solution =
      try_to_solve(unit_cube().of("*ELASTIC\n3e4, 0.3\n*MOHR COULOMB, DEPENDENCIES=1\n" + friction +
                                  "*MOHR COULOMB HARDENING, DEPENDENCIES=1\n" + cohesion) +
                   kSymmetry + "*INITIAL CONDITIONS, TYPE=FIELD\nALL, 1\n" +
                   step("*DLOAD\nALL, P2, 200\nALL, P4, 50\nALL, P5, 50\n") + step("*FIELD\nALL, 3\n"));
  EXPECT_THAT(solution.failure, HasSubstr("collapse"));
  auto const reserve = [](double f) {
    double const root = std::tan(M_PI / 4 + std::atan(std::tan(M_PI * 35 / 180) / f) / 2);
    return 50 * root * root + 80 / f * root - 200;
  };
  double exact = 2;
  for (int i = 0; i < 200; ++i) exact += reserve(exact) / 200;
  EXPECT_NEAR(solution.last("FV1@ALL"), exact, 0.005 * exact);
}

TEST(Fields, AShrinkingCapReturnsTheStressWithNoStrain) {
  Solution const solution = solve(unit_cube().of("*ELASTIC\n30000, 0.25\n*CAP PLASTICITY\n10, 45, 0.5\n*CAP HARDENING, "
                                                 "DEPENDENCIES=1\n200, 0, , 0\n400, 0.01, , 0\n"
                                                 "100, 0, , 1\n500, 0.02, , 1\n") +
                                  "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -180, -180, -180\n*BOUNDARY\nALL, 1, 3\n" +
                                  step("*FIELD\nALL, 1\n"));
  EXPECT_NEAR(solution.last("S33@ALL"), -140, 1e-6);  // K and the table's slope are equal
}

TEST(VoidRatio, IsLinearInHeightAndFollowsTheVolume) {
  Solution const solution = solve(Grid({0, 1}, {0, 1}, {0, 1, 2}).of("*ELASTIC\n1e4, 0\n") + kConfined +
                                  "*INITIAL CONDITIONS, TYPE=RATIO\nALL, 0.6, 0, 1, 2\n" +
                                  step("*DLOAD\nTOP, P2, 100\n*EL PRINT, ELSET=TOP\nVOIDR\n"));
  EXPECT_NEAR(solution.last("VOIDR@TOP"), 1.9 * std::exp(-0.01) - 1, 1e-6);
}

}  // namespace
}  // namespace highfill::test::fields_test
