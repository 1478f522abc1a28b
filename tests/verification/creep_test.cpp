// Creep and the UH model against closed forms, and the laboratory tests of Fang, Yao and Shu (2019).
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "host/deck/read_deck.hpp"
#include "tests/support/element_test.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::creep_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr double kThirtyYears = 262980;  // hours

/// A material of the case, without its first two lines.
std::string soil(std::string const& name) {
  std::string const text = read_file(source_path("cases/unified-hardening/" + name + ".inp"));
  return text.substr(text.find("*UH"));
}

TEST(UnifiedHardening, ThirtyYearsAtConstantStressFollowTheLogarithmInTensOfIncrements) {
  Solution const solution = try_to_solve(read_deck(source_path("cases/unified-hardening/thirty-years.inp")));
  ASSERT_EQ(solution.failure, "");
  std::vector<double> const &times = solution.history.at("total_time"), &voids = solution.history.at("VOIDR@SOIL");
  for (std::size_t i = 1; i < times.size(); ++i) {
    double const fall = 0.0046 * std::log1p(60 * times[i]);
    EXPECT_NEAR(voids[0] - voids[i], fall, 0.005 * fall) << times[i];
  }
  EXPECT_EQ(times.back(), kThirtyYears);
  EXPECT_THAT(solution.steps[0].increments, testing::AllOf(testing::Ge(10), testing::Lt(100)));
}

// Under a pressure p the law is de = -(kappa + (lambda - kappa) (M/Mf)^4) dp/p - beta exp(-xi/beta) dt/t0.
TEST(UnifiedHardening, CreepAfterARampedLoadNeedsNoGivenIncrements) {
  constexpr double kRamp = 2400, kStart = 2.1 - 0.2 * 4.605170186 - 0.03;  // hours; the void ratio at 100 kPa
  auto const rate = [](double time, double voids) {
    double const p = 100 + 200 * std::min(1.0, time / kRamp), xi = 2.1 - 0.2 * std::log(p) - voids;
    double const peak = 6 / (1 + std::sqrt(1 + 12 * (3 - 1.27) / squared(1.27) * std::exp(-xi / 0.16)));
    return -(0.04 + 0.16 * std::pow(1.27 / peak, 4)) * (time < kRamp ? 200 / kRamp / p : 0) -
           0.0046 * 60 * std::exp(-xi / 0.0046);
  };
  auto const integrate = [&rate](double voids, double from, double to) {
    constexpr int kParts = 200000;
    double const dt = (to - from) / kParts;
    for (int i = 0; i < kParts; ++i)
      voids += dt * rate(from + (i + 0.5) * dt, voids + dt / 2 * rate(from + i * dt, voids));
    return voids;
  };
  double const loaded = integrate(kStart, 0, kRamp), last = integrate(loaded, kRamp, kRamp + kThirtyYears);
  Solution const solution = solve(
      unit_cube().of(soil("clay")) + kSymmetry +
      fmt::format("*INITIAL CONDITIONS, TYPE=STRESS\nALL, -100, -100, -100\n*INITIAL CONDITIONS, TYPE=RATIO\nALL, {}\n"
                  "*STEP\n*GEOSTATIC\n*DLOAD\nALL, P2, 100\nALL, P4, 100\nALL, P5, 100\n*EL PRINT, "
                  "ELSET=ALL\nVOIDR\n*END STEP\n"
                  "*STEP, AMPLITUDE=RAMP\n*VISCO\n, {}\n*DLOAD\nALL, P2, 300\nALL, P4, 300\nALL, P5, 300\n*END STEP\n"
                  "*STEP\n*VISCO\n, {}\n*END STEP\n",
                  kStart, kRamp, kThirtyYears));
  EXPECT_NEAR((kStart - solution.at_end_of(2, "VOIDR@ALL")) / (kStart - loaded), 1, 0.01);
  EXPECT_NEAR((solution.at_end_of(2, "VOIDR@ALL") - solution.last("VOIDR@ALL")) / (loaded - last), 1, 0.01);
}

