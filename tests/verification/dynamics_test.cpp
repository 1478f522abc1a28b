// Dynamic problems with known answers.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "host/deck/read_deck.hpp"
#include "mesh/geometry.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::dynamics_test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// M = 80000 and rho = 2, so waves run at 200.
constexpr char const* kSoil = "*DENSITY\n2\n*ELASTIC\n72000, 0.2\n";

TEST(Bar, UnderSuddenPressureCarriesAFrontAndSwingsToTwiceItsStaticShortening) {
  for (std::string const& type : element_types()) {
    SCOPED_TRACE(type);
    Solution const solution = solve(
        Grid({0, 0.5}, {0, 0.5}, uniform(100, 200), type).of(kSoil) + kConfined +
        "*STEP\n*DYNAMIC, EXPLICIT\n, 1.5\n*DLOAD\nTOP, P2, 10\n*OUTPUT, HISTORY, FREQUENCY=1, VARIABLE=PRESELECT\n"
        "*NODE OUTPUT, NSET=Z1\nU3\n*NODE OUTPUT, NSET=Z0\nRF3\n*END STEP\n");
    // The front doubles at the fixed end, so half its height there is the applied force.
    std::vector<double> const& reaction = solution.history.at("RF3@Z0");
    auto const arrival =
        std::find_if(reaction.begin(), reaction.end(), [](double force) { return force > 2.5; }) - reaction.begin();
    EXPECT_NEAR(100 / solution.history.at("total_time").at(arrival), 200, 0.02 * 200);
    EXPECT_NEAR(largest_magnitude(solution.history.at("U3@Z1")), 0.025, 0.02 * 0.025);
    EXPECT_LE(largest_magnitude(solution.history.at("ETOTAL")), 0.01 * largest_magnitude(solution.history.at("ALLWK")));
    EXPECT_NEAR(largest_magnitude(solution.history.at("ALLWK")), 2.5 * 0.025, 0.02 * 2.5 * 0.025);
  }
}

TEST(StaticThenDynamic, NothingMovesWhenTheLoadStays) {
  ExactEquilibrium const exact;
  auto const slope = [](Point const& p) { return Point{p[0], p[1], p[2] * (1 + 0.02 * p[0])}; };
  for (char const* strain : {"NO", "YES"}) {
    Solution const solution = solve(
        Grid(uniform(20, 8), uniform(5, 2), uniform(10, 6), "C3D8R", slope)
            .of(std::string(kSoil) + "*CAP PLASTICITY\n20, 45, 0.5, 0, 0, 1\n*CAP HARDENING\n30, 0\n600, 0.03\n") +
        "*BOUNDARY\nZ0, 1, 3\nX0, 1\nX1, 1\nALL, 2\n*STEP, NLGEOM=" + strain +
        "\n*STATIC\n*DLOAD\nALL, GRAV, 10, 0, 0, -1\nTOP, P2, 30\n" +
        "*OUTPUT, HISTORY\n*NODE OUTPUT, NSET=Z1\nU3\n*END STEP\n*STEP, NLGEOM=" + strain +
        "\n*DYNAMIC, EXPLICIT\n, 2\n*END STEP\n");
    double const settled = solution.at_end_of(1, "U3@Z1");
    ASSERT_LT(settled, -0.05);
    for (int i = 1; i <= 100; ++i) EXPECT_NEAR(solution.at_time(1 + 0.02 * i, "U3@Z1"), settled, 1e-4 * -settled);
    EXPECT_THAT(solution.warnings, testing::IsEmpty());
  }
}

/// One confined cube is a mass of 1 on a spring of 80000. It starts with a velocity of 1.
std::string oscillator(std::string const& options, std::string const& step) {
  return unit_cube().of(kSoil + options) + kConfined +
         "*INITIAL CONDITIONS, TYPE=VELOCITY\nZ1, 3, 1\n*STEP, NLGEOM=NO\n" + step +
         "*BULK VISCOSITY\n0, 0\n*OUTPUT, HISTORY, FREQUENCY=1, VARIABLE=PRESELECT\n*NODE OUTPUT, NSET=Z1\nU3, "
         "V3\n*END STEP\n";
}

