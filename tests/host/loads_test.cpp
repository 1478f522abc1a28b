// Loads on faces, amplitudes, sections, implicit steps and derived output, against statics and closed forms.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "host/deck/read_deck.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::loads_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr char const* kSoil = "*DENSITY\n2\n*ELASTIC\n50000, 0.25\n";  // G = 20000, M = 60000

/// A wall 4 high, from x = 1 to 2 and 1 deep, with the surface WET at x = 1 and LID on top.
std::string wall(std::string const& type, std::string const& material = kSoil) {
  bool const solid = type[1] == '3';
  Grid grid({1, 2}, solid ? Axis{0, 1} : uniform(4, 4), solid ? uniform(4, 4) : Axis{0}, type);
  grid.surface("WET", [](Point const& p) { return p[0] == 1; }).surface("LID", [=](Point const& p) {
    return p[solid ? 2 : 1] == 4;
  });
  return grid.of(material);
}

std::string held(std::string const& type, std::string const& loads, char const* strain = "NO") {
  return wall(type) + "*BOUNDARY\nALL, ENCASTRE\n*STEP, NLGEOM=" + strain + "\n*STATIC\n" + loads +
         "*NODE PRINT, NSET=ALL\nRF\n*END STEP\n";
}

TEST(FaceLoads, HaveTheirResultantsOnEveryKindOfFace) {
  for (std::string const type : {"C3D8R", "C3D4", "C3D10", "C3D20R", "CPE4", "CPE8R", "CAX4R", "CAX6"}) {
    for (char const* strain : {"NO", "YES"}) {
      SCOPED_TRACE(type + strain);
      bool const rings = type[1] == 'A', solid = type[1] == '3';
      double const breadth = rings ? 2 * M_PI : 1, lid = rings ? 3 * M_PI : 1;
      std::string const up = solid ? "RF3@ALL" : "RF2@ALL", slant = solid ? "3, 0, 4" : "3, 4";
      EXPECT_NEAR(solve(held(type, "*DSLOAD\nWET, HP, 20, 3, 1\n", strain)).last("RF1@ALL"),
                  -10.0 * 3 * 3 / 2 * breadth, 1e-9);
      Solution const traction = solve(held(type, "*DSLOAD\nLID, TRVEC, 10, " + slant + "\n", strain));
      EXPECT_NEAR(traction.last("RF1@ALL"), -6 * lid, 1e-9);
      EXPECT_NEAR(traction.last(up), -8 * lid, 1e-9);
      EXPECT_EQ(traction.warnings.size(), strain[0] == 'Y' ? 1 : 0);
      Solution const shear = solve(held(type, "*DSLOAD\nLID, TRSHR, 10, " + slant + "\n", strain));
      EXPECT_NEAR(shear.last("RF1@ALL"), -10 * lid, 1e-9);
      EXPECT_NEAR(shear.last(up), 0, 1e-9);
    }
  }
  EXPECT_NEAR(solve(held("CPE4", "*DLOAD\nALL, HP4, 20, 3, 1\nTOP, TRSHR3, 5, 1\n")).last("RF1@ALL"), -50, 1e-9);
  EXPECT_NEAR(solve(held("CAX4", "*DLOAD\nALL, BZ, -2\nALL, BR, 7\n")).last("RF2@ALL"), 2 * 4 * 3 * M_PI, 1e-9);
  EXPECT_NEAR(solve(replaced(held("CPE4", "*DSLOAD\nLID, P, 3\n*DLOAD\nALL, BY, -2\n"), "*MATERIAL", "0.5\n*MATERIAL"))
                  .last("RF2@ALL"),
              5.5, 1e-9);
}