/// Returns the last q, once the element and the driver have agreed to 1 %.
double strength(std::string const& material, std::string const& kind, double pressure, double void_ratio, double strain,
                double per_cent) {
  SCOPED_TRACE(fmt::format("{} kPa at {} % an hour", pressure, per_cent));
  ElementTest test{soil(material),
                   {-pressure, -pressure, -pressure},
                   void_ratio,
                   legs_of({kind, {strain}, {}, 0, per_cent / 100}),
                   {}};
  for (int i = 0; i <= 25; ++i) test.times.push_back(test.legs[0].duration * i / 25);
  PointPath const point = test.at_a_point();
  expect_same_path(test.as_element("C3D8R", "*VISCO"), point, 0.01);
  return point.column("q")[kind == "drained" ? 6 : 25];
}

TEST(UnifiedHardening, DrainedSandIsStrongerWhenShearedFaster) {
  double slower = 0;
  for (double const rate : {0.1, 1.0, 10.0}) {
    double const q = strength("viscous-sand", "drained", 500, 0.833, 0.2, rate);
    EXPECT_GT(q, 1.01 * std::exchange(slower, q));
  }
}

TEST(UnifiedHardening, UndrainedClayGainsFourToFivePerCentForATenfoldRate) {
  double const slow = strength("clay", "undrained", 400, 0.9017, 0.15, 0.15),
               middle = strength("clay", "undrained", 400, 0.9017, 0.15, 1.5);
  EXPECT_NEAR(middle / slow, 1.045, 0.007);
  EXPECT_NEAR(strength("clay", "undrained", 400, 0.9017, 0.15, 15) / middle, 1.045, 0.007);
}

TEST(UnifiedHardening, UndrainedSandTendsToOneStateFromAnyPressure) {
  for (double const pressure : {100, 1000, 2000, 3000}) {
    double const slow = strength("sand", "undrained", pressure, 0.833, 0.3, 0.3),
                 fast = strength("sand", "undrained", pressure, 0.833, 0.3, 3);
    EXPECT_GT(fast, slow);
    EXPECT_NEAR(fast, 1418, 0.03 * 1418);  // the limit, which 30 % of strain has not quite reached
  }
}

// On the critical state line, p/p0 = 2^-((lambda - kappa)/lambda).
TEST(UnifiedHardening, WithoutItsAdditionsItIsModifiedCamClay) {
  ElementTest const test{"*UH PLASTICITY\n1.2, 0.2, 0.04, 0.3, 2, 2, 0, 0\n0, 1, 1\n",
                         {-200, -200, -200},
                         2 - 0.2 * std::log(200),
                         legs_of({"undrained", {0.4}, {}}),
                         {1}};
  EXPECT_NEAR(test.at_a_point().column("q")[0], 1.2 * 200 * std::pow(2, -0.8), 0.1);
}

std::string loaded_bar(std::string const& creep, std::string const& steps) {
  return unit_cube().of("*DENSITY\n1e-4\n*ELASTIC\n1e5, 0.3\n" + creep) + kSymmetry +
         "*STEP\n*STATIC\n, 100\n*DLOAD\nALL, P2, 50\n*NODE PRINT, NSET=Z1\nU3\n*EL PRINT, ELSET=ALL\nCEEQ, S33\n*END "
         "STEP\n" +
         steps;
}

constexpr char const* kHold = "*STEP\n*VISCO\n, 900\n*END STEP\n";

TEST(Creep, EachLawGivesItsCurveAtConstantStressAndNothingInAStaticStep) {
  double const scale = 2e-8 * 50 * 50 / 0.4;
  std::string const cone =
      "*DRUCKER PRAGER\n0, 1, 0\n*DRUCKER PRAGER HARDENING\n500, 0\n*DRUCKER PRAGER CREEP, LAW=SINGHM, TIME=CREEP\n";
  for (auto const& [law, strain] : std::vector<std::pair<std::string, double>>{
           {"*CREEP, LAW=TIME\n2e-8, 2, -0.6\n", scale * (std::pow(1000, 0.4) - std::pow(100, 0.4))},
           {"*CREEP, LAW=TIME, TIME=CREEP\n2e-8, 2, -0.6\n", scale * std::pow(900, 0.4)},
           {"*PLASTIC\n200, 0\n*CREEP\n2e-8, 2, -0.6\n", scale * std::pow(900, 0.4)},
           {"*CREEP, LAW=POWER LAW\n100, 2, -0.6, 1e-9\n", std::pow(1e-9 * 900, 0.4) / 4 / 0.4},
           {cone + "1e-5, 0.01, 0.5, 4\n", 1e-5 * std::exp(0.5) * 2 * std::sqrt(4 * 900.0)},
           {cone + "1e-5, 0.01, 1, 4\n", 1e-5 * std::exp(0.5) * 4 * (1 + std::log(900 / 4.0))}}) {
    Solution const solution = solve(loaded_bar(law, kHold));
    EXPECT_EQ(solution.at_end_of(1, "CEEQ@ALL"), 0) << law;
    EXPECT_NEAR(solution.last("CEEQ@ALL"), strain, 1e-3 * strain) << law;
    EXPECT_NEAR(solution.last("U3@Z1"), -5e-4 - strain, 1e-3 * strain) << law;
  }
}

