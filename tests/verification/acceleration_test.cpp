// Conjugate steps against plain relaxation: the same answers, in fewer sweeps that hardly grow with the mesh.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "host/solver/runtime.hpp"
#include "host/solver/statics/preconditioner/aggregates.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::acceleration_test {
namespace {

Solution solve_plainly(std::string const& deck) {
  Runtime::accelerate(false);
  Solution solution = solve(deck);
  Runtime::accelerate(true);
  return solution;
}

/// Ground of so many elements a side, under its weight and a patch of pressure.
std::string ground(int count, std::string const& type, std::string const& law = "") {
  bool const solid = type[1] == '3';
  Grid grid(uniform(20, count), uniform(20, count), solid ? uniform(20, count) : Axis{0}, type);
  int const up = solid ? 2 : 1;
  grid.surface("PATCH", [up](Point const& p) { return p[up] > 19.99 && p[0] < 5.01 && (up == 1 || p[1] < 5.01); });
  return grid.of("*DENSITY\n2\n*ELASTIC\n50000, 0.3\n" + law) + "*BOUNDARY\nX0, 1\nX1, 1\n" +
         (solid ? "Y0, 2\nY1, 2\nZ0, 1, 3\n" : "Y0, 1, 2\n") +
         fmt::format(
             "*STEP\n*STATIC, DIRECT\n*DLOAD\nALL, B{}, -20\n*DSLOAD\nPATCH, P, 300\n*OUTPUT, FIELD\n*END STEP\n",
             solid ? 'Z' : 'Y');
}

TEST(Acceleration, LeavesTheAnswerAsItWasInFarFewerSweeps) {
  ExactEquilibrium const exact;
  for (std::string const& deck :
       {ground(64, "CPE4R"), ground(24, "CAX8R"),
        ground(64, "CPE4R", "*CAP PLASTICITY\n60, 45, 0.8, 0, 0, 1\n*CAP HARDENING\n100, 0\n1000, 0.02\n")}) {
    Solution const fast = solve(deck), plain = solve_plainly(deck);
    std::vector<double> const& expected = plain.fields.at(Variable::kU);
    double const scale = largest_magnitude(expected);
    for (std::size_t i = 0; i < expected.size(); ++i)
      ASSERT_NEAR(fast.fields.at(Variable::kU)[i], expected[i], 3e-4 * scale);
    EXPECT_LT(3 * fast.steps[0].force_evaluations, plain.steps[0].force_evaluations);
  }
}

// The models are large enough not to go on to rounding.
TEST(Acceleration, HalvingTheElementsAddsFewSweeps) {
  auto const sweeps = [](int count) {
    return static_cast<double>(solve(ground(count, "CPE4R")).steps[0].force_evaluations);
  };
  EXPECT_LT(sweeps(256), 1.4 * sweeps(128));
}

// Only associated flow has an energy for conjugate steps to descend, so only there are they sure to gain.
// Without it, they hand over to plain relaxation soon enough to cost little.
TEST(Acceleration, FindsTheSameSafetyFactor) {
  auto const taper = [](Point const& p) { return Point{p[0] * (1 - p[1] / 16), p[1], 0}; };
  for (auto const& [dilation, most_sweeps] : {std::pair(0, 1.5), {30, 1.0}}) {
    std::string const deck = Grid(uniform(32, 48), uniform(10, 24), {0}, "CPE4R", taper)
                                 .of(fmt::format("*DENSITY\n2\n*ELASTIC\n100000, 0.3\n*DRUCKER PRAGER\n30, 1, "
                                                 "{}\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n16, 0\n",
                                                 dilation)) +
                             "*BOUNDARY\nX0, 1\nY0, 1, 2\n*STEP\n*STRENGTH REDUCTION, TOLERANCE=0.01\n*DLOAD\nALL, "
                             "GRAV, 10, 0, -1\n*END STEP\n";
    StepReport const fast = solve(deck).steps[0], plain = solve_plainly(deck).steps[0];
    EXPECT_NEAR(fast.safety_factor, plain.safety_factor, 0.01 * plain.safety_factor);
    EXPECT_LT(static_cast<double>(fast.force_evaluations), most_sweeps * static_cast<double>(plain.force_evaluations));
  }
}

TEST(Acceleration, APartThatIsFreeToSlideDoesNotDrift) {
  ExactEquilibrium const exact;
  Solution const solution = solve(Grid(uniform(8, 24), uniform(4, 12), {0}, "CPE4R").of("*ELASTIC\n1000, 0.25\n") +
                                  "*BOUNDARY\nY0, 2\n*STEP\n*STATIC\n*BOUNDARY\nY1, 2, 2, -0.04\n*OUTPUT, HISTORY\n"
                                  "*NODE OUTPUT, NSET=X0\nU1\n*END STEP\n");
  EXPECT_NEAR(solution.last("U1@X0"), -4 * 0.01 / 3, 1e-6);
}

TEST(AggregateProperty, EachMemberIsInOnePartWithinTheSize) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<Member> members(random() % 2000);
    auto const coordinate = [&](int places) { return static_cast<float>(random() % places); };
    for (std::size_t i = 0; i < members.size(); ++i)
      members[i] = {{coordinate(40), coordinate(1 + trial), coordinate(3)}, 1, static_cast<int>(i)};
    AggregateSize const most{1 + trial, 1.0 + trial % 7};
    std::vector<bool> seen(members.size());
    int next = 0;
    for (Aggregate const& part : split_into_aggregates(members, 0, static_cast<int>(members.size()), most)) {
      ASSERT_EQ(part.first, std::exchange(next, part.end));
      float spread = 0;
      for (int i = part.first; i < part.end; ++i) {
        seen[members[i].node] = true;
        for (int k = 0; k < 3; ++k) spread = std::max(spread, std::abs(members[i].at[k] - members[part.first].at[k]));
      }
      EXPECT_LE(spread, most.width);
      EXPECT_TRUE(part.end - part.first <= most.members || spread == 0);
    }
    EXPECT_EQ(seen, std::vector<bool>(members.size(), true));
  }
}

}  // namespace
}  // namespace highfill::test::acceleration_test
