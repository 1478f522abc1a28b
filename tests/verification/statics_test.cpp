// Static problems with known answers, with default solver settings.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::statics_test {
namespace {

using testing::HasSubstr;

TEST(Lifts, EachLaterSettlesByTheWeightPlacedOnIt) {
  constexpr int kLifts = 6;
  constexpr double kHeight = 60, kWeight = 20;
  Grid grid({0, 2}, {0, 2}, uniform(kHeight, 4 * kLifts));
  std::string steps = "*STEP\n*STATIC\n*MODEL CHANGE, REMOVE\nALL\n*DLOAD\nALL, GRAV, 10, 0, 0, -1\n";
  for (int lift = 1; lift <= kLifts; ++lift) {
    grid.elements(fmt::format("L{}", lift), [=](Point const& p) { return std::ceil(p[2] / 10) == lift; });
    grid.nodes(fmt::format("L{}", lift), [=](Point const& p) { return p[2] == 10 * lift; });
    steps += fmt::format("*NODE PRINT, NSET=L{}\nU3\n", lift);
  }
  for (int lift = 1; lift <= kLifts; ++lift)
    steps += fmt::format("*END STEP\n*STEP\n*STATIC\n*MODEL CHANGE, ADD\nL{}\n", lift);
  Solution const solution = solve(grid.of("*DENSITY\n2\n*ELASTIC\n60000, 0.3\n") + kConfined + steps + "*END STEP\n");
  for (int lift = 1; lift < kLifts; ++lift) {
    std::string const column = fmt::format("U3@L{}", lift);
    double const z = 10.0 * lift, later = kWeight * z * (kHeight - z) / constrained_modulus(60000, 0.3);
    EXPECT_NEAR(solution.at_end_of(lift + 1, column) - solution.last(column), later, 1e-3 * later) << lift;
    EXPECT_TRUE(std::isnan(solution.at_end_of(lift, column))) << "it is not there yet";
  }
}

/// An unconfined block that yields at 100.
std::string loaded_block(std::string const& type, double pressure, std::string const& hardening = "100, 0\n") {
  return Grid(uniform(2, 3), uniform(2, 3), uniform(4, 6), type)
             .of("*ELASTIC\n50000, 0.3\n*DRUCKER PRAGER\n30, 1, 10\n*DRUCKER PRAGER HARDENING\n" + hardening) +
         kSymmetry +
         fmt::format(
             "*STEP\n*STATIC\n*DLOAD\nTOP, P2, {}\n*NODE PRINT, NSET=Z0\nRF3\n*NODE PRINT, NSET=Z1\nU3\n*END STEP\n",
             pressure);
}

TEST(Block, LoadedTo97PercentOfYieldHasNoPlasticStrainAtAll) {
  for (std::string const& type : element_types()) {
    Solution const solution = solve(loaded_block(type, 97));
    EXPECT_EQ(largest_magnitude(solution.fields.at(Variable::kPEEQ)), 0) << type;
    EXPECT_NEAR(solution.last("U3@Z1"), -97.0 * 4 / 50000, 1e-3 * 97 * 4 / 50000) << type;
  }
}

TEST(Block, LoadedPastYieldCollapsesAndSaysWhatItCarried) {
  for (std::string const& type : element_types()) {
    for (double const pressure : {103.0, 2000.0}) {
      Solution const solution = try_to_solve(loaded_block(type, pressure));
      EXPECT_THAT(solution.failure, testing::AllOf(HasSubstr("collapse"), HasSubstr("% of the step's load was carried"),
                                                   HasSubstr("moving most at node")));
      EXPECT_NEAR(solution.steps.back().load_fraction * pressure, 100, 1) << type;
      EXPECT_NEAR(solution.last("RF3@Z0") / 4, 100, 1) << "the last row is the last equilibrium";
      EXPECT_EQ(solution.frame_times.back(), solution.last("total_time"));
    }
  }
}

TEST(Block, APlateauBeforeHardeningIsNotTakenForCollapse) {
  Solution const solution = solve(loaded_block("C3D8R", 150, "100, 0\n100, 0.03\n200, 0.05\n"));
  double const shortening = 4 * (150.0 / 50000 + 0.04);
  EXPECT_NEAR(solution.last("U3@Z1"), -shortening, 1e-3 * shortening);
}

TEST(Cap, IsotropicCompressionFollowsTheTableInAnyNumberOfIncrements) {
  std::vector<double> const pressures{0.01, 50, 200, 600, 1500}, compactions{0, 0.01, 0.025, 0.045, 0.07};
  for (int const increments : {10, 100, 10000}) {
    std::string deck = unit_cube().of("*ELASTIC\n90000, 0.25\n*CAP PLASTICITY\n10, 45, 0.4, 0, 0, 1\n*CAP HARDENING\n");
    for (std::size_t i = 0; i < pressures.size(); ++i) deck += fmt::format("{}, {}\n", pressures[i], compactions[i]);
    Solution const solution =
        solve(deck + kSymmetry + fmt::format("*STEP\n*STATIC, DIRECT\n{}, 1\n", 1.0 / increments) +
              "*DLOAD\nALL, P2, 1000\nALL, P4, 1000\nALL, P5, 1000\n*NODE PRINT, NSET=Z1\nU3\n*EL PRINT, "
              "ELSET=ALL\nPEEQ\n*END STEP\n");
    EXPECT_EQ(solution.steps[0].increments, increments);
    for (std::size_t row = 1; row < solution.history.at("step").size(); ++row) {
      double const p = 1000 * solution.history.at("step_time")[row];
      std::size_t const i = std::upper_bound(pressures.begin(), pressures.end(), p) - pressures.begin();
      double const strain =
          p / 60000 + compactions[i - 1] +
          (compactions[i] - compactions[i - 1]) * (p - pressures[i - 1]) / (pressures[i] - pressures[i - 1]);
      ASSERT_NEAR(-3 * solution.history.at("U3@Z1")[row], strain, 0.005 * strain)
          << increments << " increments, p = " << p;
      ASSERT_NEAR(solution.history.at("PEEQ@ALL")[row], p, 0.005 * p);
    }
  }
}

TEST(InitialStress, GivesTheSameResponseAsTheSameStressReachedByLoading) {
  for (char const* law : {"*CAP PLASTICITY\n10, 45, 0.5, 0, 0.02, 0.9\n*CAP HARDENING\n20, 0\n200, 0.02\n1000, 0.05\n",
                          "*DRUCKER PRAGER\n35, 0.9, 10\n*DRUCKER PRAGER HARDENING\n20, 0\n100, 0.05\n"}) {
    std::string const model = unit_cube().of(std::string("*ELASTIC\n40000, 0.3\n") + law) + kSymmetry;
    std::string const steps =
        "*STEP\n*STATIC\n*DLOAD\nALL, P4, 120\nALL, P5, 120\nALL, P2, 200\n*OUTPUT, HISTORY, NUMBER "
        "INTERVAL=20\n*ELEMENT OUTPUT, ELSET=ALL\nS33, PEEQ\n"
        "*NODE OUTPUT, NSET=X1\nU1\n*END STEP\n*STEP\n*STATIC\n*BOUNDARY, TYPE=VELOCITY\nZ1, 3, 3, -0.05\n*END STEP\n";
    Solution const loaded = solve(model + steps),
                   given = solve(
                       fmt::format("{}*INITIAL CONDITIONS, TYPE=STRESS\nALL, -120, -120, -200\n{}", model, steps));
    for (double const time : {1.1, 1.25, 1.5, 2.0}) {
      for (char const* column : {"S33@ALL", "PEEQ@ALL"}) {
        EXPECT_NEAR(given.at_time(time, column), loaded.at_time(time, column), 1e-3 * std::abs(loaded.last(column)))
            << law << column;
      }
      double const bulge = loaded.at_time(time, "U1@X1") - loaded.at_end_of(1, "U1@X1");
      EXPECT_NEAR(given.at_time(time, "U1@X1"), bulge, 1e-3 * std::abs(given.last("U1@X1"))) << law;
    }
  }
}

/// Half of a smooth strip of width 2 on weightless soil with c = 1, matched to Mohr-Coulomb in plane strain. So many
/// elements lie under it.
std::string strip(double phi_degrees, bool associated, std::string const& loading, int count = 12) {
  double const phi = phi_degrees * M_PI / 180, k = associated ? std::sqrt(1 + squared(std::sin(phi)) / 3) : 1;
  double const beta = std::atan(std::sqrt(3.0) * std::sin(phi) / k) * 180 / M_PI;
  Grid grid(joined(graded(1, 0, count, 0.02), graded(1, 10, 2 * count, 0.02)), {0, 1}, graded(0, -6, 2 * count, 0.02));
  grid.nodes("FOOTING", [](Point const& p) { return p[2] == 0 && p[0] <= 1; });
  grid.elements("FOOTING", [](Point const& p) { return p[2] > -0.02 && p[0] < 1; });
  return grid.of(fmt::format(
             "*ELASTIC\n2000, 0.3\n*DRUCKER PRAGER\n{}, 1, {}\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n{}, 0\n", beta,
             associated ? beta : 0, std::sqrt(3.0) * std::cos(phi) / k)) +
         "*BOUNDARY\nALL, 2\nX0, 1\nX1, 1\nZ0, 1, 3\n*STEP\n*STATIC\n" + loading +
         "*NODE PRINT, NSET=FOOTING\nRF3\n*END STEP\n";
}

TEST(Strip, CarriesPrandtlsLoadAndThenTheCurveIsFlat) {
  for (auto const& [phi, factor, push] : {std::tuple(0.0, 5.142, 0.05), std::tuple(20.0, 14.835, 0.1)}) {
    Solution const solution =
        solve(strip(phi, true, fmt::format("*BOUNDARY\nFOOTING, 3, 3, {}\n", -push)) +
              fmt::format("*STEP\n*STATIC\n*BOUNDARY\nFOOTING, 3, 3, {}\n*END STEP\n", -4 * push));
    EXPECT_NEAR(-solution.at_end_of(1, "RF3@FOOTING"), factor, 0.03 * factor);
    EXPECT_NEAR(solution.last("RF3@FOOTING"), solution.at_end_of(1, "RF3@FOOTING"), 0.003 * factor)
        << "hourglass control must not carry load";
  }
}

// Small enough to be run again with the GPU's kernels, with breaks and on ranks.
TEST(CoarseStrip, CarriesPrandtlsLoad) {
  for (auto const& [phi, factor, push] : {std::tuple(0.0, 5.142, 0.05), std::tuple(20.0, 14.835, 0.1)}) {
    Solution const solution = solve(strip(phi, true, fmt::format("*BOUNDARY\nFOOTING, 3, 3, {}\n", -push), 8));
    EXPECT_NEAR(-solution.last("RF3@FOOTING"), factor, 0.03 * factor);
  }
}

// At the limit the reaction stops changing, so nothing shows that loosely solved increments have drifted.
TEST(CoarseStrip, CarriesTheSameLoadInHundredsOfIncrements) {
  std::string const deck = strip(20, true, "*BOUNDARY\nFOOTING, 3, 3, -0.1\n", 4);
  double const many = solve(replaced(deck, "*STATIC\n", "*STATIC, DIRECT\n0.005, 1\n")).last("RF3@FOOTING");
  EXPECT_NEAR(many / solve(deck).last("RF3@FOOTING"), 1, Accuracy::kUsual);
}

TEST(Strip, CollapsesUnderPressureAtPrandtlsLoad) {
  Solution const solution = try_to_solve(strip(0, true, "*DLOAD\nFOOTING, P2, 8\n"));
  EXPECT_THAT(solution.failure, HasSubstr("collapse"));
  EXPECT_NEAR(8 * solution.steps[0].load_fraction, 5.142, 0.03 * 5.142);
}

// The limit lies between Prandtl's and that for Davis's reduced strength, tan(phi*) = sin(phi) and c* = c cos(phi).
TEST(Strip, ReachesEquilibriumWithoutDilation) {
  Solution const solution = solve(strip(40, false, "*BOUNDARY\nFOOTING, 3, 3, -0.4\n"));
  EXPECT_GT(solution.steps[0].stalls, 0);
  EXPECT_LE(solution.steps[0].residual, 1e-3);
  EXPECT_THAT(-solution.last("RF3@FOOTING"), testing::AllOf(testing::Gt(28.9), testing::Lt(75.3)));
}

TEST(Relaxation, ASmallLoadOnALargeWeightIsStillResolved) {
  Solution const solution = solve(Grid({0, 1}, {0, 1}, uniform(100, 50)).of("*ELASTIC\n50000, 0\n") + kConfined +
                                  "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 100, -2000, 0, "
                                  "0.5\n*STEP\n*GEOSTATIC\n*DLOAD\nALL, BZ, -20\n*END STEP\n"
                                  "*STEP\n*STATIC\n*DLOAD\nTOP, P2, 0.001\n*NODE PRINT, NSET=Z1\nU3\n*END STEP\n");
  EXPECT_NEAR(solution.last("U3@Z1"), -2e-6, 2e-9);
}

TEST(Relaxation, ALoadBelowTheLastStepsToleranceIsNotLost) {
  Solution const solution = solve(Grid({0, 1}, {0, 1}, uniform(100, 10)).of("*ELASTIC\n50000, 0\n") + kConfined +
                                  "*STEP\n*GEOSTATIC, UTOL\n*DLOAD\nALL, BZ, -20\n*END STEP\n"
                                  "*STEP\n*STATIC\n*DLOAD\nTOP, P2, 0.005\n*NODE PRINT, NSET=Z1\nU3\n*END STEP\n");
  EXPECT_NEAR(solution.last("U3@Z1"), -1e-5, 1e-8);
}

TEST(Relaxation, RestatingTheSameLoadOnYieldedSoilTakesOneIncrement) {
  std::string const step = "*STEP\n*STATIC\n*DLOAD, OP=NEW\nFOOTING, P2, 4\n*END STEP\n";
  Solution const solution = solve(strip(0, true, "*DLOAD\nFOOTING, P2, 4\n") + step + step + step + step);
  EXPECT_EQ(solution.steps.back().increments, 1);
  EXPECT_EQ(solution.steps.back().cutbacks, 0);
}

TEST(Relaxation, StiffnessContrastAndThinLayersNeedNoTuning) {
  Grid grid({0, 5}, {0, 5}, joined(uniform(10, 10), uniform(0.1, 5, 10)));
  grid.elements("SLAB", [](Point const& p) { return p[2] > 10; }).elements("CLAY", [](Point const& p) {
    return p[2] < 10;
  });
  Solution const solution =
      solve(grid.text() + "*MATERIAL, NAME=SLAB\n*ELASTIC\n3e7, 0\n*MATERIAL, NAME=CLAY\n*ELASTIC\n5000, 0\n" +
            "*SOLID SECTION, ELSET=SLAB, MATERIAL=SLAB\n*SOLID SECTION, ELSET=CLAY, MATERIAL=CLAY\n" + kConfined +
            "*STEP\n*STATIC\n*DLOAD\nTOP, P2, 50\n*NODE PRINT, NSET=Z1\nU3\n*END STEP\n");
  EXPECT_NEAR(solution.last("U3@Z1"), -0.1, 1e-4);
}

TEST(Relaxation, APartThatNothingHoldsIsNamed) {
  std::string const deck =
      unit_cube().of("*ELASTIC\n1000, 0.3\n") + "*BOUNDARY\nZ0, 3\n*STEP\n*STATIC\n*CLOAD\nZ1, 1, 1\n*END STEP\n";
  EXPECT_THAT(try_to_solve(deck).failure,
              testing::AllOf(HasSubstr("nothing holds the part with node 1"), HasSubstr("along x")));
  EXPECT_THAT(try_to_solve(replaced(deck, "Z0, 3", "1, 1, 3\n3, 1, 3")).failure, HasSubstr("turns it about y"));
}

TEST(Relaxation, AHingedPartIsReportedAsAFailure) {
  Grid grid(uniform(2, 2), {0, 1}, uniform(2, 2));
  std::string const deck =
      grid.of("*ELASTIC\n1000, 0.3\n") +
      "*BOUNDARY\nZ0, 1, 3\n*STEP\n*STATIC\n*MODEL CHANGE, REMOVE\n2, 3\n*DLOAD\nALL, BZ, -1\n*END STEP\n";
  EXPECT_THAT(try_to_solve(replaced(deck, "C3D8R", "C3D8")).failure,
              HasSubstr("0.0 % of the step's load was carried, and beyond that a part moves freely"));
}

TEST(FiniteStrain, ConfinedCompressionIsLogarithmic) {
  Solution const solution =
      solve(Grid({0, 1}, {0, 1}, uniform(4, 4)).of("*ELASTIC\n1000, 0.3\n") + kConfined +
            "*STEP, NLGEOM\n*STATIC\n*BOUNDARY\nZ1, 3, 3, -2\n*NODE PRINT, NSET=Z1\nRF3\n*END STEP\n");
  double const stress = constrained_modulus(1000, 0.3) * std::log(0.5);
  EXPECT_NEAR(solution.last("RF3@Z1"), stress, 0.002 * -stress);
}

// Dienes (1979), for the Jaumann rate.
TEST(FiniteStrain, SimpleShearFollowsTheJaumannSolution) {
  Solution const solution =
      solve(unit_cube().of("*ELASTIC\n2600, 0.3\n") + "*BOUNDARY\nALL, 2, 3\nY0, 1\n" +
            "*STEP, NLGEOM\n*STATIC\n*BOUNDARY\nY1, 1, 1, 1\n*EL PRINT, ELSET=ALL\nS\n*END STEP\n");
  EXPECT_NEAR(solution.last("S12@ALL"), 1000 * std::sin(1.0), 10);
  EXPECT_NEAR(solution.last("S11@ALL"), 1000 * (1 - std::cos(1.0)), 10);
}

}  // namespace
}  // namespace highfill::test::statics_test