// With n = 1 and m = 0, the stress relaxes as exp(-E A t).
// The cap hardly hardens, and has pa = 500. So the drive p - pa rises evenly from 0 to 100, and gives A 100 t/2.
TEST(Creep, ConsolidationFollowsARampInOneIncrementAndASuddenLoadToo) {
  std::string const start =
      unit_cube().of(
          "*ELASTIC\n1e5, 0.3\n*CAP PLASTICITY\n0.001, 45, 1, 0, 0, 1\n*CAP HARDENING\n1000, 0\n1000.001, 1\n"
          "*CAP CREEP, MECHANISM=CONSOLIDATION, LAW=TIME\n1e-6, 1, 0\n") +
      kSymmetry +
      "*STEP\n*STATIC\n*DLOAD\nALL, P2, 500\nALL, P4, 500\nALL, P5, 500\n*EL PRINT, ELSET=ALL\nCEEQ\n*END STEP\n";
  for (auto const& [amplitude, share] : {std::pair("RAMP", 0.5), {"STEP", 1.0}}) {
    Solution const solution =
        solve(start + fmt::format("*STEP, AMPLITUDE={}\n*VISCO\n10, 10, , 10\n*DLOAD\nALL, P2, 600\n"
                                  "ALL, P4, 600\nALL, P5, 600\n*END STEP\n",
                                  amplitude));
    EXPECT_NEAR(solution.last("CEEQ@ALL"), share * 1e-3, 5e-6 * share) << amplitude;
    EXPECT_LE(solution.steps[1].increments, 3) << amplitude;
  }
}

TEST(Creep, StressRelaxesInViscoAndDynamicSteps) {
  for (auto const& [procedure, time] : {std::pair("*VISCO", 1e4), {"*DYNAMIC, EXPLICIT", 0.5}}) {
    Solution const solution = solve(
        loaded_bar(fmt::format("*CREEP, LAW=TIME\n{}, 1, 0\n", 1e-5 / time),
                   fmt::format("*STEP, NLGEOM=NO\n{}\n, {}\n*BOUNDARY, FIXED\nZ1, 3\n*END STEP\n", procedure, time)));
    EXPECT_NEAR(solution.last("S33@ALL"), -50 * std::exp(-1), 0.5) << procedure;  // 1 % of the load
  }
}

TEST(Creep, AMaterialThatNeverGetsTheTimeIsWarnedOf) {
  EXPECT_THAT(solve(loaded_bar("*CREEP\n2e-8, 2, -0.6\n", "")).warnings, Contains(HasSubstr("creeps only in *VISCO")));
}

// A thick tube in plane strain moves from Lame's stresses to the steady ones, whose bore widens at the rate
// A a (sqrt(3)/2)^(n + 1) (2 p/(n (1 - (a/b)^(2/n))))^n.
TEST(Creep, AThickTubeReachesItsSteadyRate) {
  auto const bent = [](Point const& p) { return Point{p[0] * std::cos(p[1]), p[0] * std::sin(p[1]), p[2]}; };
  Grid grid(graded(1, 2, 10, 0.07), uniform(M_PI / 2, 12), {0, 0.2}, "C3D8", bent);
  grid.elements("BORE", [](Point const& p) { return p[0] < 1.07; }).nodes("TIP", [](Point const& p) {
    return p[0] == 1 && p[1] == 0;
  });
  Solution const solution = solve(grid.of("*ELASTIC\n1e5, 0.3\n*CREEP, LAW=TIME\n1e-11, 3, 0\n") +
                                  "*BOUNDARY\nALL, 3\nY0, 2\nY1, 1\n*STEP\n*VISCO\n, 400\n*DLOAD\nBORE, P6, 50\n*NODE "
                                  "PRINT, NSET=TIP\nU1\n*END STEP\n");
  double const rate = 1e-11 * 0.5625 * std::pow(100 / (3 * (1 - std::pow(0.5, 2.0 / 3))), 3);
  EXPECT_NEAR((solution.last("U1@TIP") - solution.at_time(300, "U1@TIP")) / 100, rate, 0.02 * rate);
}

