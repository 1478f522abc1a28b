// What carries from step to step. The cube is a spring of stiffness 1000, so U3 is minus the pressure over that.
#include <gmock/gmock.h>

#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::steps_test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr char const* kSpring = "*DENSITY\n1e-3\n*ELASTIC\n1000, 0\n";
constexpr char const* kOutput =
    "*OUTPUT, HISTORY, NUMBER INTERVAL=4\n*NODE OUTPUT, NSET=Z1\nU3, RF3\n*NODE OUTPUT, NSET=Z0\nRF3\n";

std::string step(std::string const& body, std::string const& head = "") {
  return "*STEP" + head + "\n*STATIC\n" + body + kOutput + "*END STEP\n";
}

Solution spring(std::string const& rest) {
  return solve(unit_cube().of(kSpring) + "*SURFACE, NAME=LID\nALL, S2\n" + kConfined + rest);
}

void expect_pressures(Solution const& solution, std::vector<std::pair<double, double>> const& expected) {
  for (auto const& [time, pressure] : expected)
    EXPECT_NEAR(-1000 * solution.at_time(time, "U3@Z1"), pressure, 5e-3) << "at " << time;
}

TEST(Loads, StayUntilChangedAndRampFromTheirLastValue) {
  for (std::string const keyword : {"*DLOAD", "*DSLOAD", "*CLOAD"}) {
    auto const load = [&keyword](int pressure) {
      if (keyword == "*CLOAD") return "\nZ1, 3, " + std::to_string(-pressure / 4.0) + "\n";
      return (keyword == "*DLOAD" ? "\nALL, P2, " : "\nLID, P, ") + std::to_string(pressure) + "\n";
    };
    SCOPED_TRACE(keyword);
    expect_pressures(
        spring(step(keyword + load(8)) + step("") + step(keyword + load(20)) + step(keyword + ", OP=NEW\n")),
        {{0.25, 2}, {1, 8}, {1.5, 8}, {2.5, 14}, {3, 20}, {3.25, 15}, {4, 0}});
  }
}

TEST(Loads, AddUpWithinAStepAndOpNewDropsOnlyItsOwnKeyword) {
  expect_pressures(spring(step("*DLOAD\nALL, P2, 1\nALL, P2, 2\n*DSLOAD\nLID, P, 4\n*CLOAD\nZ1, 3, -2\n") +
                          step("*DLOAD, OP=NEW\n")),
                   {{1, 15}, {2, 12}});
}

TEST(Loads, APointLoadOnANodeAddsToOneOnItsSet) {
  Solution const solution = spring(step("*CLOAD\nZ1, 3, -1\n") + step("*CLOAD\n5, 3, -3\n"));
  EXPECT_NEAR(solution.last("RF3@Z0"), 4 + 3, 1e-3);
}

TEST(Loads, GravityOnOverlappingSetsAddsUpWithAWarning) {
  Solution const solution =
      solve(Grid({0, 1}, {0, 1}, {0, 1, 2}).of(kSpring) + kConfined + step("*DLOAD\nALL, GRAV, 1000, 0, 0, -1\n") +
            step("*DLOAD\n, GRAV, 2000, 0, 0, -1\n") + step("*DLOAD\nTOP, GRAV, 1000, 0, 0, -1\n"));
  EXPECT_NEAR(solution.at_end_of(2, "RF3@Z0"), 2 + 4, 1e-3);
  EXPECT_NEAR(solution.last("RF3@Z0"), 2 + 4 + 1, 1e-3);
  EXPECT_THAT(solution.warnings, ElementsAre(HasSubstr("already has gravity"), HasSubstr("already has gravity")));
}

TEST(Loads, ComeOnAtOnceInAStepOfAmplitudeStep) {
  expect_pressures(
      spring(step("*DLOAD\nALL, P2, 8\n", ", AMPLITUDE=STEP") + step("*DLOAD, OP=NEW\n", ", AMPLITUDE=STEP")),
      {{0.25, 8}, {1.25, 0}});
}