TEST(PlaneModel, RefusesWhatActsOutOfItsPlane) {
  for (auto const& [loads, message] : {std::pair("*DLOAD\nALL, GRAV, 10, 0, 0, -1\n", "its vertical is y"),
                                       {"*DLOAD\nALL, BZ, -20\n", "use BY"},
                                       {"*CLOAD\n1, 3, 5\n", "use 1 or 2"},

                                       {"*DSLOAD\nWET, HP, 20, 1, 3\n", "the first has to be the higher"}}) {
    EXPECT_THAT(refusal_of(held("CPE4", loads)), HasSubstr(message));
  }
  std::string const mises = std::string(kSoil) + "*PLASTIC\n10, 0\n", step = "*STEP\n*STATIC\n*END STEP\n";
  EXPECT_THAT(read_deck_text(held("CPE4", "*BOUNDARY\n1, 3, 3, 0.1\n"), "test.inp").warnings,
              testing::ElementsAre(HasSubstr("along z")));
  std::string const coulomb = std::string(kSoil) + "*MOHR COULOMB\n30, 0\n*MOHR COULOMB HARDENING\n10, 0\n";
  EXPECT_THAT(refusal_of(wall("CPS4", coulomb) + step), HasSubstr("for ground use CPE4"));
  EXPECT_THAT(read_deck_text(wall("CPE3", mises) + step, "test.inp").warnings,
              testing::ElementsAre(HasSubstr("CPE3 locks in plastic flow")));
  EXPECT_THAT(read_deck_text(wall("CPE6MH", mises) + step, "test.inp").notes,
              testing::ElementsAre(HasSubstr("CPE6MH runs as CPE6")));
}

TEST(Amplitudes, ModulateAndDecay) {
  for (auto const& [definition, value] :
       {std::pair("MODULATED\n1, 2, 0.25, 3, 5", 1 + 2 * std::sin(2.25) * std::sin(3.75)),
        {"DECAY\n1, 2, 0.25, 0.5", 1 + 2 * std::exp(-1.5)},
        {"DECAY, SCALEX=2, SCALEY=3, SHIFTY=1\n1, 2, 0.25, 0.5", 4 + 6 * std::exp(-0.5)}}) {
    EXPECT_NEAR(solve(fmt::format("*AMPLITUDE, NAME=A, DEFINITION={}\n", definition) +
                      held("CPE4", "*CLOAD, AMPLITUDE=A\n1, 1, -1\n"))
                    .last("RF1@ALL"),
                value, 1e-12);
  }
}

TEST(Acceleration, IsIntegratedTwiceAndGoesOnInTheNextStep) {
  std::string const deck =
      wall("CPE4R") +
      "*AMPLITUDE, NAME=RISE\n0, 0, 1, 1\n*AMPLITUDE, NAME=WAVE, DEFINITION=PERIODIC\n1, 5, 0, 0\n1, 0\n"
      "*STEP\n*DYNAMIC, EXPLICIT\n, 1\n*BOUNDARY, TYPE=ACCELERATION, AMPLITUDE=RISE\nALL, 1, 1, 6\n*BOUNDARY, "
      "TYPE=ACCELERATION, AMPLITUDE=WAVE\nALL, 2, 2, 25\n"
      "*NODE PRINT, NSET=ALL\nU\n*END STEP\n*STEP\n*DYNAMIC, EXPLICIT\n, 2\n*END STEP\n";
  Solution const solution = solve(deck);
  EXPECT_NEAR(solution.at_end_of(1, "U1@ALL"), 1, 1e-9);
  EXPECT_NEAR(solution.at_end_of(1, "U2@ALL"), 1 - std::cos(5), 1e-5);
  EXPECT_NEAR(solution.last("U1@ALL"), 1 + 3 * 2 + 6 * 2, 1e-9);
  EXPECT_THAT(refusal_of(replaced(deck, ", 2\n*END", ", 2\n*BOUNDARY, TYPE=ACCELERATION\nALL, 1\n*END")),
              HasSubstr("has to start from rest"));
}

