// The laws of the library against closed forms, where the reference paths do not reach.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "host/deck/materials/material_file.hpp"
#include "host/deck/read_deck.hpp"
#include "tests/support/element_test.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::library_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

std::string const elastic = "*ELASTIC\n30000, 0.25\n";  // K = 20000, G = 12000

/// The last row.
std::map<std::string, double> driven(std::string const& material, double pressure, std::vector<std::string> const& legs,
                                     double void_ratio = 0) {
  ElementTest test{material, {-pressure, -pressure, -pressure}, void_ratio, {}, {0}};
  for (std::string const& leg : legs) test.times[0] += test.legs.emplace_back(parse_leg(leg)).duration;
  PointPath const path = test.at_a_point();
  std::map<std::string, double> row;
  for (std::size_t i = 0; i < path.names.size(); ++i) row[path.names[i]] = path.rows.at(0)[i];
  return row;
}

std::string const layered = "*ELASTIC, TYPE=ENGINEERING CONSTANTS\n4e4, 2e4, 1e4, 0.3, 0.2, 0.1, 7000, 5000\n3000\n";

TEST(Anisotropy, EngineeringConstantsAreWhatTheirTestsMeasure) {
  auto row = driven(layered, 0, {"ds11=0, ds22=-10, ds33=0, ds12=7, ds13=10, ds23=9"});
  EXPECT_NEAR(row["e22"], -10 / 2e4, 1e-12);
  EXPECT_NEAR(row["e11"], 10 * 0.3 / 4e4, 1e-12);
  EXPECT_NEAR(row["e33"], 10 * 0.1 / 2e4, 1e-12);
  EXPECT_NEAR(row["g12"], 0.001, 1e-12);
  EXPECT_NEAR(row["g13"], 0.002, 1e-12);
  EXPECT_NEAR(row["g23"], 0.003, 1e-12);
}

TEST(Anisotropy, TheStiffnessMatrixIsReadInAbaqusOrder) {
  auto row = driven(
      "*ELASTIC, TYPE=ANISOTROPIC\n100, 2, 103, 4, 5, 106, 7, 8\n9, 110, 11, 12, 13, 14, 115, 16\n17, 18, 19, 20, "
      "121\n",
      0, {"de11=0, de22=0, de33=0, dg13=0.01"});
  EXPECT_THAT((std::vector{row["s11"], row["s22"], row["s33"], row["s12"], row["s13"], row["s23"]}),
              testing::Pointwise(testing::DoubleNear(1e-12), {0.11, 0.12, 0.13, 0.14, 1.15, 0.2}));
  row = driven("*ELASTIC, TYPE=ORTHOTROPIC\n100, 2, 103, 4, 5, 106, 7, 8\n9\n", 0,
               {"de11=0, de22=0, de33=0.01, dg12=0.01, dg13=0.01, dg23=0.01"});
  EXPECT_THAT((std::vector{row["s11"], row["s22"], row["s33"], row["s12"], row["s13"], row["s23"]}),
              testing::Pointwise(testing::DoubleNear(1e-12), {0.04, 0.05, 1.06, 0.07, 0.08, 0.09}));
}

std::string oriented(Grid const& grid, std::string const& material, std::string const& orientation) {
  return replaced(grid.of(material), "MATERIAL=SOIL", "MATERIAL=SOIL, ORIENTATION=BEDS") + "*ORIENTATION, NAME=BEDS" +
         orientation;
}

