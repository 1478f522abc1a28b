// *EQUATION and *TIE.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "host/support/errors.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::constraints_test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr char const* kSoil = "*DENSITY\n2\n*ELASTIC\n1000, 0\n";

/// Two unit cubes that do not touch: springs of stiffness 1000, with a mass of 1 on each. Node 100 has no element.
std::string springs(std::string const& equations, std::string const& step) {
  Grid grid({0, 1, 2, 3}, {0, 1}, {0, 1});
  grid.nodes("A", [](Point const& p) { return p[2] == 1 && p[0] < 2; }).nodes("B", [](Point const& p) {
    return p[2] == 1 && p[0] >= 2;
  });
  return grid.of(kSoil) + "*NODE, NSET=REF\n100, 9, 9, 9\n" + kConfined + "*EQUATION\n" + equations +
         "*STEP, NLGEOM=NO\n" + step +
         "*MODEL CHANGE, REMOVE\n2\n*OUTPUT, HISTORY, VARIABLE=PRESELECT\n*NODE OUTPUT, NSET=A\nU3, V3\n*NODE OUTPUT, "
         "NSET=B\nU3, V3\n*NODE OUTPUT, NSET=REF\nU3, RF3\n*END STEP\n";
}

constexpr char const* kPlate = "2\nZ1, 3, 1., 100, 3, -1.\n";
constexpr char const* kFineSteps = "*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n1e-4, 0.3\n*BULK VISCOSITY\n0, 0\n";

TEST(Equation, AMasslessReferenceNodeLoadsARigidPlate) {
  Solution const loaded = solve(springs(kPlate, "*STATIC\n*CLOAD\nREF, 3, -10\n"));
  for (char const* column : {"U3@A", "U3@B", "U3@REF"}) EXPECT_NEAR(loaded.last(column), -0.005, 1e-9) << column;

  Solution const swinging = solve(springs(kPlate, std::string(kFineSteps) + "*CLOAD\nREF, 3, -10\n"));
  for (double const t : {0.05, 0.1, 0.3})
    EXPECT_NEAR(swinging.at_time(t, "U3@REF"), -0.005 * (1 - std::cos(std::sqrt(1000.0) * t)), 2e-6);
  EXPECT_LE(largest_magnitude(swinging.history.at("ETOTAL")), 1e-4 * largest_magnitude(swinging.history.at("ALLWK")));
}

TEST(Equation, ADrivenReferenceNodeFeelsTheWholeReaction) {
  EXPECT_NEAR(solve(springs(kPlate, "*STATIC\n*BOUNDARY\nREF, 3, 3, -0.01\n*DLOAD\n1, P2, 3\n")).last("RF3@REF"),
              -20 + 3, 1e-7);

  // u = t^2, so the reaction is k u + m a.
  Solution const dynamic =
      solve("*AMPLITUDE, NAME=T\n0, 0, 1, 1\n" +
            springs(kPlate, std::string(kFineSteps) + "*BOUNDARY, TYPE=VELOCITY, AMPLITUDE=T\nREF, 3, 3, 2\n"));
  EXPECT_NEAR(dynamic.at_time(0.1, "RF3@REF"), 2000 * 0.01 + 2 * 2, 0.01);
  EXPECT_NEAR(dynamic.last("ALLWK"), 1000 * squared(0.09) + squared(0.6), 0.01);
}

// With B = 2 A, A has stiffness 1000 + 4000 and mass 1 + 4.
TEST(Equation, ALeverHasItsExactStiffnessAndInertia) {
  std::string const lever = "2\nB, 3, 1., A, 3, -2.\n";
  EXPECT_NEAR(solve(springs(lever, "*STATIC\n*DLOAD\n3, P2, 10\n")).last("U3@A"), -20.0 / 5000, 1e-9);
  Solution const swinging = solve(springs(lever, std::string(kFineSteps) + "*DLOAD\n3, P2, 10\n"));
  EXPECT_NEAR(swinging.last("U3@A"), -0.004 * (1 - std::cos(std::sqrt(1000.0) * 0.3)), 1e-6);
  EXPECT_NEAR(swinging.last("U3@B"), 2 * swinging.last("U3@A"), 1e-12);
}

// B - A = REF, as in a periodic cell. Nothing pushes on REF, so the springs swing apart as if it were not there.
TEST(Equation, AFreeReferenceNodeOfAPeriodicPairAddsNoInertia) {
  Solution const solution =
      solve(springs("3\nB, 3, 1., A, 3, -1.\n100, 3, -1.\n", std::string(kFineSteps) + "*DLOAD\n3, P2, 10\n"));
  EXPECT_LE(largest_magnitude(solution.history.at("U3@A")), 1e-12);
  EXPECT_NEAR(solution.last("U3@REF"), -0.01 * (1 - std::cos(std::sqrt(1000.0) * 0.3)), 2e-6);
}