TEST(Amplitudes, OnStepTimeKeepTheirEndValueAndOnTotalTimeGoOn) {
  std::string const steps = step("*DLOAD, AMPLITUDE=A\nALL, P2, 10\n") + step("");
  expect_pressures(spring("*AMPLITUDE, NAME=A\n0, 0, 2, 2\n" + steps), {{0.5, 5}, {1.5, 10}, {2, 10}});
  expect_pressures(spring("*AMPLITUDE, NAME=A, TIME=TOTAL TIME\n0, 0, 2, 2\n" + steps), {{0.5, 5}, {1.5, 15}, {2, 20}});
}

TEST(Amplitudes, EveryDefinitionHasItsShape) {
  std::string const steps = step("*DLOAD, AMPLITUDE=A\nALL, P2, 10\n");
  expect_pressures(spring("*AMPLITUDE, NAME=A, DEFINITION=SMOOTH STEP\n0, 0, 1, 1\n" + steps),
                   {{0.25, 1.03515625}, {0.5, 5}});
  expect_pressures(
      spring("*AMPLITUDE, NAME=A, DEFINITION=EQUALLY SPACED, FIXED INTERVAL=0.25, BEGIN=0.25\n1, 3, 2\n" + steps),
      {{0.25, 10}, {0.5, 30}, {1, 20}});
  expect_pressures(spring("*AMPLITUDE, NAME=A, DEFINITION=PERIODIC\n1, 6.283185307179586, 0, 1\n0.5, 2\n" + steps),
                   {{0.25, 30}, {0.5, 5}, {1, 15}});
  expect_pressures(
      spring("*AMPLITUDE, NAME=A, VALUE=ABSOLUTE, SCALEX=0.5, SHIFTX=0.25, SCALEY=4, SHIFTY=1\n0, 0, 1, 1\n" + steps),
      {{0.25, 1}, {0.5, 3}, {1, 5}});
}

TEST(Amplitudes, ACycleWithinOneStaticStepIsNotSteppedOver) {
  ExactEquilibrium const exact;
  Solution const solution =
      solve(unit_cube().of("*ELASTIC\n1000, 0\n*DRUCKER PRAGER\n0, 1, 0\n*DRUCKER PRAGER HARDENING\n10, 0\n110, 1\n") +
            kSymmetry +
            "*AMPLITUDE, NAME=A\n0, 0, 0.37, 1, 0.4, 0\n*STEP\n*STATIC\n*DLOAD, AMPLITUDE=A\nALL, P2, 15\n*NODE PRINT, "
            "NSET=Z1\nU3\n*END STEP\n");
  EXPECT_NEAR(solution.last("U3@Z1"), -0.05, 5e-5);
}

TEST(Boundaries, DisplacementsAreTotalsAndARemovedOneLetsGoOverTheStep) {
  Solution const solution = spring(step("*DLOAD\nALL, P2, 4\n") + step("*BOUNDARY\nZ1, 3, 3, -0.012\n") + step("") +
                                   step("*BOUNDARY, OP=NEW\nALL, 1, 2\nZ0, 3\n"));
  expect_pressures(solution, {{1, 4}, {1.5, 8}, {2, 12}, {2.5, 12}, {3.5, 8}, {4, 4}});
  EXPECT_NEAR(solution.at_end_of(3, "RF3@Z1"), -8, 1e-6);
}

TEST(Boundaries, FixedHoldsWhereTheStepBeganAndVelocityGoesOn) {
  expect_pressures(spring(step("*DLOAD\nALL, P2, 4\n") + step("*BOUNDARY, FIXED\nZ1, 3\n*DLOAD\nALL, P2, 50\n") +
                          step("*BOUNDARY, TYPE=VELOCITY\nZ1, 3, 3, -0.002\n") + step("")),
                   {{2, 4}, {2.5, 5}, {4, 8}});
  expect_pressures(
      spring("*AMPLITUDE, NAME=A\n0, 0, 1, 2\n" + step("*BOUNDARY, TYPE=VELOCITY, AMPLITUDE=A\nZ1, 3, 3, -0.004\n")),
      {{0.5, 1}, {1, 4}});
  expect_pressures(spring("*AMPLITUDE, NAME=A\n0, 1, 1, 2\n" + step("*BOUNDARY, AMPLITUDE=A\nZ1, 3, 3, -0.004\n")),
                   {{0.25, 5}, {1, 8}});
}

