// One-point elements with assumed strain: they bend and twist exactly, and give way in plastic flow.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::hourglass_test {
namespace {

constexpr char const* kElastic = "*DENSITY\n2\n*ELASTIC\n50000, 0.3\n";

/// A beam along x that is one element deep. Its end X1 is turned about z, and X0 stays plane.
struct Beam {
  std::string type;
  double length = 8, depth = 1, width = 1;

  std::string deck(std::string const& material, double curvature, std::string const& controls = "") const {
    bool const solid = type == "C3D8R";
    Grid grid(uniform(length, 4), {0, depth}, solid ? Axis{0, width} : Axis{0}, type);
    grid.nodes("OUTER", [this](Point const& p) { return p[0] == length && p[1] > 0; })
        .nodes("INNER", [this](Point const& p) { return p[0] == length && p[1] == 0; })
        .nodes("ROOT", [](Point const& p) { return p[0] == 0 && p[1] == 0; })
        .nodes("SIDE", [](Point const& p) { return p[0] == 0 && p[1] == 0 && p[2] == 0; });
    std::string mesh = grid.of(material);
    if (!controls.empty()) mesh = controls + replaced(mesh, "MATERIAL=", "CONTROLS=OWN, MATERIAL=");
    return mesh + "*BOUNDARY\nX0, 1\nROOT, 2\n" + (solid ? "SIDE, 3\n" : "") +
           fmt::format(
               "*STEP\n*STATIC\n*BOUNDARY\nOUTER, 1, 1, {0}\nINNER, 1, 1, -{0}\n*NODE PRINT, NSET=OUTER\nRF1\n"
               "*NODE PRINT, NSET=INNER\nRF1\n*END STEP\n",
               curvature * length * depth / 2);
  }