TEST(Equation, InitialVelocitiesAreMadeToFitAndKeepTheirMomentum) {
  Solution const solution = solve("*INITIAL CONDITIONS, TYPE=VELOCITY\nA, 3, 1\n" + springs(kPlate, kFineSteps));
  EXPECT_NEAR(solution.history.at("V3@A")[0], 0.5, 1e-12);
  EXPECT_NEAR(solution.history.at("V3@B")[0], 0.5, 1e-12);
}

TEST(Equation, MayChainRepeatAndStartWithASupportedNode) {
  Solution const solution =
      solve(springs("2\nB, 3, 1., A, 3, -1.\n2\nA, 3, 1., 100, 3, -1.\n2\nB, 3, 3., 100, 3, -3.\n",
                    "*STATIC\n*BOUNDARY\n11, 3, 3, -0.01\n"));
  for (char const* column : {"U3@A", "U3@B", "U3@REF"}) EXPECT_NEAR(solution.last(column), -0.01, 1e-12) << column;
}

TEST(Equation, PairsUnsortedSetsInTheOrderGiven) {
  Solution const solution =
      solve(replaced(springs("2\nB, 3, 1., BACK, 3, -1.\n", "*STATIC\n*BOUNDARY\nA, 3\n9, 3, 3, -0.01\n"), "*EQUATION",
                     "*NSET, NSET=BACK, UNSORTED\n14, 13, 10, 9\n*EQUATION"));
  EXPECT_EQ(solution.last("U3@16"), -0.01);
  EXPECT_EQ(solution.last("U3@11"), 0);
}

TEST(Equation, ThatCannotHoldIsRefused) {
  EXPECT_THAT([] { solve(springs(kPlate, "*STATIC\n*BOUNDARY\n9, 3, 3, -0.01\n10, 3, 3, -0.02\n")); },
              testing::ThrowsMessage<InputError>(HasSubstr("contradicts the boundary conditions")));
  EXPECT_THAT([] { solve("*NODE\n101, 0, 0, 9\n" + springs("3\n9, 3, 1., 100, 3, -1., 101, 3, -1.\n", kFineSteps)); },
              testing::ThrowsMessage<InputError>(HasSubstr("has no mass")));
  EXPECT_THAT(refusal_of(springs("2\nZ1, 3, 1., A, 3, -1.\n", "*STATIC\n")),
              HasSubstr("\"A\" has 4 nodes and the first term has 8"));
  EXPECT_THAT(refusal_of(springs("3\nB, 3, 1., A, 3, -1.\n", "*STATIC\n")),
              HasSubstr("3 terms are announced and 2 follow"));
  EXPECT_THAT(refusal_of(springs(kPlate, "*STATIC\n*CLOAD\nREF, 1, 5\n")),
              HasSubstr("degree of freedom 1 of node 100, so the load would be lost"));
  EXPECT_THAT(refusal_of(springs("2\nB, 5, 1., A, 3, -1.\n", "*STATIC\n")), HasSubstr("the degree of freedom is 5"));
}

/// An upper block on a lower one, each 6 by 6 by 3, with meshes that do not match.
std::string stack(int upper_cells, std::string const& upper_type, std::string const& tie, double gap = 0) {
  auto const part = [](char const* name, Grid grid, char const* surface) {
    grid.elements("BOTTOM", [](Point const& p) { return p[2] < 1; });
    return fmt::format(
        "*PART, NAME={}\n{}*SURFACE, NAME=JOINT\n{}\n*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL\n*END PART\n", name,
        grid.text(), surface);
  };
  return part("LOWER", {{0, 2, 6}, uniform(6, 2), uniform(3, 3)}, "TOP, S2") +
         part("UPPER",
              {upper_cells == 6 ? uniform(6, 6) : graded(0, 6, upper_cells, 0.7), uniform(6, upper_cells),
               uniform(3, 3), upper_type},
              "BOTTOM, S1") +
         fmt::format(
             "*ASSEMBLY, NAME=A\n*INSTANCE, NAME=L, PART=LOWER\n*END INSTANCE\n*INSTANCE, NAME=U, PART=UPPER\n0, 0, "
             "{}\n*END INSTANCE\n",
             3 + gap) +
         "*TIE, NAME=T" + tie + "\nU.JOINT, L.JOINT\n*END ASSEMBLY\n*MATERIAL, NAME=SOIL\n" + kSoil;
}