TEST(Boundaries, ADisplacementWithNoAmplitudeInADynamicStepHoldsTheNodesAndWarns) {
  Solution const solution =
      spring("*STEP\n*DYNAMIC, EXPLICIT\n, 0.01\n*BOUNDARY\nZ1, 3, 3, -0.1\n" + std::string(kOutput) + "*END STEP\n");
  EXPECT_EQ(solution.last("U3@Z1"), 0);
  EXPECT_THAT(solution.warnings, ElementsAre(HasSubstr("displacement -0.1 is ignored")));
}

TEST(Boundaries, TheReactionOfADrivenBodyIsItsMassTimesItsAcceleration) {
  Solution const solution = solve(unit_cube().of("*DENSITY\n3\n*ELASTIC\n1000, 0\n") +
                                  "*AMPLITUDE, NAME=A\n0, 0, 1, 1\n*STEP\n*DYNAMIC, EXPLICIT\n, 1\n" +
                                  "*BOUNDARY, TYPE=VELOCITY, AMPLITUDE=A\nALL, 3, 3, 2\n*OUTPUT, HISTORY, "
                                  "VARIABLE=PRESELECT\n*NODE OUTPUT, NSET=ALL\nRF3, U3, V3\n*END STEP\n");
  EXPECT_NEAR(solution.at_time(0.5, "RF3@ALL"), 6, 1e-6);
  EXPECT_NEAR(solution.last("U3@ALL"), 1, 1e-9);
  EXPECT_NEAR(solution.last("V3@ALL"), 2, 1e-4);
  EXPECT_NEAR(solution.last("ALLWK"), 6, 0.01);
}

/// Two elements of unit weight 10, in balance, of which the top one is dug out.
std::string excavation(std::string const& procedure) {
  return Grid({0, 1}, {0, 1}, {0, 1, 2}).nodes("FLOOR", [](Point const& p) { return p[2] == 1; }).of(kSpring) +
         kConfined +
         "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 2, -20, 0, 1\n*STEP\n*GEOSTATIC\n*DLOAD\nALL, BZ, -10\n"
         "*OUTPUT, HISTORY, NUMBER INTERVAL=4\n*NODE OUTPUT, NSET=FLOOR\nU3\n*ELEMENT OUTPUT, ELSET=TOP\nS33\n*END "
         "STEP\n*STEP, NLGEOM=NO\n" +
         procedure + "*MODEL CHANGE, REMOVE\nTOP\n*END STEP\n";
}

TEST(ModelChange, TheForceOfRemovedElementsRampsToZeroOverTheStep) {
  for (char const* procedure : {"*STATIC\n", "*DYNAMIC, EXPLICIT\n, 1\n"}) {
    Solution const solution = solve(excavation(procedure));
    EXPECT_NEAR(solution.at_time(1.25, "U3@FLOOR"), 0.0025, 2e-5) << procedure;
    EXPECT_NEAR(solution.last("U3@FLOOR"), 0.01, 2e-5) << procedure;
  }
}

TEST(ModelChange, RemovalDoesNotSoftenASuddenLoadInTheSameDynamicStep) {
  Solution const solution =
      solve(Grid({0, 1}, {0, 1}, {0, 1, 2}).of(kSpring) +
            "*INITIAL CONDITIONS, TYPE=STRESS\nALL, 0\n*STEP\n*DYNAMIC, EXPLICIT\n, 0.1\n*MODEL CHANGE, REMOVE\nTOP\n"
            "*DLOAD\nALL, GRAV, 10, 0, 0, -1\n*NODE PRINT, NSET=Z0\nU3\n*END STEP\n");
  EXPECT_NEAR(solution.last("U3@Z0"), -0.05, 1e-9);
}

TEST(ModelChange, ElementsAddedAgainStartStrainFreeAndTheirWeightRampsOn) {
  Solution const solution =
      solve(excavation("*STATIC\n") + "*STEP\n*STATIC\n*MODEL CHANGE, ADD=STRAIN FREE\nTOP\n*END STEP\n");
  EXPECT_NEAR(solution.at_time(2.5, "S33@TOP"), -2.5, 1e-3);
  EXPECT_NEAR(solution.last("U3@FLOOR"), 0, 1e-5);
}

