// Plane stress, laminae, temperature, initial hardening and the strain of shear creep, against closed forms.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "host/deck/materials/material_file.hpp"
#include "host/point/conditions.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::law_options_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr char const* kElastic = "*DENSITY\n1e-3\n*ELASTIC\n10000, 0.3\n";

std::string square(std::string const& type, std::string const& material) {
  return Grid({0, 0.4, 1}, {0, 1}, {0}, type).of(material) + "*BOUNDARY\nX0, 1\nY0, 2\n";
}

std::string pulled(std::string const& options, std::string const& procedure = "*STATIC") {
  return "*STEP, NLGEOM=NO\n" + procedure + "\n" + options +
         "*EL PRINT, ELSET=ALL\nS, E, PEEQ\n*NODE PRINT, NSET=X1\nRF1\n*END STEP\n";
}

TEST(PlaneStress, MisesFollowsItsTableInTensionAndThinsAsItFlows) {
  for (char const* type : {"CPS3", "CPS4", "CPS4R", "CPS6", "CPS8", "CPS8R"}) {
    Solution const solution = solve(square(type, std::string(kElastic) + "*PLASTIC\n50, 0\n150, 0.1\n") +
                                    pulled("*BOUNDARY\nX1, 1, 1, 0.06\n"));
    EXPECT_NEAR(solution.last("RF1@X1"), 100, 1e-4) << type;
    EXPECT_EQ(solution.last("S33@ALL"), 0) << type;
    EXPECT_NEAR(solution.last("E33@ALL"), -0.003 - 0.025, 1e-7) << type;
    EXPECT_THAT(solution.warnings, testing::IsEmpty());
  }
}

// With equal stresses s in the plane, q = |s| and p = -2s/3. With no strain across the pull, Mises tends to 2/sqrt(3).
TEST(PlaneStress, ReachesTheBiaxialStrengthsInStaticsAndDynamics) {
  std::string const cone =
      std::string(kElastic) + "*DRUCKER PRAGER\n30, 1, 15\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n20, 0\n";
  double const tan_beta = std::tan(M_PI / 6);
  for (char const* procedure : {"*STATIC", "*DYNAMIC, EXPLICIT\n, 1"}) {
    auto const stress = [&](std::string const& material, double x, double y) {
      return solve(square("CPS4R", material) +
                   pulled(fmt::format("*BOUNDARY, TYPE=VELOCITY\nX1, 1, 1, {}\nY1, 2, 2, {}\n", x, y), procedure))
          .last("S11@ALL");
    };
    EXPECT_NEAR(stress(cone, 0.02, 0.02), 20 / (1 + 2 * tan_beta / 3), 0.02) << procedure;
    EXPECT_NEAR(stress(cone, -0.02, -0.02), -20 / (1 - 2 * tan_beta / 3), 0.03) << procedure;
    EXPECT_NEAR(stress(std::string(kElastic) + "*PLASTIC\n20, 0\n", 0.05, 0), 40 / std::sqrt(3.0), 0.02) << procedure;
  }
}

TEST(PlaneStress, CreepsAndHasASafetyFactor) {
  Solution const solution =
      solve(square("CPS8R", std::string(kElastic) + "*PLASTIC\n50, 0\n*CREEP, LAW=TIME\n1e-6, 2, 0\n") +
            pulled("*DLOAD\nALL, P3, 20\n", "*VISCO\n, 10") + "*STEP\n*STRENGTH REDUCTION\n*END STEP\n");
  EXPECT_NEAR(solution.last("E22@ALL"), -0.002 - 0.004, 1e-6);
  EXPECT_NEAR(solution.steps[1].safety_factor, 2.5, 0.013);
}

