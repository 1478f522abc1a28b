// Corners of the laws that the reference paths do not reach.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "host/deck/materials/material_file.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::closed_forms_test {
namespace {

using testing::HasSubstr;

constexpr char const* kElastic = "*ELASTIC\n30000, 0.25\n";  // K = 20000, G = 12000

std::string pulled_cube(std::string const& material, std::string const& motion) {
  return unit_cube().of(kElastic + material) + kSymmetry + "*STEP\n*STATIC\n*BOUNDARY\n" + motion +
         "*EL PRINT, ELSET=ALL\nS, PEEQ, PRESS\n*END STEP\n";
}

// Each hardening type gives back its own table in its own test: stress = 20 + 1000 PEEQ.
TEST(DruckerPrager, UniaxialTestsReturnTheirHardeningTables) {
  for (double const ratio : {1.0, 0.8}) {
    for (double const sign : {-1.0, 1.0}) {
      std::string const law =
          fmt::format("*DRUCKER PRAGER\n35, {}, 10\n*DRUCKER PRAGER HARDENING, TYPE={}\n20, 0\n120, 0.1\n", ratio,
                      sign < 0 ? "COMPRESSION" : "TENSION");
      Solution const solution = solve(pulled_cube(law, fmt::format("Z1, 3, 3, {}\n", sign * 0.032)));
      double const plastic = (0.032 - 20.0 / 30000) / (1 + 1000.0 / 30000);
      EXPECT_NEAR(solution.last("PEEQ@ALL"), plastic, 1e-4 * plastic) << law;
      EXPECT_NEAR(solution.last("S33@ALL"), sign * (20 + 1000 * plastic), 5e-3) << law;
    }
  }
}

TEST(DruckerPrager, ShearHardeningGivesTheCohesionInPureShear) {
  Material const material = read_material_text(
      "M", std::string(kElastic) + "*DRUCKER PRAGER\n0, 1, 0\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n20, 0\n120, 0.1\n",
      "m.inp", 2);
  Sym<double> stress{};
  double peeq = 0;
  std::get<Circular<DruckerPrager>>(material.law()).update(Sym<double>{0, 0, 0, 0.02, 0, 0}, stress, &peeq, {});
  EXPECT_NEAR(peeq, (0.04 - stress.xy / 12000) / std::sqrt(3.0), 1e-14);
  EXPECT_NEAR(std::sqrt(3.0) * stress.xy, 20 + 1000 * peeq, 1e-10);
}

TEST(DruckerPrager, HydrostaticTensionEndsAtTheApexAndHardensByItsDilation) {
  double const tan_psi = std::tan(20 * M_PI / 180);
  std::string const motion = "X1, 1, 1, 0.01\nY1, 2, 2, 0.01\nZ1, 3, 3, 0.01\n";
  Solution const dilating =
      solve(pulled_cube("*DRUCKER PRAGER\n45, 1, 20\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n20, 0\n120, 1\n", motion));
  double const tension = -dilating.last("PRESS@ALL");
  EXPECT_NEAR(dilating.last("PEEQ@ALL"), (0.03 - tension / 20000) / tan_psi, 1e-12);
  EXPECT_NEAR(tension, 20 + 100 * dilating.last("PEEQ@ALL"), 1e-10);

  Solution const not_dilating =
      solve(pulled_cube("*DRUCKER PRAGER\n45, 1, 0\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n20, 0\n120, 1\n", motion));
  EXPECT_NEAR(not_dilating.last("PRESS@ALL"), -20, 1e-9);
}

constexpr char const* kCap = "*CAP PLASTICITY\n10, 45, 0.5, 0, 0, 1\n*CAP HARDENING\n50, 0\n450, 0.04\n";

std::string stressed_cap(std::string const& stress) {
  return unit_cube().of(std::string(kElastic) + kCap) + "*INITIAL CONDITIONS, TYPE=STRESS\nALL, " + stress +
         "\n*BOUNDARY\nALL, 1, 3\n*STEP\n*STATIC\n*EL PRINT, ELSET=ALL\nS, PEEQ\n*END STEP\n";
}

TEST(Cap, AnInitialStressOutsideTheCapMovesTheCapOutToIt) {
  // p = 200, q = 120: (200 - pa)^2 + 60^2 = (0.5 (10 + pa))^2, and pb = 1.5 pa + 5.
  double const pa = (405 - std::sqrt(405.0 * 405 - 3 * 43575)) / 1.5;
  Solution const solution = solve(stressed_cap("-160, -160, -280"));
  EXPECT_NEAR(solution.last("PEEQ@ALL"), 1.5 * pa + 5, 1e-7);
  EXPECT_NEAR(solution.last("S33@ALL"), -280, 1e-7);
}

TEST(Cap, AnInitialStressThatNoCapCanHoldIsAnInputError) {
  EXPECT_THAT(refusal_of(stressed_cap("0, 0, -100")), HasSubstr("above the shear line of SOIL"));
  EXPECT_THAT(refusal_of(stressed_cap("-500, -500, -500")), HasSubstr("extend its *CAP HARDENING"));
}

TEST(Cap, CompactionPastTheTableIsWarnedOfAndKeepsTheLastPressure) {
  Solution const solution = solve(pulled_cube(kCap, "X1, 1, 1, -0.05\nY1, 2, 2, -0.05\nZ1, 3, 3, -0.05\n"));
  EXPECT_NEAR(solution.last("PRESS@ALL"), 450, 1e-8);
  EXPECT_THAT(solution.warnings, testing::ElementsAre(HasSubstr("passed the last line of its *CAP HARDENING")));
}

TEST(Cap, APressureBeyondTheTableIsACollapseAtItsLastLine) {
  Solution const solution =
      try_to_solve(unit_cube().of(std::string(kElastic) + kCap) + kSymmetry +
                   "*STEP\n*STATIC\n*DLOAD\nALL, P2, 900\nALL, P4, 900\nALL, P5, 900\n*END STEP\n");
  EXPECT_THAT(solution.failure, HasSubstr("collapse"));
  EXPECT_NEAR(solution.steps[0].load_fraction, 0.5, 0.005);
}

}  // namespace
}  // namespace highfill::test::closed_forms_test