TEST(ModelChange, InFiniteStrainFillMakesUpTheSettlementBelowIt) {
  Solution const solution =
      solve(Grid({0, 1}, {0, 1}, {0, 1, 2}).nodes("FLOOR", [](Point const& p) { return p[2] == 1; }).of(kSpring) +
            kConfined + step("*MODEL CHANGE, REMOVE\nTOP\n*BOUNDARY\nFLOOR, 3, 3, -0.2\n", ", NLGEOM") +
            "*STEP\n*STATIC\n*MODEL CHANGE, ADD\nTOP\n*DLOAD\nTOP, BZ, -1\n*NODE PRINT, NSET=FLOOR\nRF3\n*END STEP\n");
  EXPECT_NEAR(solution.last("RF3@FLOOR") - solution.at_end_of(1, "RF3@FLOOR"), 1.2, 1e-3);
}

TEST(ModelChange, APointLoadOnAbsentElementsIsWarnedOf) {
  Solution const solution = solve(Grid({0, 1}, {0, 1}, {0, 1, 2}).of(kSpring) + kConfined +
                                  step("*MODEL CHANGE, REMOVE\nTOP\n*CLOAD\nZ1, 3, 1\n"));
  EXPECT_THAT(solution.warnings, ElementsAre(HasSubstr("point load on node 9")));
}

TEST(Geostatic, WithUtolFindsTheStressAndLeavesNoDisplacement) {
  for (char const* strain : {"NO", "YES"}) {
    Solution const solution =
        solve(Grid({0, 1}, {0, 1}, uniform(10, 5)).of("*ELASTIC\n1000, 0.25\n") + kConfined +
              "*STEP, NLGEOM=" + strain + "\n*GEOSTATIC, UTOL\n*DLOAD\nALL, BZ, -20\n*END STEP\n" + step(""));
    EXPECT_LE(largest_magnitude(solution.fields.at(Variable::kU)), 1e-5 * 2);
    EXPECT_NEAR(solution.fields.at(Variable::kS)[2], -180, 0.18);
    EXPECT_NEAR(solution.fields.at(Variable::kS)[0], -60, 0.06);
  }
}

TEST(Geostatic, ReportsAStressThatDoesNotBalanceTheWeight) {
  EXPECT_THAT(solve(replaced(excavation("*STATIC\n"), "-20, 0, 1", "-15, 0, 1")).warnings,
              Contains(HasSubstr("does not balance")));
}

TEST(Output, FollowsItsRequestsAndDoesNotChangeTheAnswer) {
  std::string const deck = Grid({0, 1}, {0, 1}, uniform(10, 10)).of(kSpring) + kConfined +
                           "*STEP\n*DYNAMIC, EXPLICIT\n, 0.1\n*DLOAD\nTOP, P2, 50\n";
  Solution const usual = solve(deck + "*END STEP\n"), dense = solve(deck + "*OUTPUT, FIELD, FREQUENCY=1\n*END STEP\n");
  EXPECT_EQ(usual.frame_times.size(), 21U);
  EXPECT_EQ(static_cast<long long>(dense.frame_times.size()), dense.steps[0].increments + 1);
  EXPECT_EQ(usual.fields, dense.fields);
  EXPECT_THAT(
      solve("*TIME POINTS, NAME=T\n0.013, 0.07\n" + deck + "*OUTPUT, FIELD, TIME POINTS=T\n*END STEP\n").frame_times,
      ElementsAre(0, 0.013, 0.07, 0.1));
}

TEST(Output, ElementSetsAreAveragedByVolumeAndSmallSetsListTheirMembers) {
  Solution const solution = solve(Grid({0, 1}, {0, 1}, {0, 3, 4}).of(kSpring) + kConfined +
                                  "*STEP\n*STATIC\n*DLOAD\nALL, BZ, -1\n*EL PRINT, ELSET=ALL\nS33\n*END STEP\n");
  EXPECT_NEAR(solution.last("S33@1"), -2.5, 1e-3);
  EXPECT_NEAR(solution.last("S33@2"), -0.5, 1e-3);
  EXPECT_NEAR(solution.last("S33@ALL"), -2, 1e-3);
}

}  // namespace
}  // namespace highfill::test::steps_test
