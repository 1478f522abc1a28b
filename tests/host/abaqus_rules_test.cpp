// Abaqus's rules for loads, conditions, added elements, names and sets, against statics.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "host/deck/read_deck.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::abaqus_rules_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr char const* kSpring = "*DENSITY\n2\n*ELASTIC\n1000, 0\n";
constexpr char const* kHistory =
    "*OUTPUT, HISTORY, NUMBER INTERVAL=4\n*NODE OUTPUT, NSET=Z0\nRF\n*NODE OUTPUT, NSET=Z1\nU3\n*ELEMENT OUTPUT, "
    "ELSET=TOP\nS33\n";

/// Two unit cubes, of which TOP is the upper, with the nodes JOINT between them.
std::string column(std::string const& type = "C3D8R", std::string const& material = kSpring) {
  return Grid({0, 1}, {0, 1}, {0, 1, 2}, type).nodes("JOINT", [](Point const& p) { return p[2] == 1; }).of(material);
}

std::string step(std::string const& options, std::string const& procedure = "*STATIC", std::string const& head = "") {
  return fmt::format("*STEP{}\n{}\n{}{}*END STEP\n", head, procedure, options, kHistory);
}

TEST(LoadNameProperty, ALaterStepReplacesJustTheLoadsOfItsOwnNames) {
  // Each with the force that a unit of it puts on the base.
  std::vector<std::tuple<std::string, std::string, double>> const loads{
      {"CLOAD", "Z1, 3, -{}", 4},          {"CLOAD", "LID, 3, -{}", 4},
      {"CLOAD", "9, 3, -{}", 1},           {"DLOAD", "TOP, P2, {}", 1},
      {"DLOAD", "2, P2, {}", 1},           {"DLOAD", "UPPER, P2, {}", 1},
      {"DSLOAD", "A, P, {}", 1},           {"DSLOAD", "B, P, {}", 1},
      {"DLOAD", "ALL, BZ, -{}", 2},        {"DLOAD", "ALL, GRAV, {}, 0, 0, -1", 4},
      {"DLOAD", ", GRAV, {}, 0, 0, -1", 4}};
  std::mt19937 random(16);
  for (int round = 0; round < 8; ++round) {
    std::string deck =
        column() +
        "*NSET, NSET=LID\nZ1\n*ELSET, ELSET=UPPER\nTOP\n*SURFACE, NAME=A\nTOP, S2\n*SURFACE, NAME=B\nTOP, S2\n" +
        kConfined;
    std::map<std::size_t, double> in_force;
    std::vector<double> totals;
    for (int count = 0; count < 5; ++count) {
      std::map<std::size_t, double> given;
      std::string options;
      for (int line = 0; line < 4; ++line) {
        std::size_t const which = random() % loads.size(), size = 1 + random() % 9;
        auto const& [keyword, text, force] = loads[which];
        options += fmt::format("*{}\n{}\n", keyword, fmt::format(fmt::runtime(text), size));
        given[which] += force * static_cast<double>(size);
      }
      if (random() % 4 == 0) {
        options += "*DLOAD, OP=NEW\n";
        for (auto& [which, force] : in_force) force = std::get<0>(loads[which]) == "DLOAD" ? 0 : force;
      }
      for (auto const& [which, force] : given) in_force[which] = force;
      totals.push_back(0);
      for (auto const& entry : in_force) totals.back() += entry.second;
      deck += step(options);
    }
    Solution const solution = solve(deck);
    for (int i = 0; i < 5; ++i) {
      EXPECT_NEAR(solution.at_end_of(i + 1, "RF3@Z0"), totals[i], 1e-6) << deck;
      EXPECT_NEAR(solution.at_time(i + 0.5, "RF3@Z0"), (totals[i] + (i > 0 ? totals[i - 1] : 0)) / 2, 0.01) << deck;
    }
  }
}