TEST(ImplicitDynamics, RampsADisplacementInSmallStrainAndWritesAtItsOwnIncrements) {
  Model const model =
      read_deck_text(wall("CPE4") +
                         "*BOUNDARY\nALL, 1\nY0, 2\n*STEP, INC=100\n*DYNAMIC, ALPHA=-0.05, DIRECT\n0.25, "
                         "4\n*BOUNDARY\nY1, 2, 2, -0.4\n"
                         "*OUTPUT, FIELD, FREQUENCY=4\n*NODE OUTPUT\nU\n*NODE PRINT, NSET=Y1\nU2\n*END STEP\n",
                     "test.inp");
  EXPECT_FALSE(model.steps[0].finite_strain);
  EXPECT_THAT(model.notes, Contains(HasSubstr("integrated explicitly")));
  Solution const solution = try_to_solve(model);
  EXPECT_THAT(solution.frame_times, testing::ElementsAre(0, 1, 2, 3, 4));
  EXPECT_EQ(solution.history.at("U2@Y1").size(), 17);
  EXPECT_NEAR(solution.at_time(1, "U2@Y1"), -0.1, 1e-12);
}

// Only hourglass stiffness resists a couple on the end of one element.
TEST(HourglassStiffness, IsScaledByControlsOrGivenAsAModulus) {
  for (std::string const type : {"CPE4R", "C3D8R"}) {
    std::string const deck =
        Grid({0, 1}, {0, 1}, type[1] == '3' ? Axis{0, 1} : Axis{0}, type)
            .nodes("LOW", [](Point const& p) { return p[0] == 1 && p[1] == 0; })
            .nodes("HIGH", [](Point const& p) { return p[0] == 1 && p[1] == 1; })
            .of(kSoil) +
        "*BOUNDARY\nX0, 1, 3\n*STEP\n*STATIC\n*CLOAD\nLOW, 1, 1\nHIGH, 1, -1\n*NODE PRINT, NSET=LOW\nU1\n*END STEP\n";
    double const usual =
        solve(replaced(deck, "\n*MATERIAL", ", CONTROLS=C\n*SECTION CONTROLS, NAME=C, HOURGLASS=STIFFNESS\n*MATERIAL"))
            .last("U1@LOW");
    EXPECT_NEAR(solve(replaced(deck, "\n*MATERIAL", ", CONTROLS=C\n*SECTION CONTROLS, NAME=C\n4., 1., 1.\n*MATERIAL"))
                    .last("U1@LOW"),
                usual / 4, 1e-4 * usual);
    EXPECT_NEAR(solve(replaced(deck, "*MATERIAL", "*HOURGLASS STIFFNESS\n50000\n*MATERIAL")).last("U1@LOW"),
                usual / 500, 1e-6 * usual);
  }
}

TEST(Output, HasStrainsPrincipalStressesAndCoordinates) {
  for (std::string const type : {"C3D8R", "C3D10"}) {
    Solution const solution = solve(unit_cube(type).of(std::string(kSoil) + "*PLASTIC\n100, 0\n") + kSymmetry +
                                    "*STEP, NLGEOM\n*STATIC\n*BOUNDARY\nZ1, 3, 3, -0.1\n*EL PRINT, ELSET=ALL\nLE, PE, "
                                    "SP, SINV\n*NODE PRINT, NSET=Z1\nCOORD\n*END STEP\n");
    double const plastic = std::log(0.9) + 0.002;
    EXPECT_NEAR(solution.last("LE33@ALL"), std::log(0.9), 1e-4);
    EXPECT_NEAR(solution.last("PE33@ALL"), plastic, 1e-4);
    EXPECT_NEAR(solution.last("LE11@ALL"), 0.0005 - plastic / 2, 1e-4);
    EXPECT_NEAR(solution.last("SP1@ALL"), -100, 0.01);
    EXPECT_NEAR(solution.last("TRESC@ALL"), 100, 0.01);
    EXPECT_NEAR(solution.last("COORD3@Z1"), 0.9, 1e-12);
  }
  Solution const sheared = solve(
      wall("CPE4") +
      "*BOUNDARY\nALL, 2\nY0, 1\n*STEP\n*STATIC\n*DSLOAD\nLID, TRSHR, 40, 1\n*EL PRINT, ELSET=ALL\nE\n*END STEP\n");
  EXPECT_NEAR(sheared.last("E12@ALL"), 40.0 / 20000, 1e-7);
}

