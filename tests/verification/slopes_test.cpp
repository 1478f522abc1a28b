// Safety factors by strength reduction.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "host/solver/statics/factor_search.hpp"
#include "host/support/text.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::slopes_test {
namespace {

using testing::HasSubstr;

constexpr char const* kElastic = "*DENSITY\n2\n*ELASTIC\n100000, 0.3\n";
constexpr char const* kReduce = "*STEP\n*STRENGTH REDUCTION\n*END STEP\n";

double safety_factor(std::string const& deck) {
  Solution const solution = solve(deck);
  EXPECT_THAT(solution.warnings, testing::Each(HasSubstr("creeps only in")));
  return solution.steps.back().safety_factor;
}

/// Of a slope 10 high on a firm base, whose crest is as wide as given, in so many elements across and up.
double factor_of_slope(double crest, double base, int across, int up, char const* angles, double cohesion) {
  auto const taper = [=](Point const& p) { return Point{p[0] * (1 - p[1] / 10 * (1 - crest / base)), p[1], 0}; };
  return safety_factor(
      Grid(uniform(base, across), uniform(10, up), {0}, "CPE8R", taper)
          .of(fmt::format("{}*MOHR COULOMB\n{}\n*MOHR COULOMB HARDENING\n{}, 0\n", kElastic, angles, cohesion)) +
      "*BOUNDARY\nX0, 1\nY0, 1, 2\n*STEP\n*STRENGTH REDUCTION\n*DLOAD\nALL, GRAV, 10, 0, -1\n*END STEP\n");
}

// Griffiths and Lane (1999), example 1.
TEST(Slope, OfOneInTwoOnAFirmBaseHasBishopsFactor) {
  EXPECT_NEAR(factor_of_slope(12, 32, 20, 10, "20, 0", 10), 1.38, 0.03 * 1.38);
}

// Dawson, Roth and Drescher (1999). The slip passes through the toe.
TEST(Slope, At45DegreesIsJustAtItsLimit) { EXPECT_NEAR(factor_of_slope(10, 20, 16, 12, "20, 20", 12.38), 1, 0.04); }

// The same two, small enough to be run again with the GPU's kernels, with breaks and on ranks.
TEST(CoarseSlope, OfOneInTwo) { EXPECT_NEAR(factor_of_slope(12, 32, 8, 5, "20, 0", 10), 1.38, 0.03 * 1.38); }
TEST(CoarseSlope, At45Degrees) { EXPECT_NEAR(factor_of_slope(10, 20, 8, 6, "20, 20", 12.38), 1, 0.04); }

/// A cube in triaxial compression, at p = 200 and q = 150.
std::string triaxial(std::string const& material) {
  return unit_cube().of(material) + kSymmetry +
         "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -150, -150, -300\n*INITIAL CONDITIONS, TYPE=RATIO\nALL, 0.7\n"
         "*STEP\n*GEOSTATIC\n*DLOAD\nALL, P2, 300\nALL, P4, 150\nALL, P5, 150\n*EL PRINT, ELSET=ALL\nS, PEEQ\n*NODE "
         "PRINT, NSET=Z1\nU3\n*NODE PRINT, NSET=Z0\nRF3\n*END STEP\n";
}

TEST(StrengthReduction, FindsTheFactorOfEachLawInTriaxialCompression) {
  double const tan40 = std::tan(40 * M_PI / 180), mobilised = std::tan(std::asin(1.0 / 3));
  auto const critical = [=](double m) { return std::tan(std::asin(3 * m / (6 + m))) / mobilised; };
  // (300 - 150)/2 = c cos(phi) + (300 + 150)/2 sin(phi), with c = 20 and phi = 30 divided by the factor.
  double const coulomb = std::sqrt(squared(20 + 225 * std::tan(M_PI / 6)) - squared(75 * std::tan(M_PI / 6))) / 75;
  std::string const elastic = kElastic,
                    cone = elastic + "*DRUCKER PRAGER\n40, 1, 10\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n30, 0\n";
  double const y = 60, reach = (20 + y / 3) * tan40, l0 = (y * y - reach * reach) / (2 * reach);
  for (auto const& [material, factor] : std::initializer_list<std::pair<std::string, double>>{
           {elastic + "*MOHR COULOMB\n30, 30\n*MOHR COULOMB HARDENING\n20, 0\n", coulomb},
           {elastic + "*MOHR COULOMB, DEPENDENCIES=1\n30, 0, , 0\n10, 0, , 1\n*MOHR COULOMB HARDENING\n20, 0\n*INITIAL "
                      "CONDITIONS, TYPE=FIELD\nALL, 0\n",
            coulomb},
           {cone, (30 + 200 * tan40) / 150},
           {elastic + "*PLASTIC\n200, 0\n240, 0.01\n", 240.0 / 150},
           {elastic + "*DRUCKER PRAGER\n40, 1, 10\n*DRUCKER PRAGER HARDENING\n60, 0\n*DRUCKER PRAGER CREEP, "
                      "LAW=TIME\n1e-9, 1, 0\n",
            (60 + 180 * tan40) / 150},
           {elastic + "*DRUCKER PRAGER, SHEAR CRITERION=HYPERBOLIC\n40, 20, , 10\n*DRUCKER PRAGER HARDENING\n60, 0\n",
            std::sqrt(squared(l0 + 220 * tan40) - l0 * l0) / 150},
           {elastic +
                "*DRUCKER PRAGER, SHEAR CRITERION=EXPONENT FORM\n0.1, 1.5, , 10\n*DRUCKER PRAGER HARDENING\n60, 0\n",
            std::pow(std::pow(y, 1.5) + 1800, 2.0 / 3) / 150},
           {elastic + "*CAP PLASTICITY\n30, 40, 0.5, 0, 0, 1\n*CAP HARDENING\n400, 0\n4000, 0.1\n",
            (30 + 200 * tan40) / 150},
           {"*POROUS ELASTIC\n0.02, 0.3\n*CLAY PLASTICITY\n0.1, 1.1, 200\n", critical(1.1)},
           {"*UH PLASTICITY\n1.25, 0.135, 0.04, 0.3, 1.973, 0.934, 0.4, 1.8\n0.0018, 1, 1\n", critical(1.25)}}) {
    EXPECT_THAT(safety_factor(triaxial(material) + kReduce),
                testing::AllOf(testing::Le(1.0002 * factor), testing::Ge(factor / 1.0052)))
        << material;
  }
}

TEST(StrengthReduction, TakesNewLoadsBelowAFactorOfOneAndLeavesLaterStepsAsTheyWere) {
  std::string const start = triaxial(std::string(kElastic) +
                                     "*CAP PLASTICITY\n30, 45, 0.5, 0, 0, 1\n*CAP HARDENING\n400, 0\n4000, 0.1\n*CAP "
                                     "CREEP, MECHANISM=CONSOLIDATION, LAW=TIME\n1e-6, 1, -0.5\n");
  std::string const later = "*STEP\n*VISCO\n, 100\n*DLOAD\nALL, P2, 380\n*END STEP\n";
  Solution const plain = solve(start + later),
                 aside = solve(start +
                               "*STEP\n*STRENGTH REDUCTION, TOLERANCE=0.002\n*DLOAD\nALL, P2, 750\nALL, P4, "
                               "150\n*BOUNDARY, OP=NEW\nX0, 1\nY0, 2\nZ0, 3\n*END STEP\n" +
                               later);
  EXPECT_NEAR(aside.steps[1].safety_factor, 380.0 / 600 / 1.001, 0.0011 * 380 / 600);
  EXPECT_LT(aside.steps[1].force_evaluations, 30000);
  EXPECT_LT(aside.fields.at(Variable::kU)[23], -1e-4);
  EXPECT_EQ(aside.frame_times.size(), plain.frame_times.size() + 1);
  for (auto const& [name, values] : plain.history) {
    if (starts_with(name, "step")) continue;
    EXPECT_NEAR(aside.at_end_of(2, name), plain.at_end_of(1, name), 1e-9) << name;
    EXPECT_EQ(aside.last(name), values.back()) << name;
  }
}

TEST(StrengthReduction, LeavesTheMotionBetweenTwoDynamicStepsAsItWas) {
  std::string const swing =
      "*STEP, NLGEOM=NO\n*DYNAMIC, EXPLICIT\n, 0.01\n*DLOAD\nALL, P2, 30\n*NODE PRINT, NSET=Z1\nU3, V3\n*END STEP\n";
  // A static step in both, so that they have one hourglass control.
  std::string const start =
      unit_cube().of(std::string(kElastic) + "*PLASTIC\n90, 0\n") + kSymmetry + "*STEP\n*STATIC\n*END STEP\n" + swing;
  std::string const later = replaced(swing, ", NLGEOM=NO", "");
  Solution const plain = solve(start + later), aside = solve(start + kReduce + later);
  EXPECT_NEAR(aside.steps[2].safety_factor, 3, 0.015);
  for (char const* name : {"U3@Z1", "V3@Z1"}) EXPECT_EQ(aside.last(name), plain.last(name)) << name;
}

TEST(StrengthReduction, WeakensOnlyItsSetAndSaysWhenNothingFails) {
  std::string const column =
      Grid({0, 1}, {0, 1}, {0, 1, 2}, "C3D8").of(std::string(kElastic) + "*PLASTIC\n90, 0\n") + kSymmetry;
  std::string const step =
      "*STEP\n*STRENGTH REDUCTION{}\n*DLOAD\nTOP, P2, 30\n*CLOAD\n5, 3, -5\n6, 3, -5\n7, 3, -5\n8, 3, -5\n*END STEP\n";
  double const whole = safety_factor(column + replaced(step, "{}", "")),
               top = safety_factor(column + replaced(step, "{}", ", ELSET=TOP"));
  EXPECT_THAT(whole, testing::AllOf(testing::Ge(1.8 / 1.005), testing::Lt(3)));
  EXPECT_GE(top, 3 / 1.005);
  Solution const confined = solve(replaced(column, kSymmetry, kConfined) + replaced(step, "{}", ""));
  EXPECT_EQ(confined.steps[0].safety_factor, 100);
  EXPECT_THAT(confined.warnings, testing::Contains(HasSubstr("above the 100")));
  EXPECT_THAT(refusal_of(unit_cube().of(kElastic) + kReduce), HasSubstr("all elastic"));
  EXPECT_THAT(refusal_of(column + replaced(step, "{}", "\n*MODEL CHANGE, REMOVE\nTOP")),
              HasSubstr("give it a step before that"));
}

using Verdict = FactorSearch::Verdict;

// Trials near the limit may be given up although they would have converged.
TEST(FactorSearchProperty, EndsWithinItsToleranceBelowTheLimitHoweverSoonTrialsAreGivenUp) {
  std::mt19937 random(4);
  for (int round = 0; round < 1000; ++round) {
    double const limit = std::exp(std::uniform_real_distribution(-4.0, 4.0)(random)),
                 tolerance = 0.001 * (1 + round % 20), timid = 1 - 0.01 * (round % 7);
    FactorSearch search(tolerance);
    auto const verdict = [&] {
      return search.trial() < (search.last_chance() ? limit : timid * limit) ? Verdict::kStands : Verdict::kFalls;
    };
    for (int trials = 0; search.go_on(verdict()); ++trials) ASSERT_LT(trials, 250);
    ASSERT_LT(search.stood(), limit);
    ASSERT_GE(search.stood() * (1 + tolerance), limit);
  }
}

// A rough trial may stand a little past the limit, and any trial near the limit may end undecided.
TEST(FactorSearchProperty, NeverEndsAboveTheLimitHoweverWrongTheRoughTrialsAre) {
  std::mt19937 random(5);
  for (int round = 0; round < 1000; ++round) {
    double const limit = std::exp(std::uniform_real_distribution(-4.0, 4.0)(random)),
                 tolerance = 0.001 * (1 + round % 20), rough_limit = limit * (0.94 + 0.02 * (round % 7));
    FactorSearch search(tolerance);
    search.begin_roughly();
    auto const verdict = [&] {
      if (search.may_pass() && std::abs(search.trial() / limit - 1) < 0.01 && random() % 2 == 0)
        return Verdict::kUndecided;
      bool const is_rough = search.kind() == FactorSearch::Trial::kRough;
      return search.trial() < (is_rough ? rough_limit : limit) ? Verdict::kStands : Verdict::kFalls;
    };
    for (int trials = 0; search.go_on(verdict()); ++trials) ASSERT_LT(trials, 250);
    ASSERT_LT(search.stood(), limit);
    ASSERT_GE(search.stood() * squared(1 + tolerance), limit);
  }
}

}  // namespace
}  // namespace highfill::test::slopes_test