TEST(Gravity, TurnsAtOnceAndOnlyItsMagnitudeRamps) {
  std::string const start = column() + "*BOUNDARY\nZ0, 1, 3\n" + step("*DLOAD\nALL, GRAV, 10, 0, 0, -1\n");
  Solution const turned = solve(start + step("*DLOAD\nALL, GRAV, 2, 3, 0, -4\n"));
  EXPECT_NEAR(turned.at_time(1.25, "RF3@Z0"), 4 * 8 * 0.8, 0.01);
  EXPECT_NEAR(turned.at_time(1.25, "RF1@Z0"), -4 * 8 * 0.6, 0.01);
  EXPECT_NEAR(turned.last("RF3@Z0"), 4 * 2 * 0.8, 1e-5);
  // Two on one set keep their own directions, and one that is only written another way does not turn.
  std::string const both = "*DLOAD\nALL, GRAV, 10, 0, 0, -1\nALL, GRAV, {}, 1, 0, 0\n";
  Solution const shaken =
      solve(start + step(fmt::format(fmt::runtime(both), 1)) + step(fmt::format(fmt::runtime(both), 3)));
  EXPECT_NEAR(shaken.at_time(2.5, "RF3@Z0"), 40, 0.01);
  EXPECT_NEAR(shaken.at_time(2.5, "RF1@Z0"), -8, 0.01);
  EXPECT_NEAR(solve(start + step("*DLOAD\nALL, GRAV, -20, 0, 0, 1\n")).at_time(1.5, "RF3@Z0"), 60, 0.01);
}

std::string const kRemove = "*MODEL CHANGE, REMOVE\nTOP\n", kAdd = "*MODEL CHANGE, ADD\nTOP\n";

TEST(AddedElements, TakeDistributedLoadsByARampInEveryProcedure) {
  for (auto const& [procedure, head] : {std::pair("*STATIC", ", AMPLITUDE=STEP"),
                                        {"*VISCO\n, 1", ", NLGEOM"},
                                        {"*DYNAMIC\n, 1", ""},
                                        {"*DYNAMIC, EXPLICIT\n, 1", ""}}) {
    std::string const start = column("C3D8", "*DENSITY\n0.1\n*ELASTIC\n1e5, 0\n") + kConfined;
    std::string const loads = "*DLOAD\nTOP, BZ, -3\nTOP, P2, 5\n";
    for (std::string const& steps :
         {step(kRemove + loads) + step(kAdd, procedure, head), step(kRemove) + step(kAdd + loads, procedure, head)}) {
      Solution const solution = solve(start + steps);
      for (double const time : {0.25, 0.5, 1.0})
        EXPECT_NEAR(solution.at_time(1 + time, "RF3@Z0"), 8 * time, 0.05) << steps;
    }
  }
}

TEST(AddedElements, TakeAPointLoadThatWasWaitingInFull) {
  Solution const solution = solve(column() + kConfined + step(kRemove + "*CLOAD\nZ1, 3, -2\n") + step(kAdd));
  EXPECT_NEAR(solution.at_time(1.25, "RF3@Z0"), 8, 1e-3);
}

// Soil with no stiffness at zero stress would fall apart if its weight came later than its stress went.
TEST(AddedElements, OfClayStayConfinedInAStepOfSuddenLoads) {
  Solution const solution =
      solve(column("C3D8R", "*DENSITY\n2\n*POROUS ELASTIC\n0.02, 0.3\n") + kConfined +
            "*INITIAL CONDITIONS, TYPE=RATIO\nALL, 0.8\n*INITIAL CONDITIONS, TYPE=STRESS\n1, -5, -5, -10\n" +
            step(kRemove + "*DLOAD\nALL, GRAV, 10, 0, 0, -1\n", "*GEOSTATIC") + step(kAdd, "*VISCO\n, 1"));
  EXPECT_NEAR(solution.at_time(1.25, "S33@TOP"), -10, 0.01);
  EXPECT_NEAR(solution.at_time(1.25, "RF3@Z0"), 25, 0.01);
}