TEST(Tie, JoinsPlaneAndQuadraticMeshesOfWhichOneRefinesTheOther) {
  for (std::string const type : {"CPE4", "CAX8R", "C3D20"}) {
    bool const solid = type[1] == '3';
    auto const part = [&](char const* name, int cells, double level) {
      Grid grid(uniform(2, cells), {level, level + 1}, solid ? Axis{0, 1} : Axis{0}, type);
      grid.surface("LOW", [=](Point const& p) { return p[1] == level; }).surface("HIGH", [=](Point const& p) {
        return p[1] == level + 1;
      });
      return fmt::format(
          "*PART, NAME={0}\n{1}*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL\n*END PART\n*INSTANCE, NAME={0}, "
          "PART={0}\n*END INSTANCE\n",
          name, grid.text());
    };
    Solution const solution = solve(
        part("A", 2, 0) + part("B", 4, 1) +
        "*TIE, NAME=T, TYPE=NODE TO SURFACE\nB.LOW, A.HIGH\n*MATERIAL, NAME=SOIL\n" + kSoil +
        "*BOUNDARY\nA.Y0, 2\nA.X0, 1\nB.X0, 1\nA.Z0, 3\nB.Z0, 3\n*STEP\n*STATIC\n*DSLOAD\nB.HIGH, P, 10\n*END STEP\n");
    std::vector<double> const& stress = solution.fields.at(Variable::kS);
    for (std::size_t i = 0; i < stress.size(); i += 6) EXPECT_NEAR(stress[i + 1], -10, 1e-3) << type;
  }
}

TEST(Units, ThatDoNotFitTogetherAreWarnedOf) {
  auto const warnings = [](char const* material, char const* load) {
    return read_deck_text(wall("CPE4", material) + "*STEP\n*STATIC\n*DLOAD\n" + load + "\n*END STEP\n", "test.inp")
        .warnings;
  };
  char const* const gravity = "ALL, GRAV, 9.81, 0, -1";
  EXPECT_THAT(warnings("*DENSITY\n2000\n*ELASTIC\n50000, 0.3\n", gravity), Contains(HasSubstr("a speed of 5.8 m/s")));
  EXPECT_THAT(warnings("*DENSITY\n19\n*ELASTIC\n50000, 0.3\n", gravity),
              Contains(HasSubstr("looks like a unit weight")));
  EXPECT_THAT(warnings("*ELASTIC\n50, 0.3\n", "TOP, P3, 200"), Contains(HasSubstr("is above its stiffness")));
  EXPECT_THAT(warnings("*ELASTIC\n50, 0.3\n*MOHR COULOMB\n30, 0\n*MOHR COULOMB HARDENING\n20000, 0\n", "TOP, P3, 1"),
              Contains(HasSubstr("its strength")));
  EXPECT_THAT(warnings("*ELASTIC\n5e4, 0.3\n*CREEP\n1e-9, 1, 0\n", "TOP, P3, 1"),
              testing::Not(Contains(HasSubstr("units"))));
  EXPECT_THAT(warnings("*DENSITY\n2000\n*ELASTIC\n5e7, 0.3\n", gravity), testing::IsEmpty());
  EXPECT_THAT(warnings("*DENSITY\n2e-9\n*ELASTIC\n50, 0.3\n", "ALL, GRAV, 9810, 0, -1"), testing::IsEmpty());
}

}  // namespace
}  // namespace highfill::test::loads_test