// Axis 1 lies at 30 degrees to x, given by its points or by a further rotation. Stress is output in those axes.
TEST(Orientation, ABarLoadedOffItsAxesHasTheRotatedCompliance) {
  double const c = std::cos(M_PI / 6), s = 0.5;
  for (std::string const& axes :
       {fmt::format("\n{0}, {1}, 0, -{1}, {0}, 0\n", c, s), std::string("\n1, 0, 0, 0, 1, 0\n3, 30\n")}) {
    Solution const solution = solve(oriented(unit_cube("C3D8"), layered, axes) +
                                    "*BOUNDARY\nX0, 1\nZ0, 3\n1, 2\n*STEP\n*STATIC\n*DLOAD\nALL, P4, 10\n*NODE PRINT, "
                                    "NSET=X1\nU1\n*EL PRINT, ELSET=ALL\nS\n*END STEP\n");
    double const compliance =
        std::pow(c, 4) / 4e4 + std::pow(s, 4) / 2e4 + c * c * s * s * (1 / 7000.0 - 2 * 0.3 / 4e4);
    EXPECT_NEAR(solution.last("U1@X1"), -10 * compliance, 1e-3 * compliance);
    EXPECT_NEAR(solution.last("S11@ALL"), -10 * c * c, 1e-3);
    EXPECT_NEAR(solution.last("S12@ALL"), 10 * c * s, 1e-3);
  }
}

TEST(Orientation, CylindricalAxesTakeTheInitialStress) {
  Model const model =
      read_deck_text(oriented(Grid({-0.5, 0.5}, {2, 3}, {0, 1}), elastic, ", SYSTEM=CYLINDRICAL\n0, 0, 0, 0, 0, 1\n") +
                         "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -8, 0, 0\n*BOUNDARY\nALL, 1, 3\n*STEP\n*STATIC\n*NODE "
                         "PRINT, NSET=Y1\nRF2\n"
                         "*EL PRINT, ELSET=ALL\nS\n*END STEP\n",
                     "test.inp");
  Solution const solution = try_to_solve(model);
  EXPECT_NEAR(solution.last("RF2@Y1"), -8, 1e-9);  // the radius runs along y
  EXPECT_NEAR(solution.last("S11@ALL"), -8, 1e-9);
}

TEST(Orientation, TheAxesTurnWithTheMaterial) {
  Grid const grid = unit_cube();
  std::string deck = oriented(grid, layered, "\n1, 0, 0, 0, 1, 0\n") + "*BOUNDARY\nALL, 3\n";
  for (auto const& [angle, stretch] : {std::pair(M_PI / 8, 1.0), {M_PI / 4, 1.0}, {M_PI / 4, 1.001}}) {
    deck += "*STEP, NLGEOM\n*STATIC, DIRECT\n1, 1\n*EL PRINT, ELSET=ALL\nS\n*BOUNDARY\n";
    for (int node = 0; node < 8; ++node) {
      auto const [x, y, z] = grid.positions()[node];
      deck += fmt::format("{0}, 1, 1, {1}\n{0}, 2, 2, {2}\n", node + 1,
                          stretch * x * std::cos(angle) - y * std::sin(angle) - x,
                          stretch * x * std::sin(angle) + y * std::cos(angle) - y);
    }
    deck += "*END STEP\n";
  }
  double const unturned = driven(layered, 0, {fmt::format("de11={}, de22=0, de33=0", std::log(1.001))})["s11"];
  EXPECT_NEAR(solve(deck).last("S11@ALL"), unturned, 1e-4 * unturned);
}

TEST(OneSided, ACrackHasToCloseBeforeItCarriesAgain) {
  EXPECT_NEAR(driven(elastic + "*NO TENSION\n", 0, {"de11=0, de22=0.01, de33=0", "de11=0, de22=-0.009, de33=0"})["s22"],
              0, 1e-10);
  EXPECT_NEAR(driven(elastic + "*NO TENSION\n", 0, {"de11=0, de22=0.01, de33=0", "de11=0, de22=-0.011, de33=0"})["s22"],
              -36, 1e-9);
  EXPECT_NEAR(driven(elastic + "*NO COMPRESSION\n", 0, {"de11=0, de22=0, de33=0, dg12=0.001"})["s11"], 6,
              1e-9);  // half of tau
}