TEST(Damping, GivesTheDampedOscillatorAndAccountsForItsEnergy) {
  double const omega = std::sqrt(80000.0), ratio = 0.05, damped = omega * std::sqrt(1 - ratio * ratio);
  std::string const step = "*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n1e-5, 0.1\n";
  // Bulk viscosity b1 is a fraction of critical damping in the element's fastest mode, here of frequency 2/h.
  double const h = 2 * std::sqrt(0.25 / ((3 * 20000 + 2 * 30000) / 2.0 + 0.04 * 30000 * 1.5));
  for (std::string const& deck :
       {oscillator(fmt::format("*DAMPING, ALPHA={}\n", 2 * ratio * omega), step),
        oscillator(fmt::format("*DAMPING, BETA={}\n", 2 * ratio / omega), step),
        replaced(oscillator("", step), "0, 0\n*OUTPUT", fmt::format("{}, 0\n*OUTPUT", 2 * ratio / (omega * h)))}) {
    Solution const solution = solve(deck);
    for (double const t : {0.005, 0.03, 0.06, 0.1}) {
      EXPECT_NEAR(solution.at_time(t, "U3@Z1"), std::exp(-ratio * omega * t) * std::sin(damped * t) / damped,
                  1e-3 / omega);
    }
    EXPECT_NEAR(solution.last("ALLVD") + solution.last("ALLKE") + solution.last("ALLSE"), 0.5, 1e-3);
    EXPECT_EQ(solution.steps[0].increments, 10000);
  }
}

TEST(Damping, HeavyStiffnessDampingShortensTheStepAndStaysStable) {
  Solution const solution = solve(oscillator("*DAMPING, BETA=0.1\n", "*DYNAMIC, EXPLICIT\n, 1\n"));
  EXPECT_LE(largest_magnitude(solution.history.at("V3@Z1")), 1);
  EXPECT_LE(std::abs(solution.last("U3@Z1")), 1e-7);
}

TEST(TimeStep, AnUnstableOneStopsTheRunAndNamesTheElement) {
  Solution const solution =
      try_to_solve(oscillator("", "*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n0.0072, 1\n"));  // the limit is 0.00707
  EXPECT_THAT(solution.failure, AllOf(HasSubstr("step Step-1, t = "), HasSubstr("is unstable, first in element 1")));
  EXPECT_THAT(solve(oscillator("", "*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n0.005, 1\n")).warnings,
              testing::Contains(HasSubstr("above the bound")));
}

TEST(Faults, AnInvertedElementStopsTheRun) {
  Solution const solution = try_to_solve(unit_cube().of(kSoil) + kConfined +
                                         "*STEP, NAME=Crush\n*DYNAMIC, EXPLICIT\n, 0.01\n*BOUNDARY, TYPE=VELOCITY\nZ1, "
                                         "3, 3, -2000\n*BULK VISCOSITY\n0, 0\n*END STEP\n");
  EXPECT_THAT(solution.failure,
              AllOf(HasSubstr("step Crush, t = "), HasSubstr("element 1 (SOIL"), HasSubstr("turned inside out")));
}

TEST(Faults, AStressThatOverflowsStopsTheRun) {
  for (char const* procedure : {"*DYNAMIC, EXPLICIT\n, 1\n*BULK VISCOSITY\n0, 0\n", "*STATIC\n"}) {
    Solution const solution = try_to_solve(unit_cube().of(kSoil) + kConfined + "*STEP, NLGEOM=NO\n" + procedure +
                                           "*CLOAD\nZ1, 3, 1e305\n*END STEP\n");
    EXPECT_THAT(solution.failure, AllOf(HasSubstr("step Step-1, t = "), HasSubstr("element 1 (SOIL"), HasSubstr("NaN")))
        << procedure;
  }
}

TEST(Energy, BalancesWithHourglassingPlasticFlowAndDrivenNodes) {
  Grid grid(uniform(4, 4), uniform(2, 2), uniform(4, 4));
  grid.nodes("PUNCH", [](Point const& p) { return p[0] == 2 && p[2] == 4; });
  Solution const solution =
      solve(grid.of(std::string(kSoil) + "*DRUCKER PRAGER\n30, 1, 10\n*DRUCKER PRAGER HARDENING\n300, 0\n") +
            "*AMPLITUDE, NAME=A, DEFINITION=SMOOTH STEP\n0, 0, 0.3, 1\n*BOUNDARY\nZ0, 1, 3\n*STEP\n*DYNAMIC, "
            "EXPLICIT\n, 0.4\n" +
            "*BOUNDARY, AMPLITUDE=A\nPUNCH, 3, 3, -0.2\n*END STEP\n");
  double const work = solution.last("ALLWK");
  EXPECT_GT(solution.last("ALLAE"), 0.1 * work);
  EXPECT_GT(solution.last("ALLPD"), 0.01 * work);
  EXPECT_LE(largest_magnitude(solution.history.at("ETOTAL")), 0.01 * work);
  EXPECT_THAT(solution.warnings, testing::Contains(HasSubstr("hourglass energy")));
}

