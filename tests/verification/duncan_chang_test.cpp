// Duncan-Chang, against its closed forms and against an integration of its equations in very small steps.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "host/deck/materials/material_file.hpp"
#include "host/point/conditions.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::duncan_chang_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr double kPa = 101.325;
constexpr char const* kFirstLine = "1075, 0.33, 0.77, 0, 46.9, 6.5, 2150, 101.325\n";
std::string rockfill() { return std::string("*DUNCAN CHANG\n") + kFirstLine + "550, 0.25\n"; }
std::string rockfill_by_poisson() { return std::string("*DUNCAN CHANG, TYPE=E-NU\n") + kFirstLine + "0.35, 0.1, 4\n"; }

// At s3 = 500.
constexpr double kInitial = 184460, kBulk = 83060, kStrength = 2069.6;
double hyperbola(double strain) { return std::min(kStrength, strain / (1 / kInitial + 0.77 * strain / kStrength)); }

std::string step(int increments, std::string const& options) {
  return fmt::format("*STEP, NLGEOM=NO\n*STATIC, DIRECT\n{}, 1\n{}*EL PRINT, ELSET=ALL\nS, E, MISES, PEEQ\n*END STEP\n",
                     1.0 / increments, options);
}

std::string triaxial(std::string const& material, double confinement = 500, double axial = 500) {
  return unit_cube().of(material) + kSymmetry +
         fmt::format(
             "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -{0}, -{0}, -{1}\n*STEP\n*GEOSTATIC\n*DLOAD\nALL, P2, {1}\nALL, "
             "P4, {0}\nALL, P5, {0}\n*END STEP\n",
             confinement, axial);
}

std::string pressed_to(double strain) { return fmt::format("*BOUNDARY\nZ1, 3, 3, {}\n", -strain); }
double volume_strain(Solution const& s) { return -(s.last("E11@ALL") + s.last("E22@ALL") + s.last("E33@ALL")); }

class DuncanChangIn : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Increments, DuncanChangIn, testing::Values(10, 1000));

TEST_P(DuncanChangIn, ADrainedTestFollowsTheHyperbolaAndThenFails) {
  for (double const strain : {0.005, 0.02, 0.04, 0.08}) {
    Solution const solution = solve(triaxial(rockfill()) + step(GetParam(), pressed_to(strain)));
    double const q = hyperbola(strain);
    EXPECT_NEAR(solution.last("MISES@ALL"), q, 0.005 * q) << strain;
    EXPECT_NEAR(volume_strain(solution), q / (3 * kBulk), 0.005 * q / (3 * kBulk)) << strain;
    EXPECT_EQ(solution.last("PEEQ@ALL") > 0, strain > 0.05);
  }
}

// The modulus grows tenfold in the first quarter of the unloading. Ten fixed increments cannot follow that: they
// recover 6 % too much.
TEST(DuncanChang, UnloadingBlendsToItsModulusAndReloadingRetracesIt) {
  for (std::string const procedure : {"*STATIC\n", "*STATIC\n0.1, 1, , 0.1\n", "*STATIC, DIRECT\n0.01, 1\n"}) {
    auto const to = [&](double load) {
      return fmt::format("*STEP\n{}*DLOAD\nALL, P2, {}\n*EL PRINT, ELSET=ALL\nE\n*END STEP\n", procedure, load);
    };
    Solution const solution = solve(triaxial(rockfill()) + to(2000) + to(500) + to(2000));
    EXPECT_NEAR(solution.at_end_of(3, "E33@ALL") - solution.at_end_of(2, "E33@ALL"), 0.005605, 0.005 * 0.005605)
        << procedure;
    EXPECT_NEAR(solution.at_end_of(3, "E33@ALL") - solution.at_end_of(4, "E33@ALL"), 0.005605, 0.005 * 0.005605)
        << procedure;
  }
}

TEST_P(DuncanChangIn, AnOedometerHasTheIntegratedStrainAndSideStress) {
  Solution const solution = solve(replaced(triaxial(rockfill(), 50, 100), kSymmetry, kConfined) +
                                  step(GetParam(), "*DLOAD\nALL, P2, 2000\n"));
  EXPECT_NEAR(solution.last("E33@ALL"), -0.01535, 0.005 * 0.01535);
  EXPECT_NEAR(solution.last("S11@ALL"), -841.7, 0.005 * 841.7);
}