TEST(Porous, ThePressureFollowsTheLogarithmThroughAThousandfoldRise) {
  ExactEquilibrium const exact;
  for (char const* type : {"C3D8R", "C3D8"}) {
    Solution const solution =
        solve(unit_cube(type).of("*POROUS ELASTIC\n0.02, 0.3, 0.5\n") + kSymmetry +
              "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -0.5, -0.5, -0.5\n*INITIAL CONDITIONS, TYPE=RATIO\nALL, "
              "1\n*STEP\n*STATIC, DIRECT\n1, 1\n"
              "*DLOAD\nALL, P2, 999.5\nALL, P4, 999.5\nALL, P5, 999.5\n*EL PRINT, ELSET=ALL\nVOIDR\n*END STEP\n");
    EXPECT_NEAR(solution.last("VOIDR@ALL"), 1 - 0.02 * std::log(1000.0), 1e-5);
    EXPECT_EQ(solution.steps[0].cutbacks, 0);
  }
}

TEST(Porous, TheStableStepFollowsTheStiffness) {
  Solution const solution =
      solve(Grid({0, 1}, {0, 1}, uniform(4, 4)).of("*DENSITY\n2\n*POROUS ELASTIC\n0.02, 0.25\n") + kConfined +
            "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -1, -1, -3\n*INITIAL CONDITIONS, TYPE=RATIO\nALL, 1\n*AMPLITUDE, "
            "NAME=UP, DEFINITION=SMOOTH STEP\n"
            "0, 3, 60, 3000\n*STEP, NLGEOM=NO\n*DYNAMIC, EXPLICIT\n, 60\n*DLOAD, AMPLITUDE=UP\nTOP, P2, 1\n*EL PRINT, "
            "ELSET=ALL\nVOIDR\n*END STEP\n");
  EXPECT_NEAR(solution.last("VOIDR@ALL"), 1 - 0.02 * std::log(1000.0), 2e-4);
}

TEST(Clay, VirginCompressionAndSwellingFollowTheirLines) {
  std::string const clay =
      "*POROUS ELASTIC\n0.03, 0.3\n*CLAY PLASTICITY\n0.2, 1.1, 1\n";  // the surface is moved out to the stress
  EXPECT_NEAR(driven(clay, 100, {"ds11=-700, ds22=-700, ds33=-700"}, 1)["VOIDR"], 1 - 0.2 * std::log(8.0), 1e-8);
  EXPECT_NEAR(driven(clay, 100, {"ds11=50, ds22=50, ds33=50"}, 1)["VOIDR"], 1 + 0.03 * std::log(2.0), 1e-8);
}

TEST(Porous, ConeAndCapKeepTheirStrengths) {
  std::string const porous = "*POROUS ELASTIC\n0.01, 0.3\n";
  EXPECT_NEAR(driven(porous + "*DRUCKER PRAGER\n45, 1, 10\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n20, 0\n", 100,
                     {"ds11=0, de22=-0.1, ds33=0"}, 1)["q"],
              180, 1e-6);
  auto row = driven(porous + "*CAP PLASTICITY\n10, 45, 0.5\n*CAP HARDENING\n100, 0\n500, 0.04\n", 100,
                    {"ds11=-200, ds22=-200, ds33=-200"}, 1);
  EXPECT_NEAR(3 * row["e22"], std::log(1 - 0.005 * std::log(3.0)) - 0.02, 1e-8);
}

std::string const mohr = elastic + "*MOHR COULOMB\n30, {}\n*MOHR COULOMB HARDENING\n{}, 0\n";

TEST(MohrCoulomb, HasItsStrengthsInCompressionAndExtensionAndItsApex) {
  for (int const psi : {0, 10}) {
    std::string const soil = fmt::format(fmt::runtime(mohr), psi, 10);
    EXPECT_NEAR(driven(soil, 100, {"ds11=0, de22=-0.05, ds33=0"})["s22"], -300 - 20 * std::sqrt(3.0), 1e-6);
    EXPECT_NEAR(driven(soil, 100, {"ds11=0, de22=0.05, ds33=0"})["s22"], -100.0 / 3 + 20 / std::sqrt(3.0), 1e-6);
    EXPECT_NEAR(driven(soil, 100, {"de11=0.05, de22=0.05, de33=0.05"})["p"], -10 * std::sqrt(3.0), 1e-6);
  }
  EXPECT_NEAR(driven(fmt::format(fmt::runtime(mohr), 5, 0), 100, {"ds11=0, de22=-0.05, ds33=0"})["s22"], -300, 1e-3);
}