  double moment(std::string const& material, double curvature, std::string const& controls = "") const {
    Solution const solution = solve(deck(material, curvature, controls));
    return (solution.last("RF1@OUTER") - solution.last("RF1@INNER")) * depth / 2;
  }
};

TEST(Hourglass, OneLayerOfAnyProportionsBendsAsABeamDoes) {
  ExactEquilibrium const exact;
  std::mt19937 random(18);
  auto const size = [&random] { return std::exp(std::uniform_real_distribution(-2.0, 2.0)(random)); };
  for (int round = 0; round < 4; ++round) {
    Beam beam{"CPS4R", 4 * size(), size()};
    double const stiffness = 50000 * std::pow(beam.depth, 3) / 12;
    EXPECT_NEAR(beam.moment(kElastic, 1e-4) / (1e-4 * stiffness), 1, 1e-6);
    beam.type = "CPE4R";
    EXPECT_NEAR(beam.moment(kElastic, 1e-4) / (1e-4 * stiffness), 1 / (1 - 0.3 * 0.3), 1e-6);
    beam.type = "C3D8R";
    beam.width = size();
    EXPECT_NEAR(beam.moment(kElastic, 1e-4) / (1e-4 * stiffness * beam.width), 1, 1e-6);
  }
}

TEST(Hourglass, OnlyBendingPastYieldIsWarnedOf) {
  Beam const beam{"C3D8R"};
  EXPECT_THAT(solve(beam.deck(kElastic, 0.1)).warnings, testing::IsEmpty());
  EXPECT_THAT(solve(beam.deck(std::string(kElastic) + "*PLASTIC\n100\n", 0.1)).warnings,
              testing::ElementsAre(testing::HasSubstr("hourglass energy")));
}

TEST(Hourglass, DoesNotLockAtAPoissonsRatioNearOneHalf) {
  ExactEquilibrium const exact;
  double const moment = Beam{"CPE4R"}.moment("*ELASTIC\n50000, 0.4999\n", 1e-4);
  EXPECT_NEAR(moment / (1e-4 * 50000 / 12), 1 / (1 - 0.4999 * 0.4999), 1e-4);
}

// The centre of each element has no stress, so the law never sees this yield.
TEST(Hourglass, ALayerThatBendsPastYieldCarriesNoMoreThanThePlasticMoment) {
  for (auto const& [type, strength] : {std::pair("CPS4R", 100.0), {"C3D8R", 100.0}, {"CPE4R", 200 / std::sqrt(3.0)}}) {
    double const moment = Beam{type}.moment(std::string(kElastic) + "*PLASTIC\n100\n", 0.1);
    EXPECT_NEAR(moment / (strength / 4), 1, 0.005) << type;
  }
}

// The mode has the force 0.005 G V sum |grad N|^2, which is far below the beam's.
TEST(Hourglass, StiffnessControlIsKeptWhereTheDeckAsksForIt) {
  ExactEquilibrium const exact;
  Beam const beam{"CPS4R"};
  double const right = 1e-4 * 50000 / 12;
  double const usual = beam.moment(kElastic, 1e-4, "*SECTION CONTROLS, NAME=OWN, HOURGLASS=STIFFNESS\n");
  EXPECT_LT(usual, 0.5 * right);
  EXPECT_NEAR(beam.moment(kElastic, 1e-4, "*SECTION CONTROLS, NAME=OWN\n2\n") / usual, 2, 1e-5);
  EXPECT_NEAR(beam.moment(kElastic, 1e-4, "*SECTION CONTROLS, NAME=OWN, HOURGLASS=ENHANCED\n") / right, 1, 1e-5);
}

TEST(Hourglass, LevelGroundInIrregularElementsStaysAtRest) {
  std::mt19937 random(5);
  for (std::string const type : {"CPE4R", "CAX4R", "C3D8R", "CPE4", "CAX4", "C3D8", "C3D6"}) {
    bool const solid = type[1] == '3';
    int const up = solid ? 2 : 1;
    auto const shake = [&](Point p) {
      for (int i = 0; i <= up; ++i)
        p[i] += p[i] > 0 && p[i] < 8 ? std::uniform_real_distribution(-0.5, 0.5)(random) : 0;
      return p;
    };
    Axis const axis = uniform(8, 4);
    Solution const solution =
        solve(Grid(axis, axis, solid ? axis : Axis{0}, type, shake).of(kElastic) + "*BOUNDARY\nX0, 1\nX1, 1\n" +
              (solid ? "Y0, 2\nY1, 2\nZ0, 3\n" : "Y0, 2\n") +
              "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 8, -160, 0, 0.6\n" +
              fmt::format("*STEP\n*GEOSTATIC\n*DLOAD\nALL, B{}, -20\n*END STEP\n", solid ? 'Z' : 'Y'));
    EXPECT_LT(largest_magnitude(solution.fields.at(Variable::kU)), 1e-10) << type;
  }
}

// Prandtl's load is a lower bound for any mesh, and stiffness control is too soft to add to it.
TEST(Hourglass, AssumedStrainRaisesNoSafetyFactor) {
  for (std::string const type : {"CPE4R", "C3D8R"}) {
    bool const solid = type == "C3D8R";
    Grid grid(uniform(6, 12), uniform(3, 10), solid ? Axis{0, 2} : Axis{0}, type);
    grid.surface("STRIP", [](Point const& p) { return p[1] > 2.99 && p[0] < 1.51; });
    std::string const deck = grid.of(std::string(kElastic) + "*PLASTIC\n100\n") +
                             "*BOUNDARY\nX0, 1\nX1, 1\nY0, 1, 2\n" + (solid ? "ALL, 3\n" : "") +
                             "*STEP\n*STRENGTH REDUCTION\n*DSLOAD\nSTRIP, P, 200\n*END STEP\n";
    double const assumed = solve(deck).steps[0].safety_factor;
    double const soft = solve("*SECTION CONTROLS, NAME=OWN, HOURGLASS=STIFFNESS\n" +
                              replaced(deck, "MATERIAL=", "CONTROLS=OWN, MATERIAL="))
                            .steps[0]
                            .safety_factor;
    EXPECT_LT(assumed, 1.005 * soft) << type;
    EXPECT_NEAR(assumed / ((2 + M_PI) * 100 / std::sqrt(3.0) / 200), 1, 0.05) << type;
  }
}

}  // namespace
}  // namespace highfill::test::hourglass_test