TEST(PlaneStress, AndPlaneStrainShareAMaterialAndOtherLawsAreRefused) {
  std::string const two =
      "*NODE\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n*ELEMENT, TYPE=CPS4, ELSET=THIN\n1, 1, 2, 3, 4\n"
      "*ELEMENT, TYPE=CPE4, ELSET=THICK\n2, 1, 2, 3, 4\n*SOLID SECTION, ELSET=THIN, MATERIAL=M\n"
      "*SOLID SECTION, ELSET=THICK, MATERIAL=M\n*MATERIAL, NAME=M\n*ELASTIC\n1000, 0.25\n";
  std::string const rest =
      "*STEP\n*STATIC\n*BOUNDARY\n1, 1, 2\n4, 1, 2\n2, 2\n3, 2\n2, 1, 1, 0.001\n3, 1, 1, 0.001\n*EL PRINT, "
      "ELSET=THIN\nS11\n*EL PRINT, ELSET=THICK\nS11\n*END STEP\n";
  Solution const solution = solve(two + "*PLASTIC\n100, 0\n" + rest);
  EXPECT_NEAR(solution.last("S11@THIN"), 1 / (1 - 0.0625), 1e-8);
  EXPECT_NEAR(solution.last("S11@THICK"), 1.2, 1e-8);
  EXPECT_THAT(refusal_of(two + "*MOHR COULOMB\n30, 0\n*MOHR COULOMB HARDENING\n10, 0\n" + rest),
              HasSubstr("CPS4 is in plane stress"));
}

// 1/E = c^4/E1 + s^4/E2 + c^2 s^2 (1/G12 - 2 nu12/E1), for a pull at an angle to the fibres.
TEST(Lamina, HasTheRotatedCompliance) {
  ExactEquilibrium const exact;
  for (char const* elastic : {"LAMINA\n9000, 1000, 0.3, 700, 600, 500",
                              "ENGINEERING CONSTANTS\n9000, 1000, 2000, 0.3, 0.2, 0.35, 700, 600\n500"}) {
    Grid grid({0, 1}, {0, 1}, {0}, "CPS4");
    std::string const deck =
        grid.text() +
        "*ORIENTATION, NAME=O\n1, 0, 0, 0, 1, 0\n3, 30\n*SOLID SECTION, ELSET=ALL, MATERIAL=M, ORIENTATION=O\n" +
        "*MATERIAL, NAME=M\n*ELASTIC, TYPE=" + elastic +
        "\n*BOUNDARY\nX0, 1\n1, 2\n*STEP\n*STATIC\n*DLOAD\nALL, P2, -1\n*NODE PRINT, NSET=X1\nU1\n*END STEP\n";
    EXPECT_NEAR(solve(deck).last("U1@X1"), 9.0 / 16 / 9000 + 1.0 / 16 / 1000 + 3.0 / 16 * (1.0 / 700 - 0.6 / 9000),
                1e-10);
    EXPECT_THAT(refusal_of(replaced(deck, "3, 30", "1, 30")), HasSubstr("axis 3 is normal to the plane"));
    EXPECT_EQ(refusal_of(replaced(deck, "CPS4", "CPE4")).find("only for plane stress") != std::string::npos,
              elastic[0] == 'L');
  }
}

std::string const kSqueeze =
    "*BOUNDARY\nZ1, 3, 3, -0.01\n*OUTPUT, HISTORY, NUMBER INTERVAL=2\n*ELEMENT OUTPUT, ELSET=ALL\nS33, TEMP, FV, "
    "PEEQ\n";

TEST(Temperature, ChangesTheModulusAndTheElasticStrainIsKept) {
  for (char const* type : {"C3D8R", "C3D20"}) {
    Solution const solution = solve(unit_cube(type).of("*ELASTIC\n1000, 0, 20\n500, 0, 120\n") + kSymmetry +
                                    "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 40\n" + "*STEP\n*STATIC\n" + kSqueeze +
                                    "*END STEP\n*STEP\n*STATIC\n*TEMPERATURE\nALL, 160\n*END STEP\n" +
                                    "*STEP\n*STATIC\n*TEMPERATURE, OP=NEW\n*END STEP\n");
    EXPECT_NEAR(solution.at_end_of(1, "S33@ALL"), -9, 1e-6);
    EXPECT_NEAR(solution.at_time(1.5, "TEMP@ALL"), 100, 1e-9);
    EXPECT_NEAR(solution.at_time(1.5, "S33@ALL"), -6, 1e-6);
    EXPECT_NEAR(solution.at_end_of(2, "S33@ALL"), -5, 1e-6);
    EXPECT_NEAR(solution.last("S33@ALL"), -9, 1e-6);
  }
}