TEST(AddedElements, BringTheirInitialStressAndHardeningOnlyTheFirstTime) {
  std::string const request = "*EL PRINT, ELSET=TOP\nPEEQ\n";
  Solution const solution = solve(column("C3D8", std::string(kSpring) + "*PLASTIC\n10, 0\n110, 1\n") +
                                  "*INITIAL CONDITIONS, TYPE=STRESS, GEOSTATIC\nALL, 0, 2, -80, 0, 0.5\n"
                                  "*INITIAL CONDITIONS, TYPE=HARDENING\nALL, 0.4\n*BOUNDARY\nALL, 1, 3\n" +
                                  step(kRemove + request) + step("") + step(kAdd) + step(kRemove) + step(kAdd));
  EXPECT_NEAR(solution.at_time(2.25, "S33@TOP"), -20, 1e-9);
  EXPECT_NEAR(solution.at_end_of(3, "PEEQ@TOP"), 0.4, 1e-12);
  EXPECT_EQ(solution.last("S33@TOP"), 0);
  EXPECT_EQ(solution.last("PEEQ@TOP"), 0);
}

// The lower cube is pressed to u = -0.01, and the upper joins it to a fixed lid. With the ramp a, it pulls by a E u.
TEST(AddedElements, WithStrainFeelARisingShareOfTheWholeDisplacement) {
  for (char const* type : {"C3D8R", "C3D8", "C3D6"}) {
    for (char const* procedure : {"*STATIC", "*VISCO\n, 1", "*DYNAMIC, EXPLICIT\n, 1"}) {
      Solution const solution = solve(
          column(type, "*DENSITY\n0.01\n*DAMPING, ALPHA=50\n*ELASTIC\n1000, 0\n") + kConfined + "Z1, 3\n" +
          step(kRemove + "*DLOAD\nALL, BZ, -20\n") +
          step("*MODEL CHANGE, ADD=WITH STRAIN\nTOP\n*DLOAD\nTOP, BZ, 20\n", procedure, ", NLGEOM=NO") + step(""));
      for (double const a : {0.25, 0.5, 1.0})
        EXPECT_NEAR(solution.at_time(1 + a, "S33@TOP"), 10 * a / (1 + a), 0.02) << type << procedure << a;
      EXPECT_NEAR(solution.last("S33@TOP"), 5, 1e-4);
    }
  }
}

TEST(AddedElements, WithStrainEndAsIfTheyHadAlwaysBeenThereInFiniteStrain) {
  for (char const* procedure : {"*STATIC\n0.01, 1, , 0.01", "*DYNAMIC, EXPLICIT\n, 1"}) {
    Solution const solution = solve(column() + kConfined + "Z1, 3\n" +
                                    step(kRemove + "*BOUNDARY\nJOINT, 3, 3, -0.5\n", "*STATIC", ", NLGEOM") +
                                    step("*MODEL CHANGE, ADD=WITH STRAIN\nTOP\n", procedure));
    EXPECT_NEAR(solution.at_time(1.5, "S33@TOP"), 1000 * std::log(1.25), 1) << procedure;
    EXPECT_NEAR(solution.last("S33@TOP"), 1000 * std::log(1.5), 1) << procedure;
  }
}

