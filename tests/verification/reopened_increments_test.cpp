// A checkpoint whose iteration is of another version still resumes, from the start of its open increment.
#include <gmock/gmock.h>

#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::reopened_increments_test {
namespace {

constexpr char const* kOutput = "*NODE PRINT, NSET=FOOTING\nU2, RF2\n*END STEP\n";

std::string ground(std::string const& material) {
  return Grid(uniform(6, 12), uniform(3, 6), {0}, "CPE4R")
             .nodes("FOOTING", [](Point const& p) { return p[1] == 3 && p[0] < 1.1; })
             .of("*DENSITY\n2\n*ELASTIC\n20000, 0.3\n" + material) +
         "*BOUNDARY\nX0, 1\nX1, 1\nY0, 1, 2\n*STEP\n*STATIC\n*DLOAD\nALL, GRAV, 10, 0, -1\n" + kOutput;
}

/// Returns the run with breaks.
Solution expect_same_answer(std::string const& deck, double tolerance) {
  Solution const whole = solve(deck);
  Solution reopened = solve_with_foreign_iterations(deck);
  EXPECT_EQ(reopened.failure, "");
  EXPECT_GT(reopened.steps.back().force_evaluations, 0);
  EXPECT_NE(reopened.steps.back().force_evaluations, whole.steps.back().force_evaluations);
  for (char const* name : {"U2@FOOTING", "RF2@FOOTING"})
    EXPECT_NEAR(reopened.last(name), whole.last(name), tolerance * largest_magnitude(whole.history.at(name)) + 1e-9)
        << name;
  EXPECT_NEAR(reopened.steps.back().safety_factor, whole.steps.back().safety_factor,
              0.005 * whole.steps.back().safety_factor);
  return reopened;
}

TEST(ReopenedIncrement, UnderASuddenLoadAndCreep) {
  expect_same_answer(ground("*PLASTIC\n60, 0\n90, 0.05\n*CREEP, LAW=TIME\n1e-6, 2, -0.5\n") +
                         "*STEP, NLGEOM\n*VISCO\n, 10\n*CLOAD\nFOOTING, 2, -40\n" + kOutput,
                     1e-3);
}

TEST(ReopenedIncrement, WhileAFieldSoftensTheSoil) {
  expect_same_answer(
      replaced(ground(""), "*ELASTIC\n20000, 0.3\n", "*ELASTIC, DEPENDENCIES=1\n20000, 0.3, , 0\n5000, 0.3, , 1\n") +
          "*STEP\n*STATIC\n0.25, 1, , 0.25\n*FIELD\nALL, 1\n" + kOutput,
      1e-4);
}

TEST(ReopenedIncrement, AfterAStall) {
  ExactEquilibrium const exact;
  std::string const deck = ground("*MOHR COULOMB\n40, 0\n*MOHR COULOMB HARDENING\n5, 0\n") +
                           "*STEP\n*STATIC\n*BOUNDARY\nFOOTING, 2, 2, -0.3\n" + kOutput;
  EXPECT_GT(expect_same_answer(deck, 0.02).steps.back().stalls, 0);
}

TEST(ReopenedIncrement, InStrengthReduction) {
  expect_same_answer(ground("*CAP PLASTICITY\n20, 30, 0.5, 0, 0, 1\n*CAP HARDENING\n100, 0\n1000, 0.1\n") +
                         "*STEP\n*STRENGTH REDUCTION\n*CLOAD\nFOOTING, 2, -30\n" + kOutput,
                     1e-4);
}

}  // namespace
}  // namespace highfill::test::reopened_increments_test