TEST_P(DuncanChangIn, ThePoissonFormHasItsVolumeStrain) {
  Solution const solution = solve(triaxial(rockfill_by_poisson()) + step(GetParam(), pressed_to(0.02)));
  EXPECT_NEAR(solution.last("MISES@ALL"), hyperbola(0.02), 0.005 * hyperbola(0.02));
  EXPECT_NEAR(volume_strain(solution), 0.007797, 0.005 * 0.007797);
}

TEST(DuncanChang, APointFollowsTheHyperbola) {
  PointPath const path =
      test_point(read_material_text("M", rockfill(), "m.inp", 2), "m.inp", {{-500, -500, -500}, 0, {}, {}, {}},
                 {parse_leg("duration=1, ds11=0, de22=-0.08, ds33=0")});
  ASSERT_EQ(path.failure, "");
  for (std::size_t i = 0; i < path.rows.size(); ++i)
    EXPECT_NEAR(path.column("q")[i], hyperbola(-path.column("e22")[i]), 0.001 * kStrength);
}

TEST(DuncanChang, TheMinimumConfinementSetsTheModulusOfAnUnconfinedSpecimen) {
  for (auto const& [parameter, least] : {std::pair("", 0.1 * kPa), std::pair(", MINIMUM CONFINEMENT=50", 50.0)}) {
    std::string const material =
        fmt::format("*DUNCAN CHANG{}\n400, 0.5, 0.8, 40, 0, 0, 800, {}\n300, 0.5\n", parameter, kPa);
    double const initial = 400 * kPa * std::sqrt(least / kPa), q = 0.002 / (1 / initial + 0.8 * 0.002 / 80);
    EXPECT_NEAR(solve(unit_cube().of(material) + kSymmetry + step(10, pressed_to(0.002))).last("MISES@ALL"), q,
                0.005 * q);
  }
}

// With n = m = 0 and Rf = 0 it is linear on first loading, and a column in N equal lifts has a closed form. The top of
// each lift settles only under the lifts above it, and under what its own weight adds.
TEST(DuncanChang, AColumnInLiftsStartsAtRestAndSettlesByItsModulus) {
  constexpr int kLifts = 4;
  constexpr double kThickness = 5, kWeight = 20;
  Grid grid({0, 1}, {0, 1}, uniform(kLifts * kThickness, kLifts));
  std::string steps;
  for (int i = 1; i < kLifts; ++i) {
    grid.elements(fmt::format("LIFT{}", i), [i](Point const& p) { return static_cast<int>(p[2] / kThickness) == i; });
    steps += fmt::format("*STEP\n*STATIC\n*MODEL CHANGE, ADD\nLIFT{}\n*END STEP\n", i);
  }
  grid.elements("FIRST", [](Point const& p) { return p[2] < kThickness; });
  grid.nodes("ON-FIRST", [](Point const& p) { return p[2] == kThickness; });
  auto const built = [&](std::string const& material) {
    return solve(grid.of("*DENSITY\n2\n" + material) + kConfined +
                 "*STEP\n*STATIC\n*MODEL CHANGE, REMOVE\nLIFT1, LIFT2, LIFT3\n*DLOAD\nALL, GRAV, 10, 0, 0, -1\n"
                 "*NODE PRINT, NSET=ON-FIRST\nU3\n*EL PRINT, ELSET=FIRST\nS\n*EL PRINT, ELSET=LIFT3\nS\n*END STEP\n" +
                 steps);
  };
  Solution const linear = built("*DUNCAN CHANG\n300, 0, 0, 0, 45, 0, 900, 100\n250, 0\n");  // nu = 0.3
  double const expected = (kLifts - 1) * kWeight * kThickness * kThickness / constrained_modulus(30000, 0.3);
  EXPECT_NEAR(linear.at_end_of(1, "U3@ON-FIRST") - linear.last("U3@ON-FIRST"), expected, 1e-3 * expected);
  EXPECT_NEAR(linear.last("S11@LIFT3") / linear.last("S33@LIFT3"), 0.3 / 0.7, 1e-3);

  // The real rockfill does what a point does between the same two vertical stresses.
  Solution const real = built(rockfill());
  double const side = real.at_end_of(1, "S11@FIRST");
  PointPath const path =
      test_point(read_material_text("M", rockfill(), "m.inp", 2), "m.inp", {{side, -50, side}, 0, {}, {}, {}},
                 {parse_leg("duration=1, de11=0, ds22=-300, de33=0")});
  double const strain = (real.last("U3@ON-FIRST") - real.at_end_of(1, "U3@ON-FIRST")) / kThickness;
  EXPECT_NEAR(strain, path.column("e22").back(), -0.005 * strain);
}