TEST(RemovedElements, HaveNodesThatConditionsStillMove) {
  for (auto const& [procedure, condition] : {std::pair("*STATIC", "\nZ1, 3, 3, 0.5"),
                                             {"*STATIC\n, 2", ", TYPE=VELOCITY\nZ1, 3, 3, 0.25"},
                                             {"*DYNAMIC, EXPLICIT\n, 1", ", AMPLITUDE=UP\nZ1, 3, 3, 0.25"}}) {
    for (bool const finite : {false, true}) {
      std::string const head = finite ? ", NLGEOM" : ", NLGEOM=NO";
      Solution const solution =
          solve(column() + kConfined + "*AMPLITUDE, NAME=UP\n0, 0, 1, 2\n" + step(kRemove, "*STATIC", head) +
                step(fmt::format("*BOUNDARY{}\n", condition), procedure, head) +
                step(kAdd + "*BOUNDARY\nZ1, 3, 3, 0.5\n*DLOAD\nTOP, BZ, -1e-3\n*EL PRINT, ELSET=TOP\nEVOL\n"));
      EXPECT_NEAR(solution.last("U3@Z1"), 0.5, 1e-12) << condition << head;
      EXPECT_NEAR(solution.last("S33@TOP"), 0, 1e-3) << condition << head;
      EXPECT_NEAR(solution.last("EVOL@TOP"), finite ? 1.5 : 1, 1e-5) << condition << head;
    }
  }
}

TEST(DroppedSupports, LetTheirReactionGoByARampInAQuasiStaticDynamicStep) {
  Solution const solution =
      solve(column("C3D8R", "*DENSITY\n0.01\n*ELASTIC\n1000, 0\n") + kConfined + step("*BOUNDARY\nZ1, 3, 3, -0.02\n") +
            step("*BOUNDARY, OP=NEW\nALL, 1, 2\nZ0, 3\n", "*DYNAMIC, APPLICATION=QUASI-STATIC\n, 1"));
  EXPECT_NEAR(solution.at_time(1.25, "U3@Z1"), -0.015, 2e-4);
  EXPECT_NEAR(solution.last("U3@Z1"), 0, 2e-4);
}

TEST(Utol, LeavesNoStrainAndTheVoidRatioAsItWasGiven) {
  std::string const request = "*EL PRINT, ELSET=ALL\nLE33, PE33, VOIDR\n";
  Solution const solution =
      solve(column("C3D8", std::string(kSpring) + "*PLASTIC\n5, 0\n105, 0.1\n") + kConfined +
            "*INITIAL CONDITIONS, TYPE=RATIO\nALL, 0.8\n" +
            step("*DLOAD\nALL, BZ, -20\n" + request, "*GEOSTATIC, UTOL") + step("*DLOAD\nTOP, P2, 10\n"));
  EXPECT_EQ(solution.at_end_of(1, "LE33@ALL"), 0);
  EXPECT_EQ(solution.at_end_of(1, "PE33@ALL"), 0);
  EXPECT_NEAR(solution.at_end_of(1, "VOIDR@ALL"), 0.8, 1e-12);
  EXPECT_NEAR(solution.last("LE33@ALL"), solution.last("U3@Z1") / 2, 1e-9);
}

TEST(Direct, KeepsItsIncrementsThroughAmplitudesAndSuddenLoads) {
  for (char const* load : {", AMPLITUDE=JAGGED", ""}) {
    Solution const solution = solve(column() + kConfined + "*AMPLITUDE, NAME=JAGGED\n0, 0.5, 0.13, 2, 0.47, 0, 1, 1\n" +
                                    fmt::format("*STEP, AMPLITUDE=STEP\n*STATIC, DIRECT\n0.3, 1\n*DLOAD{}\nTOP, P2, "
                                                "10\n*NODE PRINT, NSET=Z1\nU3\n*END STEP\n",
                                                load));
    EXPECT_EQ(solution.steps[0].increments, 4);
    EXPECT_THAT(solution.history.at("step_time"),
                testing::Pointwise(testing::DoubleNear(1e-12), std::vector{0.0, 0.3, 0.6, 0.9, 1.0}));
    EXPECT_NEAR(solution.last("U3@Z1"), -0.02, 1e-8);
  }
}

TEST(Direct, StillSaysHowMuchOfASuddenLoadWasCarried) {
  Solution const solution = try_to_solve(column("C3D8R", std::string(kSpring) + "*PLASTIC\n6, 0\n") + kSymmetry +
                                         step("*DLOAD\nTOP, P2, 10\n", "*STATIC, DIRECT\n0.25, 1", ", AMPLITUDE=STEP"));
  EXPECT_THAT(solution.failure, HasSubstr("collapse"));
  EXPECT_NEAR(solution.steps[0].load_fraction, 0.6, 0.006);
}