TEST(MohrCoulomb, BothSurfacesHoldAtTheirCorner) {
  std::string const soil = fmt::format(fmt::runtime(mohr), 10, 10) + "*TENSION CUTOFF\n2, 0\n";
  auto row = driven(soil, 0, {"de11=0.02, de22=-0.007, ds33=0"});
  EXPECT_NEAR(row["s11"], 2, 1e-6);
  EXPECT_NEAR(row["s22"], 6 - 20 * std::sqrt(3.0), 1e-6);
  EXPECT_GT(std::min(row["PEEQ"], row["PEEQT"]), 1e-3);
  EXPECT_NEAR(driven(soil, 0, {"de11=0.01, de22=0.01, de33=0.01"})["p"], -2, 1e-8);
}

// At a steady strain rate of 0.1, all of it plastic.
TEST(RateDependence, RaisesTheYieldStressByItsLaw) {
  std::string const cone = elastic + "*DRUCKER PRAGER\n30, 1, 10\n*DRUCKER PRAGER HARDENING\n100, 0\n";
  std::string const curved =
      elastic + "*DRUCKER PRAGER, SHEAR CRITERION=HYPERBOLIC\n30, 50, , 10\n*DRUCKER PRAGER HARDENING\n100, 0\n";
  for (auto const& [law, ratio] : std::vector<std::pair<std::string, double>>{
           {cone + "*RATE DEPENDENT\n10, 2\n", 1.1},
           {curved + "*RATE DEPENDENT\n10, 2\n", 1.1},
           {cone + "*RATE DEPENDENT, TYPE=YIELD RATIO\n1, 0\n1.6, 0.4\n", 1.15},
           {cone + "*RATE DEPENDENT, TYPE=JOHNSON COOK\n0.05, 0.001\n", 1 + 0.05 * std::log(100.0)},
           {cone + "*DRUCKER PRAGER HARDENING, RATE=0.05\n120, 0\n*DRUCKER PRAGER HARDENING, RATE=0.25\n100, 0\n160, "
                   "0.01\n",
            1.3},
           {elastic + "*PLASTIC\n100, 0\n*PLASTIC, RATE=1\n200, 0\n", 1.1}}) {
    EXPECT_NEAR(driven(law, 0, {"ds11=0, de22=-0.1, ds33=0"})["s22"], -100 * ratio, 1e-4) << law;
    ElementTest const test{law, {}, 0, {parse_leg("ds11=0, de22=-0.1, ds33=0")}, {1}};
    EXPECT_NEAR(test.as_element("C3D8R", "*STATIC").column("s22")[0], -100 * ratio, 0.2) << law;
  }
}

TEST(TestData, TheFitRecoversTheSurfaceThatTheTestsLieOn) {
  for (char const* fixed : {"", ", B=1.6", ", A=0.05, PT=10"}) {
    Material const material = read_material_text(
        "M",
        elastic + "*DRUCKER PRAGER, SHEAR CRITERION=EXPONENT FORM, TEST DATA\n, , , 10\n*TRIAXIAL TEST DATA" + fixed +
            "\n-50, -164.262\n-100, -256.435\n-200, -422.070\n-400, -723.190\n",
        "m.inp", 2);
    auto const& cone = std::get<ConeParameters>(material.parameters.law);
    double const a = cone.a, b = cone.b, y = material.rows[0].y;
    EXPECT_NEAR(a, 0.05, 1e-5);
    EXPECT_NEAR(b, 1.6, 1e-4);
    EXPECT_NEAR(a * std::pow(y, b) - y / 3, 10, 0.01);
  }
}

TEST(Mises, ReturnsItsTableWhateverThePressure) {
  auto row = driven(elastic + "*PLASTIC\n100, 0\n400, 0.1\n", 500, {"ds11=0, ds22=150, ds33=0"});
  EXPECT_NEAR(row["PEEQ"], 50 / 3000.0, 1e-10);
  EXPECT_NEAR(row["e22"], 150 / 30000.0 + 50 / 3000.0, 1e-10);
}