// The friction angle is that at s3 = 150, and the stress mobilises sin(phi) = 1/3.
TEST(DuncanChang, StrengthReductionActsOnItsCurvedEnvelope) {
  double const factor = tan_degrees(46.9 - 6.5 * std::log10(150 / kPa)) / std::tan(std::asin(1.0 / 3));
  for (std::string const& material : {rockfill(), rockfill_by_poisson()}) {
    double const found =
        solve(triaxial(material, 150, 300) + "*STEP\n*STRENGTH REDUCTION\n*END STEP\n").steps.back().safety_factor;
    EXPECT_THAT(found, testing::AllOf(testing::Le(1.0002 * factor), testing::Ge(factor / 1.0052)));
  }
}

// Griffiths and Lane (1999), example 1. The limit does not depend on the moduli.
TEST(Slope, OfDuncanChangSoilHasBishopsFactor) {
  auto const taper = [](Point const& p) { return Point{p[0] * (1 - p[1] / 10 * (1 - 12.0 / 32)), p[1], 0}; };
  Solution const solution =
      solve(Grid(uniform(32, 8), uniform(10, 5), {0}, "CPE8R", taper)
                .of("*DENSITY\n2\n*DUNCAN CHANG\n300, 0.4, 0.8, 10, 20, 0, 600, 100\n200, 0.3\n") +
            "*BOUNDARY\nX0, 1\nY0, 1, 2\n*STEP\n*STATIC\n*DLOAD\nALL, GRAV, 10, 0, -1\n*END STEP\n*STEP\n*STRENGTH "
            "REDUCTION\n*END STEP\n");
  EXPECT_NEAR(solution.steps.back().safety_factor, 1.38, 0.03 * 1.38);
}

TEST(DuncanChang, RunsInADynamicStepWithAWarning) {
  Solution const solution =
      solve(triaxial("*DENSITY\n0.002\n" + rockfill()) +
            "*AMPLITUDE, NAME=SMOOTH, DEFINITION=SMOOTH STEP\n0, 0, 1, 1\n*STEP, NLGEOM=NO\n*DYNAMIC, EXPLICIT\n, 1\n"
            "*BOUNDARY, AMPLITUDE=SMOOTH\nZ1, 3, 3, -0.02\n*EL PRINT, ELSET=ALL\nMISES\n*END STEP\n");
  EXPECT_NEAR(solution.last("MISES@ALL"), hyperbola(0.02), 0.005 * hyperbola(0.02));
  EXPECT_THAT(solution.warnings, Contains(HasSubstr("can create energy")));
}

TEST(DuncanChangDeck, RefusesConstantsThatMakeNoSense) {
  std::string const deck = triaxial(rockfill());
  for (auto const& [from, to, cause] : std::initializer_list<std::array<char const*, 3>>{
           {"0.77", "1", "Rf is 1"},
           {"2150", "215", "Kur is 215"},
           {", 101.325", "", "atmospheric pressure"},
           {"550, 0.25\n", "", "Kb"},
           {"46.9, 6.5", "70, 12", "friction angle at the minimum confinement is 82"},
           {"46.9, 6.5", "0, 0", "there is no friction"},
           {"*DUNCAN CHANG", "*DUNCAN CHANG, TYPE=E-NU", "for Kb use TYPE=E-B"},
           {"*DUNCAN CHANG", "*DUNCAN CHANG, MINIMUM CONFINEMENT=0", "MINIMUM CONFINEMENT"},
           {"*DUNCAN CHANG", "*ELASTIC\n1000, 0.3\n*DUNCAN CHANG", "has *ELASTIC too"}})
    EXPECT_THAT(refusal_of(replaced(deck, from, to)), HasSubstr(cause));
}

}  // namespace
}  // namespace highfill::test::duncan_chang_test