TEST(Coord, IsTheMovedPositionOnlyInFiniteStrain) {
  for (auto const& [head, height] : {std::pair("", 2.0), {", NLGEOM", 1.9}}) {
    EXPECT_NEAR(
        solve(column() + kConfined + step("*BOUNDARY\nZ1, 3, 3, -0.1\n*NODE PRINT, NSET=Z1\nCOORD\n", "*STATIC", head))
            .last("COORD3@Z1"),
        height, 1e-9);
  }
}

TEST(Names, InQuotesKeepTheirCaseAndBlanksAndOutsideThemDoNot) {
  std::string const deck =
      Grid({0, 1}, {0, 1}, {0, 1, 2}).text() +
      "*ELSET, ELSET=\"lift\"\n1\n*ELSET, ELSET=\"Lift\"\n2\n*NSET, NSET=the lid\nZ1\n" +
      "*NSET, NSET=\"Foot Plate\"\nZ0\n*SOLID SECTION, ELSET=\"lift\", MATERIAL=\"clay\"\n*SOLID SECTION, "
      "ELSET=\"Lift\", MATERIAL=\"Clay\"\n"
      "*MATERIAL, NAME=\"clay\"\n*ELASTIC\n100, 0\n*MATERIAL, NAME=\"Clay\"\n*ELASTIC\n400, 0\n"
      "*AMPLITUDE, NAME=\"a\"\n0, 1\n*AMPLITUDE, NAME=\"A\"\n0, 2\n" +
      kConfined +
      step(
          "*CLOAD, AMPLITUDE=\"a\"\nTheLid, 3, -1\n*EL PRINT, ELSET=\"lift\"\nE33\n*EL PRINT, ELSET=\"Lift\"\nE33\n"
          "*NODE PRINT, NSET=the lid\nU3\n*NODE PRINT, NSET=foot plate\nRF3\n");
  Solution const solution = solve(deck);
  EXPECT_NEAR(solution.last("E33@lift"), -0.04, 1e-8);
  EXPECT_NEAR(solution.last("E33@Lift"), -0.01, 1e-8);
  EXPECT_NEAR(solution.last("U3@THE LID"), -0.05, 1e-8);
  EXPECT_NEAR(solution.last("RF3@FOOT PLATE"), 4, 1e-6);
  EXPECT_THAT(refusal_of(replaced(deck, "*EL PRINT, ELSET=\"lift\"", "*EL PRINT, ELSET=LIFT")),
              HasSubstr("several are spelt alike"));
}

TEST(Sets, GetWhatAnotherHasWhenTheyAreBuiltFromIt) {
  std::string const nodes = "*NODE, NSET=ALL\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n5, 1, 2\n6, 0, 2\n";
  Solution const solution = solve(nodes +
                                  "*ELSET, ELSET=EARLY\nLATER\n*ELEMENT, TYPE=CPE4, ELSET=SOIL\n1, 1, 2, 3, 4\n*ELSET, "
                                  "ELSET=FIRST\nSOIL\n*NSET, NSET=LOW, ELSET=SOIL\n" +
                                  "*ELEMENT, TYPE=CPE4, ELSET=SOIL\n2, 4, 3, 5, 6\n*ELSET, ELSET=LATER\n2\n*SOLID "
                                  "SECTION, ELSET=SOIL, MATERIAL=M\n*MATERIAL, NAME=M\n" +
                                  kSpring +
                                  "*BOUNDARY\nALL, 1, 2\n*STEP\n*STATIC\n*DLOAD\nFIRST, BY, -1\nEARLY, BY, "
                                  "-10\n*CLOAD\nLOW, 1, -1\n*NODE PRINT, NSET=ALL\nRF\n*END STEP\n");
  EXPECT_NEAR(solution.last("RF2@ALL"), 11, 1e-9);
  EXPECT_NEAR(solution.last("RF1@ALL"), 4, 1e-9);
}