TEST(Temperature, AndAFieldBothSetAHardeningTable) {
  std::string const material =
      "*DENSITY\n1e-3\n*ELASTIC\n1e5, 0\n*PLASTIC, DEPENDENCIES=1\n100, 0, 0, 0\n200, 1, 0, 0\n60, 0, 10, 0\n160, 1, "
      "10, 0\n"
      "50, 0, 0, 1\n150, 1, 0, 1\n30, 0, 10, 1\n130, 1, 10, 1\n";
  for (char const* procedure : {"*STATIC", "*DYNAMIC, EXPLICIT\n, 1"}) {
    Solution const solution =
        solve(unit_cube().of(material) + kSymmetry + "*STEP\n*STATIC\n" + kSqueeze + "*END STEP\n*STEP, NLGEOM=NO\n" +
              procedure + "\n*TEMPERATURE\nALL, 5\n*FIELD\nALL, 0.25\n*END STEP\n");
    EXPECT_NEAR(solution.last("FV1@ALL"), 0.25, 1e-12);
    EXPECT_NEAR(-solution.last("S33@ALL"), 70 + 100 * solution.last("PEEQ@ALL"), 0.02) << procedure;
  }
}

TEST(Temperature, ThatIsNeverSetIsWarnedOfAndThermalStrainIsRefused) {
  std::string const start = unit_cube().of("*ELASTIC\n1000, 0, -10\n500, 0, 10\n*EXPANSION\n1e-5\n") + kSymmetry +
                            "*STEP\n*STATIC\n" + kSqueeze;
  Solution const solution = solve(start + "*END STEP\n");
  EXPECT_NEAR(solution.last("S33@ALL"), -7.5, 1e-6);
  EXPECT_THAT(solution.warnings, Contains(HasSubstr("depends on temperature, which the deck never sets")));
  EXPECT_THAT(refusal_of(start + "*TEMPERATURE\nALL, 5\n*END STEP\n"), HasSubstr("*EXPANSION in material"));
}

TEST(InitialHardening, StartsAConeFurtherUpItsTable) {
  std::string const rest = std::string("*INITIAL CONDITIONS, TYPE=HARDENING\nALL, 0.05\n") + kSymmetry +
                           "*STEP\n*STATIC\n" + kSqueeze + "*END STEP\n";
  for (char const* law : {"*PLASTIC", "*DRUCKER PRAGER\n30, 0.9, 10\n*DRUCKER PRAGER HARDENING"}) {
    Solution const solution =
        solve(unit_cube().of(fmt::format("*ELASTIC\n10000, 0.3\n{}\n10, 0\n110, 0.1\n", law)) + rest);
    EXPECT_NEAR(solution.last("S33@ALL"), -70 / 1.1, 1e-4);  // y = 60 + 1000 (0.01 - y/E)
  }
  EXPECT_THAT(
      refusal_of(unit_cube().of("*ELASTIC\n10000, 0.3\n*CAP PLASTICITY\n10, 30, 0.5\n*CAP HARDENING\n50, 0\n") + rest),
      HasSubstr("only Mises and Drucker-Prager"));
}

TEST(InitialVoidRatio, OfALinearElementIsThatAtItsCentre) {
  std::string const deck = unit_cube("C3D8").of("*POROUS ELASTIC\n0.02, 0.3\n") +
                           "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -100, -100, -100\n"
                           "*INITIAL CONDITIONS, TYPE=RATIO\nALL, {}\n" +
                           kConfined + "*STEP\n*STATIC\n*DLOAD\nALL, P2, 400\n*NODE PRINT, NSET=Z1\nU3\n*END STEP\n";
  EXPECT_NEAR(solve(replaced(deck, "{}", "0.4, 0, 1.6, 1")).last("U3@Z1"),
              solve(replaced(deck, "{}", "1")).last("U3@Z1"), 1e-10);
}