/// Three lifts of 2 m, each of two elements, with the given procedure. The top of the first is watched.
std::string lifts(std::string const& material, double void_ratio, std::string const& procedure,
                  std::string const& then = "") {
  Grid grid({0, 1}, {0, 1}, uniform(6, 6));
  std::string steps =
      "*STEP\n*STATIC\n*MODEL CHANGE, REMOVE\nALL\n*DLOAD\nALL, GRAV, 10, 0, 0, -1\n*NODE PRINT, NSET=PLATE\nU3\n*NODE "
      "PRINT, NSET=Z0\nRF3\n"
      "*EL PRINT, ELSET=L0\nS, VOIDR\n*END STEP\n";
  for (int lift = 0; lift < 3; ++lift) {
    grid.elements(fmt::format("L{}", lift), [lift](Point const& p) { return static_cast<int>(p[2] / 2) == lift; });
    steps += fmt::format("*STEP, AMPLITUDE=RAMP\n{}\n*MODEL CHANGE, ADD\nL{}\n*END STEP\n", procedure, lift);
  }
  grid.nodes("PLATE", [](Point const& p) { return p[2] == 2; });
  return grid.of("*DENSITY\n2\n" + material) + fmt::format("*INITIAL CONDITIONS, TYPE=RATIO\nALL, {}\n", void_ratio) +
         kConfined + steps + then;
}

TEST(Fill, ALawThatNeedsConfinementStartsAtRestUnderItsOwnLift) {
  Solution const solution = solve(lifts("*POROUS ELASTIC\n0.02, 0.25\n", 1, "*STATIC"));
  EXPECT_NEAR(solution.at_end_of(2, "U3@PLATE"), 0, 1e-9);
  EXPECT_NEAR(solution.at_end_of(2, "S33@L0"), -20, 1e-6);
  EXPECT_NEAR(solution.at_end_of(2, "S11@L0"), -20.0 / 3, 1e-6);
  // The stress keeps its direction, so p grows as the vertical stress does: from 10 to 90, and from 30 to 110.
  EXPECT_NEAR(solution.last("U3@PLATE"), std::log(1 - 0.01 * std::log(9.0)) + std::log(1 - 0.01 * std::log(11 / 3.0)),
              3e-5);
  EXPECT_THAT(refusal_of(replaced(lifts("*POROUS ELASTIC\n0.02, 0.25\n", 1, "*STATIC"), "ALL, GRAV, 10, 0, 0, -1",
                                  "ALL, P1, 1")),
              HasSubstr("comes from gravity"));
}

TEST(Fill, RockfillPlacedInLiftsCreepsAsTheDriverSays) {
  Solution const solution =
      solve(lifts(soil("sand"), 0.925, "*VISCO\n, 240", fmt::format("*STEP\n*VISCO\n, {}\n*END STEP\n", kThirtyYears)));
  double const k0 = 1 - 3 * 1.25 / 7.25;
  double built = 0, served = 0;
  for (double const stress : {10, 30}) {
    std::vector<Leg> legs = legs_of({"oedometer", {}, {0, 40, 40, 0}, 240});
    legs.back().duration = kThirtyYears;
    std::vector<double> const strain =
        ElementTest{soil("sand"), {-k0 * stress, -stress, -k0 * stress}, 0.925, legs, {720, 720 + kThirtyYears}}
            .at_a_point()
            .column("e22");
    built += strain[0];
    served += strain[1] - strain[0];
  }
  EXPECT_NEAR(solution.at_end_of(4, "U3@PLATE"), built, -0.01 * built);
  EXPECT_NEAR(solution.last("U3@PLATE") - solution.at_end_of(4, "U3@PLATE"), served, -0.01 * served);
  EXPECT_NEAR(solution.last("RF3@Z0"), 120, 0.01);
  EXPECT_LT(solution.steps.back().increments, 100);
}

}  // namespace
}  // namespace highfill::test::creep_test