/// Two separate bodies in free fall: a cube, and a slab that is ten times thinner.
Solution falling_pair(std::string const& scaling, std::string const& later_steps = "") {
  Grid grid({0, 1}, {0, 1}, {0, 1, 2, 2.1});
  return solve(
      grid.of(kSoil) + "*STEP\n*DYNAMIC, EXPLICIT\n, 0.1\n*MODEL CHANGE, REMOVE\n2\n*DLOAD\nALL, GRAV, 10, 0, 0, -1\n" +
      scaling + "*OUTPUT, HISTORY\n*NODE OUTPUT, NSET=Z0\nA3\n*NODE OUTPUT, NSET=Z1\nA3\n*END STEP\n" + later_steps);
}

TEST(MassScaling, EachRuleReachesItsStepAndScalesTheRightElements) {
  auto const factors = [](char const* rule) {
    Solution const solution = falling_pair(fmt::format("*FIXED MASS SCALING, DT=0.002, TYPE={}\n", rule));
    EXPECT_EQ(solution.steps[0].increments, 50) << rule;
    return std::pair(-10 / solution.last("A3@Z0"), -10 / solution.last("A3@Z1"));
  };
  auto const [cube, slab] = factors("BELOW MIN");
  EXPECT_NEAR(cube, 1, 1e-6);
  EXPECT_GT(slab, 16);  // a wave crosses it in 0.0005
  EXPECT_NEAR(factors("UNIFORM").first, slab, 1e-6);
  EXPECT_LT(factors("SET EQUAL DT").first, 1);
}

TEST(MassScaling, CarriesIntoLaterStepsUntilABareKeywordRestoresTheMass) {
  std::string const step = "*STEP\n*DYNAMIC, EXPLICIT\n, 0.1\n";
  Solution const solution = falling_pair("*FIXED MASS SCALING, FACTOR=4, ELSET=TOP\n",
                                         step + "*END STEP\n" + step + "*FIXED MASS SCALING\n*END STEP\n");
  EXPECT_NEAR(solution.at_end_of(2, "A3@Z0"), -10, 1e-6);
  EXPECT_NEAR(solution.at_end_of(2, "A3@Z1"), -2.5, 1e-6);
  EXPECT_NEAR(solution.at_end_of(3, "A3@Z1"), -10, 1e-6);
}

TEST(MassScaling, VariableScalingHoldsTheStepAsAnElementIsSquashed) {
  std::string const deck =
      unit_cube().of(kSoil) + kConfined + "*STEP\n*DYNAMIC, EXPLICIT\n, 8\n*BOUNDARY, TYPE=VELOCITY\nZ1, 3, 3, -0.1\n";
  EXPECT_GT(solve(deck + "*END STEP\n").steps[0].increments, 2400);
  Solution const scaled = solve(deck + "*VARIABLE MASS SCALING, DT=0.004, FREQUENCY=5\n*END STEP\n");
  EXPECT_NEAR(static_cast<double>(scaled.steps[0].increments), 2000, 10);
  EXPECT_GT(scaled.last("ALLMW"), 0);
}

// The driven end of a long bar sees rho c v, and the smooth step's greatest speed is 15/8 of its mean.
TEST(RealDeck, AnAbaqusCaeBarRunsUnedited) {
  auto const path = source_path("../shared/decks/bar-explicit.inp");
  if (!std::filesystem::exists(path)) GTEST_SKIP() << "the public decks are not beside the project";
  Model model = read_deck(path);
  std::vector<int> end_nodes, end_elements;
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    if (model.mesh.coordinates[node][2] == 600) end_nodes.push_back(node);
  }
  for (int element = 0; element < model.mesh.element_count(); ++element) {
    if (element_box(model.mesh, element).high[2] == 600) end_elements.push_back(element);
  }
  model.history_columns = {{"U3", Variable::kU, 2, std::make_shared<std::vector<int> const>(end_nodes)},
                           {"S33", Variable::kS, 2, std::make_shared<std::vector<int> const>(end_elements)}};
  Solution const solution = try_to_solve(model);
  ASSERT_EQ(solution.failure, "");
  EXPECT_NEAR(solution.last("U3"), 5, 1e-9);
  EXPECT_EQ(solution.last("total_time"), 200);
  double const peak = std::sqrt(7800.0 * 210000) * 15 / 8 * 5 / 200;
  EXPECT_NEAR(solution.at_time(100, "S33"), peak, 0.03 * peak);
  EXPECT_NEAR(largest_magnitude(solution.history.at("S33")), peak, 0.03 * peak);
}

}  // namespace
}  // namespace highfill::test::dynamics_test