PointPath drive(std::string const& options, std::vector<double> const& stress, std::string const& leg) {
  Leg const own = parse_leg(leg);
  return test_point(read_material_text("SOIL", options, "soil.inp", 2), "soil.inp", {stress, 0, {}, {}, {own.duration}},
                    {own});
}

// Abaqus Theory Guide, eq. 4.4.2-12: the creep strain is ec/f(s) times the gradient of the potential.
TEST(ShearCreepProperty, HasTheFactorOfItsTestAtAnyConfinement) {
  std::mt19937 random(12);
  auto const between = [&random](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  for (int round = 0; round < 24; ++round) {
    int const test = round % 4;  // compression, tension, shear, and the cap
    double const beta = between(0, 45), psi = test == 3 ? beta : between(0, beta), y = between(100, 300),
                 s = between(0.2, 0.9) * y;
    double const cell = between(0, 500), tb = std::tan(beta * M_PI / 180), tp = std::tan(psi * M_PI / 180),
                 k = test == 1   ? -1
                     : test == 2 ? 0
                                 : 1;
    double const q = (s * (1 - k * tb / 3) + cell * tb) / (1 - tb / 3), l = 0.1 * y * tp;
    std::string const law =
        test == 3 ? fmt::format("*CAP PLASTICITY\n{}, {}, 0.1, 0.5\n*CAP HARDENING\n1e5, 0\n*CAP CREEP",
                                y * (1 - tb / 3), beta)
                  : fmt::format(
                        "*DRUCKER PRAGER\n{}, 1, {}\n*DRUCKER PRAGER HARDENING, TYPE={}\n{}, 0\n*DRUCKER PRAGER CREEP",
                        beta, psi,
                        test == 0   ? "COMPRESSION"
                        : test == 1 ? "TENSION"
                                    : "SHEAR",
                        y);
    PointPath const path = drive("*ELASTIC\n1e5, 0.3\n" + law + "\n1e-6, 1.2, -0.4\n", {-cell, -cell - q, -cell},
                                 "duration=10, ds11=0, ds22=0, ds33=0");
    double const ec = 1e-6 * std::pow(s, 1.2) * std::pow(10, 0.6) / 0.6, f = s / std::hypot(l, s) - k * tp / 3;
    EXPECT_NEAR(path.column("e22").back(), -ec / f * (q / std::hypot(l, q) - tp / 3), 1e-4 * ec) << law;
  }
}

// In the hardening test itself, PEEQ is the axial plastic strain, whatever the potential.
TEST(DormantCreep, LeavesTheHardeningTestOnItsTable) {
  for (auto const& [type, strain] : {std::pair("COMPRESSION", -0.05), {"TENSION", 0.05}}) {
    PointPath const path = drive(
        fmt::format(
            "*ELASTIC\n10000, 0.3\n*DRUCKER PRAGER, ECCENTRICITY=1\n40, 1, 30\n*DRUCKER PRAGER HARDENING, TYPE={}\n"
            "60, 0\n160, 0.1\n*DRUCKER PRAGER CREEP\n1e-30, 1, 0\n",
            type),
        {0}, fmt::format("ds11=0, de22={}, ds33=0", strain));
    EXPECT_NEAR(std::abs(path.column("s22").back()), 100, 1e-3) << type;
    EXPECT_NEAR(path.column("PEEQ").back(), 0.04, 1e-6) << type;
  }
}

TEST(TestData, GivesTheShapeAndATableTheSize) {
  PointPath const path = drive(
      "*ELASTIC\n1e5, 0.3\n*DRUCKER PRAGER, SHEAR CRITERION=EXPONENT FORM, TEST DATA\n0, 0, 0, 10\n*TRIAXIAL TEST "
      "DATA\n"
      "-50, -164.262\n-100, -256.435\n-200, -422.070\n-400, -723.190\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n80, 0\n",
      {-100}, "ds11=0, de22=-0.02, ds33=0");
  EXPECT_NEAR(0.05 * std::pow(path.column("q").back(), 1.6) - path.column("p").back(), 0.05 * std::pow(80, 1.6), 0.05);
}

}  // namespace
}  // namespace highfill::test::law_options_test