TEST(Sets, NeedNoInstanceWhereOnlyOneCanBeMeant) {
  auto const deck = [](char const* instances) {
    return "*PART, NAME=P\n" + unit_cube().text() +
           "*SOLID SECTION, ELSET=ALL, MATERIAL=M\n*SURFACE, NAME=LID\nALL, S2\n*END PART\n*ASSEMBLY, NAME=A\n" +
           instances +
           "*NODE\n1, 5, 5, 5\n*NSET, NSET=BASE, GENERATE\n2, 4\n*NSET, NSET=FOOT\n1, 2, 3, 4\n*END "
           "ASSEMBLY\n*MATERIAL, NAME=M\n" +
           kSpring +
           "*BOUNDARY\nALL, 1, 2\nFOOT, 3\n*STEP\n*STATIC\n*DSLOAD\nLID, P, 10\n*CLOAD\n8, 3, -1\n*NODE PRINT, "
           "NSET=FOOT\nRF3\n*END STEP\n";
  };
  std::string const one = "*INSTANCE, NAME=I, PART=P\n*END INSTANCE\n";
  EXPECT_NEAR(solve(deck(one.c_str())).last("RF3@FOOT"), 11, 1e-6);
  EXPECT_THAT(refusal_of(deck((one + "*INSTANCE, NAME=J, PART=P\n2, 0, 0\n*END INSTANCE\n").c_str())),
              HasSubstr("name its instance"));
}

TEST(Leniency, WhatAbaqusOnlyWarnsOfIsAWarning) {
  std::string const load = "*DLOAD\nTOP, P2, 10\n";
  for (auto const& [model, options, warning, settlement] :
       std::initializer_list<std::tuple<char const*, char const*, char const*, double>>{
           {"*NODE\n9, 0, 0, 3\n10, 1, 0, 3\n11, 0, 1, 3\n12, 1, 1, 3\n", "", "defined twice", 0.03},
           {"*NODE\n99, 0, 0, 3, 0, 0, 1\n", "", "read as a normal", 0.02},
           {"", "*BOUNDARY\nZ1, 5, 5, 0.1\n", "a rotation", 0.02},
           {"", "*BOUNDARY\nZ1, 8, 8\n", "no element has pore pressure", 0.02},
           {"", "*BOUNDARY\nZ1, 11, 11, 20\n", "*TEMPERATURE", 0.02},
           {"", "*CLOAD\nZ1, 3\n", "taken as 0", 0.02}}) {
    Solution const solution = solve(column() + model + kConfined + step(load + options));
    EXPECT_THAT(solution.warnings, Contains(HasSubstr(warning)));
    EXPECT_NEAR(solution.last("U3@Z1"), -settlement, 1e-8) << warning;
  }
  EXPECT_THAT(refusal_of(column() + kConfined + step("*BOUNDARY\nZ1, 8, 8, 50\n")),
              HasSubstr("pore pressure is not supported"));
}

TEST(Leniency, WhatOnlySteersAbaqusOrIsNeverUsedIsIgnored) {
  std::string const unused =
      "*SURFACE INTERACTION, NAME=ROUGH\n1.\n*FRICTION\n0.3\n*PHYSICAL CONSTANTS, ABSOLUTE ZERO=-273\n*CONSTRAINT "
      "CONTROLS, PRINT=YES\n";
  std::string const deck =
      column() + unused + kConfined +
      step("*SOLUTION TECHNIQUE, TYPE=QUASI-NEWTON\n*CONTACT CONTROLS, STABILIZE\n*DLOAD\nTOP, P2, 10\n",
           "*STATIC, SOLVER=SPOOLES");
  Solution const solution = solve(deck);
  EXPECT_THAT(solution.warnings, testing::IsEmpty());
  EXPECT_NEAR(solution.last("U3@Z1"), -0.02, 1e-8);
  EXPECT_THAT(refusal_of(replaced(deck, "*PHYSICAL", "*CONTACT PAIR, INTERACTION=ROUGH\nA, B\n*PHYSICAL")),
              HasSubstr("*CONTACT PAIR"));
}