TEST(MaterialDeck, WhatIsOutOfRangeOrDoesNotGoTogetherIsNamed) {
  std::string const cone = "*DRUCKER PRAGER\n30, 0.9, 0\n*DRUCKER PRAGER HARDENING\n50, 0\n",
                    sand = "*UH PLASTICITY\n1.25, 0.133, 0.04, 0.3, 1.973, 0.934, 0.55, 1.8\n";
  std::string const stressed = "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -100, -100, -100\n",
                    voids = "*INITIAL CONDITIONS, TYPE=RATIO\nALL, 0.8\n";
  for (auto const& [material, message] : std::vector<std::pair<std::string, char const*>>{
           {layered + cone, "plasticity needs isotropic elasticity"},
           {replaced(layered, "0.3", "1.5"), "not positive definite"},
           {elastic + cone + "*NO TENSION\n", "keep one of them"},
           {elastic + cone + "*DRUCKER PRAGER CREEP\n1e-6, 1, 0\n", "creep needs the flow stress ratio K to be 1"},
           {elastic + "*CREEP\n1e-6, 1, -1\n", "the time exponent m is -1"},
           {elastic + "*CREEP, LAW=USER\n", "needs the subroutine CREEP"},
           {elastic + "*CAP CREEP\n1e-6, 1, 0\n", "it needs *CAP PLASTICITY"},
           {elastic + "*PLASTIC, HARDENING=KINEMATIC\n100, 0\n", "HARDENING=KINEMATIC is not supported"},
           {elastic + "*RATE DEPENDENT\n1, 1\n", "it goes only with"},
           {elastic + "*DRUCKER PRAGER, SHEAR CRITERION=HYPERBOLIC\n30, 10, 5\n*DRUCKER PRAGER HARDENING\n50, 0\n",
            "the dilation angle is field 4"},
           {elastic + "*DRUCKER PRAGER, SHEAR CRITERION=HYPERBOLIC\n30, 500, , 5\n*DRUCKER PRAGER HARDENING\n50, 0\n",
            "no hyperbola"},
           {elastic + "*MOHR COULOMB\n30, 0\n", "it needs *MOHR COULOMB HARDENING"},
           {elastic + "*CLAY PLASTICITY\n0.2, 1, 50\n", "exponential hardening needs *POROUS ELASTIC"},
           {"*POROUS ELASTIC\n0.3, 0.3\n*CLAY PLASTICITY\n0.2, 1, 50\n", "lambda is 0.2; use more than kappa"},
           {"*POROUS ELASTIC\n0.03, 0.3\n" + voids, "give it an initial pressure above 0"},
           {"*POROUS ELASTIC\n0.03, 0.3\n" + stressed, "comes with no void ratio"},
           {sand + "0.0018, 1\n", "pref, which is 1 kPa in the deck's units, is missing"},
           {fmt::format("{}0.0018, 1, 1\n{}{}", sand, voids, replaced(stressed, "ALL, -100", "ALL, 1")),
            "tensile principal value"},
           {"*ELASTIC, DEPENDENCIES=1\n1e4, 0.3, , 2\n2e4, 0.3, , 1\n", "list them ascending"},
           {"*ELASTIC\n1e4, 0.3\n*DENSITY\n2, 10\n3, 20\n", "cannot vary with temperature"}}) {
    EXPECT_THAT(refusal_of(unit_cube().of(material) + "*STEP\n*STATIC\n*END STEP\n"), HasSubstr(message));
  }
  Model const loose = read_deck_text(
      unit_cube().of(sand + "0.0018, 1, 1\n" + stressed + replaced(voids, "0.8", "1")) + "*STEP\n*VISCO\n*END STEP\n",
      "test.inp");
  EXPECT_THAT(loose.warnings, Contains(HasSubstr("XI < 0")));
}

}  // namespace
}  // namespace highfill::test::library_test
