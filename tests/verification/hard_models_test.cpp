// The decks of tests/decks/solver/ give their values, or say why they cannot, in few sweeps.
#include <gmock/gmock.h>

#include "host/parallel/ranks.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::hard_models_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string deck(std::string const& name) { return read_file(source_path("tests/decks/solver/" + name + ".inp")); }

/// Ranks have other aggregates, and so another count.
Solution solve_within(long long most_sweeps, std::string const& text) {
  Solution solution = solve(text);
  long long sweeps = 0;
  for (StepReport const& step : solution.steps) sweeps += step.force_evaluations;
  EXPECT_LT(sweeps, (ranks::count() > 1 ? 2 : 1) * most_sweeps);
  return solution;
}

constexpr int kLinear = 200;

TEST(HardModel, AStiffSlabOnSoftClay) {
  EXPECT_NEAR(solve_within(kLinear, deck("stiff-on-soft")).last("U2@MID"), -0.036255, 0.005 * 0.036255);
}

TEST(HardModel, ASlabOfFlatElementsBends) {
  EXPECT_NEAR(solve_within(kLinear, deck("flat-slab")).last("U3@MID"), -0.048633, 0.02 * 0.048633);
}

TEST(HardModel, GroundUnderAWideLoadDoesNotZigzag) {
  EXPECT_NEAR(solve_within(kLinear, deck("wide-load")).last("U3@MID"), -0.00990476, 0.001 * 0.00990476);
}

TEST(HardModel, ThinStiffLayersAreSolvedToTheAccuracy) {
  double const usual = solve_within(kLinear, deck("thin-stiff-layers")).last("U2@CENTRE");
  ExactEquilibrium const exact;
  EXPECT_NEAR(usual / solve(deck("thin-stiff-layers")).last("U2@CENTRE"), 1, Accuracy::kUsual);
}

TEST(HardModel, LevelGroundInTrapezoidsStaysAtRest) {
  Solution const solution = solve_within(kLinear, deck("level-ground"));
  EXPECT_LT(largest_magnitude(solution.fields.at(Variable::kU)), 1e-10);
  EXPECT_THAT(solution.warnings, IsEmpty());
}

TEST(HardModel, AFieldChangesAnElasticModulusInOneIncrement) {
  Solution const solution = solve_within(kLinear, deck("field-modulus"));
  EXPECT_NEAR(solution.at_end_of(2, "U3@TOP"), -0.02, 1e-5);
  for (StepReport const& step : solution.steps) EXPECT_LE(step.increments, 2);
}

TEST(HardModel, APadOnCamClayStands) {
  EXPECT_NEAR(solve_within(1500, deck("cam-clay-pad")).last("RF2@BASE"), 1758, 0.1);
}

TEST(HardModel, ALayerCreepsSteadily) {
  EXPECT_NEAR(solve_within(5000, deck("steady-creep")).last("U1@TOP"), 1.0669, 0.005 * 1.0669);
}

TEST(HardModel, AFootingsFactorDoesNotDependOnItsStiffness) {
  std::string const stiff = deck("footing-factor");
  double const factor = solve_within(15000, stiff).steps.back().safety_factor;
  EXPECT_THAT(factor, testing::AllOf(testing::Gt(1.928), testing::Lt(1.11 * 1.928)));
  EXPECT_NEAR(solve(replaced(stiff, "30000000, 0.2", "300000, 0.2")).steps.back().safety_factor, factor, 0.01 * factor);
}

TEST(SlowHardDeck, ACrackedSlabDoesNotCollapse) {
  EXPECT_NEAR(solve(deck("cracked-slab")).last("RF2@BASE"), 60, 0.0011 * 60);
}

TEST(HardModel, AThinMechanismIsWarnedOf) {
  Solution const solution = solve(deck("sand-cut"));
  EXPECT_GT(solution.steps.back().safety_factor, 1.4);
  EXPECT_THAT(solution.warnings, testing::Contains(HasSubstr("so the safety factor is too high")));
}

TEST(HardModel, NafemsNl1WithDefaultIncrements) {
  Solution const solution = solve(deck("nafems-nl1"));
  EXPECT_NEAR(solution.at_end_of(7, "MISES@E"), 4.230, 0.027 * 4.230);
  EXPECT_NEAR(solution.at_end_of(8, "MISES@E"), 5.673, 0.027 * 5.673);
}

TEST(HardModel, TrianglesAreSaidToLockNearlyIncompressibleClay) {
  EXPECT_THAT(solve(deck("undrained-locking")).warnings, ElementsAre(HasSubstr("locks at a Poisson's ratio of 0.499")));
}

TEST(HardModel, FullIntegrationIsSaidToLockInDilatantFlowAndOnePointDoesNot) {
  std::string const full = deck("cpe4-dilatant-footing");
  EXPECT_THAT(solve(full).warnings, testing::Contains(HasSubstr("CPE4 locks in plastic flow with dilation")));
  Solution const solution = solve(replaced(full, "TYPE=CPE4", "TYPE=CPE4R"));
  EXPECT_THAT(solution.warnings, testing::Each(testing::Not(HasSubstr("locks"))));
  EXPECT_THAT(-solution.last("RF2@FOOTING") / 1.525, testing::AllOf(testing::Gt(1024), testing::Lt(1.12 * 1024)));
}

}  // namespace
}  // namespace highfill::test::hard_models_test