/// A column of unit square section on one infinite element, whose outer nodes are spread by this much.
std::string on_quadratic_infinite_brick(double spread, bool mirrored) {
  Grid const grid({0, 1}, {0, 1}, uniform(20, 20), "C3D20R");
  std::string outer = "*NODE, NSET=ALL\n", inner = "9001", middles;
  std::vector<Point> corners{{0, 0, 0}, {0, 1, 0}, {1, 1, 0}, {1, 0, 0}};
  if (mirrored) std::swap(corners[1], corners[3]);
  auto const label = [&grid](double x, double y) {
    return std::find(grid.positions().begin(), grid.positions().end(), Point{x, y, 0}) - grid.positions().begin() + 1;
  };
  for (int i = 0; i < 4; ++i) {
    Point const &a = corners[i], &b = corners[(i + 1) % 4];
    outer += fmt::format("{}, {}, {}, -10\n", 9001 + i, 0.5 + spread * (a[0] - 0.5), 0.5 + spread * (a[1] - 0.5));
    inner += fmt::format(", {}", label(a[0], a[1]));
    middles += fmt::format(", {}", label((a[0] + b[0]) / 2, (a[1] + b[1]) / 2));
  }
  return grid.text() + outer + "*ELEMENT, TYPE=CIN3D12R, ELSET=ALL\n" + inner + middles +
         ", 9001, 9002, 9003, 9004\n*SOLID SECTION, ELSET=ALL, MATERIAL=M\n*MATERIAL, NAME=M\n" + kSpring +
         "*BOUNDARY\nALL, 1, 2\n";
}

// It is a slender pyramid, whose section is (z/10)^2 at the distance z from its pole. So its stiffness is E/10.
TEST(QuadraticInfiniteBrick, IsTheSameSpringInEitherNodeOrder) {
  auto const settlement = [](bool mirrored) {
    return -solve(on_quadratic_infinite_brick(2, mirrored) + step("*DLOAD\nTOP, P2, 10\n")).last("U3@Z1") - 0.2;
  };
  EXPECT_NEAR(settlement(false), 0.1, 5e-4);
  EXPECT_NEAR(settlement(true), settlement(false), 1e-7);
}

TEST(QuadraticInfiniteBrick, LetsAWaveOut) {
  // A pressure p drives a wave of velocity p/(rho c). With no echo, the top keeps that velocity.
  double const speed = std::sqrt(500.0);
  Solution const solution =
      solve(on_quadratic_infinite_brick(1, false) + "*AMPLITUDE, NAME=A, DEFINITION=SMOOTH STEP\n0, 0, 0.5, 1\n" +
            step("*DLOAD, AMPLITUDE=A\nTOP, P2, 10\n", "*DYNAMIC, EXPLICIT\n, 4", ", NLGEOM=NO"));
  double const velocity = -10 / (2 * speed);
  EXPECT_NEAR(solution.last("U3@Z1") - solution.at_time(3, "U3@Z1"), velocity, -0.02 * velocity);
}

TEST(QuadraticInfiniteBrick, NeedsTheMiddleNodesOfItsNeighbour) {
  std::string const deck = on_quadratic_infinite_brick(2, false);
  std::size_t const end = deck.find(", 9001, 9002"), start = deck.rfind(',', end - 1);
  EXPECT_THAT(refusal_of(deck.substr(0, start) + ", 9005" + deck.substr(end) + "*NODE\n9005, 0.5, 0, 0\n" + step("")),
              HasSubstr("has other middle nodes than element 1"));
}

}  // namespace
}  // namespace highfill::test::abaqus_rules_test