constexpr char const* kPressed =
    "*BOUNDARY\nL.Z0, 1, 3\nL.X0, 1\nU.X0, 1\n*STEP\n*STATIC\n*DLOAD\nU.TOP, P2, 10\n*NODE PRINT, NSET=U.Z1\nU3\n*END "
    "STEP\n";

void expect_uniform_pressure(Solution const& solution) {
  std::vector<double> const& stress = solution.fields.at(Variable::kS);
  for (std::size_t i = 0; i < stress.size(); ++i) ASSERT_NEAR(stress[i], i % 6 == 2 ? -10 : 0, 1e-5) << i;
}

TEST(Tie, SurfaceToSurfacePassesThePatchTestOnMeshesThatDoNotMatch) {
  ExactEquilibrium const exact;
  for (std::string const& type : element_types()) {
    SCOPED_TRACE(type);
    Solution const solution = solve(stack(5, type, "") + kPressed);
    expect_uniform_pressure(solution);
    EXPECT_THAT(solution.warnings, testing::IsEmpty());
  }
}

TEST(Tie, NodeToSurfacePassesItWhereOneMeshRefinesTheOther) {
  ExactEquilibrium const exact;
  expect_uniform_pressure(solve(stack(6, "C3D8R", ", TYPE=NODE TO SURFACE") + kPressed));
}

TEST(Tie, ClosesASmallGapWithoutStrainAndNamesNodesThatAreTooFar) {
  ExactEquilibrium const exact;
  Solution const solution = solve(stack(5, "C3D8", "", 0.1) + kPressed);
  expect_uniform_pressure(solution);
  EXPECT_NEAR(solution.last("U3@U.Z1"), -0.061, 1e-7);
  EXPECT_THAT(refusal_of(stack(5, "C3D8", "", 1) + kPressed),
              AllOf(HasSubstr("no node of U.JOINT is near L.JOINT"), HasSubstr("POSITION TOLERANCE")));
  EXPECT_EQ(refusal_of(stack(5, "C3D8", ", POSITION TOLERANCE=1.1", 1) + kPressed), "");
  EXPECT_THAT(try_to_solve(replaced(stack(6, "C3D8", ""), "PART=UPPER\n0,", "PART=UPPER\n1,") + kPressed).warnings,
              ElementsAre(HasSubstr("7 of the 49 nodes")));
}

TEST(Tie, KeepsMomentumAndEnergyInDynamics) {
  Solution const falling =
      solve(stack(5, "C3D8", "") + "*STEP\n*DYNAMIC, EXPLICIT\n, 1\n*DLOAD\n, GRAV, 10, 0, 0, -1\n*END STEP\n");
  std::vector<double> const& u = falling.fields.at(Variable::kU);
  for (std::size_t i = 0; i < u.size(); ++i) ASSERT_NEAR(u[i], i % 3 == 2 ? -5 : 0, 5e-6);

  // The end of a bar swings to 2 p L/E.
  Solution const struck =
      solve(stack(5, "C3D8", "") + replaced(replaced(kPressed, "*STATIC", "*DYNAMIC, EXPLICIT, SCALE FACTOR=0.5\n, 2"),
                                            "P2, 10", "P2, 1\n*OUTPUT, HISTORY, VARIABLE=PRESELECT"));
  EXPECT_NEAR(largest_magnitude(struck.history.at("U3@U.Z1")), 0.012, 0.1 * 0.012);
  EXPECT_LE(largest_magnitude(struck.history.at("ETOTAL")), 0.02 * largest_magnitude(struck.history.at("ALLWK")));
}

TEST(Tie, TakesHoldWithoutStrainWhenALiftIsAdded) {
  ExactEquilibrium const exact;
  Solution const solution =
      solve(stack(5, "C3D8R", "") +
            "*BOUNDARY\nL.Z0, 1, 3\n*STEP\n*STATIC\n*MODEL CHANGE, REMOVE\nU.ALL\n*DLOAD\n, GRAV, 5, 0, 0, -1\n" +
            "*NODE PRINT, NSET=U.Z0\nU3\n*NODE PRINT, NSET=L.Z1\nU3\n*END STEP\n*STEP\n*STATIC\n*MODEL CHANGE, "
            "ADD\nU.ALL\n*END STEP\n");
  EXPECT_NEAR(solution.last("U3@U.Z0"), -0.09, 1e-6);
  EXPECT_NEAR(solution.last("U3@L.Z1"), -0.045 - 0.09, 1e-6);
}

}  // namespace
}  // namespace highfill::test::constraints_test
