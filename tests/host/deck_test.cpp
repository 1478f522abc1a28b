// Reading decks: as people write and save them, and what is said of bad ones.
#include <gmock/gmock.h>

#include <random>
#include <regex>

#include "host/deck/read_deck.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::deck_test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr char const* kMesh = R"(*NODE, NSET=ALL
1, 0, 0, 0
2, 1, 0, 0
3, 1, 1, 0
4, 0, 1, 0
5, 0, 0, 1
6, 1, 0, 1
7, 1, 1, 1
8, 0, 1, 1
*ELEMENT, TYPE=C3D8R, ELSET=SOIL
1, 1, 2, 3, 4, 5, 6, 7, 8
*NSET, NSET=BASE, GENERATE
1, 4
*NSET, NSET=TOP
5, 6, 7, 8
*SOLID SECTION, ELSET=SOIL, MATERIAL=CLAY
)";

// From line 17.
constexpr char const* kRest = R"(*MATERIAL, NAME=CLAY
*DENSITY
2.
*ELASTIC
1000., 0.
*DRUCKER PRAGER
30., 1., 10.
*DRUCKER PRAGER HARDENING
500., 0.
*BOUNDARY
BASE, ENCASTRE
*STEP, NAME=LOAD
*STATIC
*DLOAD
SOIL, GRAV, 10., 0., 0., -1.
*NODE PRINT, NSET=TOP
U3
*END STEP
)";

std::string const kDeck = std::string(kMesh) + kRest;

std::string everywhere(std::string const& text, char const* pattern, std::string const& to) {
  return std::regex_replace(text, std::regex(pattern), to);
}

void expect_clean_answer(std::filesystem::path const& path) {
  EXPECT_NEAR(try_to_solve(read_deck(path)).last("U3@TOP"), -0.01, 1e-5);
}

TEST(Deck, GivesTheSameAnswerHoweverItIsSaved) {
  std::string lower = kDeck, utf16 = "\xFF\xFE";
  std::transform(lower.begin(), lower.end(), lower.begin(), [](char c) { return static_cast<char>(std::tolower(c)); });
  for (char const c : everywhere(kDeck, "\n", "\r\n")) utf16 += {c, '\0'};
  Workspace const workspace;
  int index = 0;
  for (std::string const& variant :
       {kDeck,
        lower,
        utf16,
        utf16.substr(2),
        "\xEF\xBB\xBF" + kDeck,
        everywhere(kDeck, "\n", "\r\n"),
        everywhere(kDeck, "\n", "\r"),
        kDeck.substr(0, kDeck.size() - 1),
        everywhere(kDeck, "\n", "  \n\n** \xCE\xBB\xD2\xC6, *not a keyword\n"),
        everywhere(kDeck, ", ", "\t,\t"),
        everywhere(kDeck, "\n", ",\n"),
        everywhere(kDeck, ", ", "\xEF\xBC\x8C"),
        everywhere(kDeck, ", ", "\xA3\xAC"),
        everywhere(kDeck, "CLAY", "\xF0\xA4\xCD\xC1"),
        everywhere(kDeck, "CLAY", "\"soft, grey clay\""),
        replaced(kDeck, "1000.", "+1.D3"),
        replaced(kDeck, "1000.", "1.+3"),
        replaced(kDeck, "3, 4, 5, 6, 7, 8", "3, 4,\n5, 6, 7, 8"),
        replaced(kDeck, "TYPE=C3D8R, ", "TYPE = C3D8R,\n "),
        replaced(kDeck, "*SOLID SECTION, ELSET=SOIL, MATERIAL", "*SolidSect, ELS=SOIL, MAT"),
        "*HEADING\n1, two, \"three\n" + kDeck}) {
    SCOPED_TRACE(index++);
    expect_clean_answer(workspace.write("deck.inp", variant));
  }
}

TEST(Deck, IncludesNestAndAreFoundAsOnWindows) {
  Workspace const workspace;
  workspace.write("Mesh/Part.INP", replaced(kMesh, "3, 1, 1, 0\n", "*INCLUDE, INPUT=three.txt\n"));
  workspace.write("Mesh/three.txt", "3, 1, 1, 0");
  expect_clean_answer(workspace.write("deck.inp", std::string("*INCLUDE, INP=mesh\\part.inp,\n") + kRest));

  workspace.write("Mesh/three.txt", "** comment\n3, 1, one, 0\n*INCLUDE, INPUT=deck.inp\n");
  EXPECT_THAT(
      [&] { read_deck(workspace.path("deck.inp")); },
      testing::ThrowsMessage<InputError>(AllOf(HasSubstr("three.txt:2: *NODE: y is \"one\""),
                                               HasSubstr("three.txt:3: *INCLUDE: \"deck.inp\" includes itself"))));
}

TEST(Deck, InstancesArePlacedAndKeepTheirOwnLabelsAndSets) {
  std::string const rest = everywhere(everywhere(kRest, "BASE, ENCASTRE", "A.BASE, ENCASTRE\nSite.B.BASE, PINNED"),
                                      "SOIL, GRAV, 10., 0., 0., -1.", "A.SOIL, BZ, -20.\nB.1, BX, 40.");
  Model const model =
      read_deck_text(std::string("*PART, NAME=BLOCK\n") + kMesh +
                         "*END PART\n*ASSEMBLY, NAME=Site\n*INSTANCE, NAME=A, PART=BLOCK\n*END INSTANCE\n" +
                         "*INSTANCE, NAME=B, PART=BLOCK\n5, 0, 0\n5, 0, 0, 5, 1, 0, 90\n*END INSTANCE\n*NSET, "
                         "NSET=TOP, INSTANCE=B\n5, 6, 7, 8\n*END ASSEMBLY\n" +
                         replaced(rest, "U3", "U1"),
                     "test.inp");
  EXPECT_EQ(model.mesh.node_name(14), "B.7");
  EXPECT_THAT(model.mesh.coordinates[14], testing::Pointwise(testing::DoubleNear(1e-12), Point{6, 1, -1}));
  Solution const solution = try_to_solve(model);
  EXPECT_NEAR(solution.last("U1@B.7"), 0.02, 2e-5);
  EXPECT_NEAR(solution.fields.at(Variable::kU)[3 * 6 + 2], -0.01, 1e-5);
}

struct Fault {
  char const *from, *to, *message;
};

TEST(BadDeck, IsRefusedWithThePlaceTheValueAndTheRemedy) {
  for (Fault const& fault : std::initializer_list<Fault>{
           {"30., 1., 10.", "30., 0.6, 10.",
            "test.inp:23: *DRUCKER PRAGER in material CLAY: flow stress ratio 0.6 makes the surface concave; use 0.778 "
            "to 1"},
           {"1000., 0.", "1000., 0.5", "test.inp:21: *ELASTIC in material CLAY: Poisson's ratio is 0.5; use"},
           {"1000., 0.", "1000. 0.3", "\"1000. 0.3\", which is not a number; separate values with commas"},
           {"1000., 0.", "nan, 0.", "Young's modulus is \"nan\""},
           {"1000., 0.", "1000., 0., 40.\n900., 0., 20.",
            "test.inp:22: *ELASTIC in material CLAY: the temperature and field values 20 come after 40"},
           {"*ELASTIC", "*ELASTIC, TYPE=ORTHOTROPIC", "the data end too soon; give eight a line of: D1111"},
           {"*ELASTIC", "*ELASTIC, DEPENDENCIES=7", "DEPENDENCIES is 7; use at most 6"},
           {"*ELASTIC", "*ELASTIK",
            "test.inp:20: *ELASTIK: highfill does not know this keyword, and skipping it could change the answer; did "
            "you mean *ELASTIC?"},
           {"*DENSITY\n2.\n", "", "material CLAY needs a density for gravity in step LOAD; add *DENSITY"},
           {"*DENSITY", "*CREEP\n1, 1, 0\n*DENSITY",
            "*CREEP in material CLAY: it goes only with *ELASTIC and *PLASTIC"},
           {"500., 0.", "500., 0.\n600., 0.",
            "test.inp:26: *DRUCKER PRAGER HARDENING in material CLAY: the strain is 0; use strains that rise"},
           {"*DRUCKER PRAGER HARDENING\n500., 0.\n", "", "it needs *DRUCKER PRAGER HARDENING"},
           {"MATERIAL=CLAY", "MATERIAL=CLAI",
            "test.inp:16: *SOLID SECTION: there is no material \"CLAI\"; did you mean CLAY?"},
           {"*SOLID SECTION, ELSET=SOIL, MATERIAL=CLAY\n", "", "test.inp:11: *ELEMENT: element 1 has no material"},
           {"C3D8R", "C3D8P", "test.inp:10: *ELEMENT: element type C3D8P is not supported"},
           {"1, 1, 2, 3, 4, 5, 6, 7, 8", "1, 5, 6, 7, 8, 1, 2, 3, 4", "test.inp:11: *ELEMENT: element 1 has volume -1"},
           {"1, 1, 2, 3, 4, 5, 6, 7, 8", "1, 1, 2, 3, 4, 5, 6, 7, 9", "element 1 names node 9, which is not defined"},
           {"1, 1, 2, 3, 4, 5, 6, 7, 8", "1, 1, 2, 3, 4, 5, 6, 7", "element 1 lists 7 nodes, but a C3D8R has 8"},
           {"7, 1, 1, 1", "7, 1, 1, 1, 0, 0, 1, 5", "test.inp:8: *NODE: the line has 8 values"},
           {"BASE, ENCASTRE", "BAZE, ENCASTRE",
            "test.inp:27: *BOUNDARY: there is no node set \"BAZE\"; did you mean BASE?"},

           {"BASE, ENCASTRE", "BASE, 1, 3, 0.1", "before the first step nodes can only be fixed"},
           {"*STATIC", "*STATIC, RIKS", "parameter RIKS is not supported"},
           {"*STATIC", "*SOILS, CONSOLIDATION", "test.inp:29: *SOILS: this keyword is not supported"},
           {"*STATIC", "*DYNAMIC, EXPLICIT", "the period is missing"},
           {"*STATIC\n", "", "the step has no procedure"},
           {"*STATIC", "*STATIC\n*MODEL CHANGE, ADD\nSOIL", "element 1 is already there"},
           {"*STATIC", "*STATIC\n*CONTACT", "*CONTACT: this keyword is not supported"},
           {"*STATIC", "*STATIC\n*RESTART, READ", "parameter READ is not supported"},
           {"*STATIC", "*STATIC\n*CLOAD\nTOP, 5, 1.", "the nodes have only displacements"},
           {"NAME=LOAD", "NAME=LOAD, PERTURBATION", "parameter PERTURBATION is not supported"},
           {"*DLOAD", "*DLOAD, AMPLITUDE=RISE", "there is no *AMPLITUDE named \"RISE\""},
           {"GRAV, 10., 0., 0., -1.", "GRAV, 10.", "gravity has no direction"},
           {"GRAV, 10., 0., 0., -1.", "P7, 10.", "element 1 has no face \"P7\""},
           {"GRAV, 10., 0., 0., -1.", "P2NU, 10.", "needs the subroutine DLOAD"},
           {"GRAV, 10., 0., 0., -1.", "CENT, 10.", "load type \"CENT\" is not supported"},
           {"*END STEP\n", "", "test.inp:28: *STEP: it is never closed"},
           {"*END STEP\n", "*END STEP\n*CLOAD\nTOP, 3, 1.\n", "it stands outside a step"},
           {"*NODE, NSET=ALL", "My model\n*NODE, NSET=ALL", "test.inp:1: data come before any keyword"},
           {"*BOUNDARY", "*INCLUDE, INPUT=gone.inp\n*BOUNDARY", "cannot find \"gone.inp\""},
           {"*BOUNDARY", "*INITIAL CONDITIONS, TYPE=SATURATION\nALL, 1.\n*BOUNDARY",
            "TYPE=SATURATION is not supported"},
       }) {
    EXPECT_THAT(refusal_of(replaced(kDeck, fault.from, fault.to)), HasSubstr(fault.message));
  }
  EXPECT_THAT(refusal_of(""), HasSubstr("test.inp: the deck has no elements"));
}

TEST(BadDeck, HasAllItsProblemsListedOnceEachInOrder) {
  std::string const refusal =
      refusal_of(replaced(replaced(replaced(kDeck, "BASE, ENCASTRE", "NOWHERE, 1"), "1000., 0.", "-5., 0."), "*STATIC",
                          "*STATIC\n*MPC\nPIN, 1, 2"));
  EXPECT_TRUE(std::regex_match(refusal, std::regex("test.inp:21: .*\ntest.inp:27: .*\ntest.inp:30: .*"))) << refusal;
}

TEST(BadDeck, AFaultOnManyLinesIsCountedNotRepeated) {
  std::string lines;
  for (int i = 0; i < 1000; ++i) lines += std::to_string(100 + i) + ", x" + std::to_string(i) + "\n";
  std::string const refusal = refusal_of("*NODE\n" + lines + kDeck);
  EXPECT_EQ(std::count(refusal.begin(), refusal.end(), '\n'), 9);
  EXPECT_THAT(refusal, HasSubstr("(and 990 more like it)"));
}

TEST(Deck, WhatNothingUsesIsNotJudged) {
  EXPECT_EQ(
      refusal_of("*MATERIAL, NAME=STEEL\n*PLASTIC\n1, 0\n*AMPLITUDE, NAME=U, DEFINITION=USER\n*PREPRINT, ECHO=NO\n" +
                 kDeck),
      "");
}

TEST(Deck, ADecimalCommaThatLooksLikeATemperatureIsWarnedOf) {
  EXPECT_THAT(read_deck_text(replaced(kDeck, "1000., 0.", "1000, 0,3"), "test.inp").warnings,
              testing::ElementsAre(HasSubstr("is read as a temperature")));
}

TEST(DeckProperty, AnyDamageGivesAModelOrAnInputError) {
  std::mt19937 random(11);
  std::vector<std::string> const pieces{"",          ",",    "*",           "\n",          "\"",
                                        "-1",        "0",    "1e308",       "99999999999", "=",
                                        ".",         "\xFF", "*END STEP\n", "*STEP\n",     "*PART, NAME=P\n",
                                        "*ELASTIC\n"};
  int refused = 0;
  for (int round = 0; round < 1500; ++round) {
    std::string deck = kDeck;
    for (unsigned edits = 1 + random() % 3; edits > 0; --edits)
      deck.replace(random() % deck.size(), random() % 6, pieces[random() % pieces.size()]);
    std::string refusal;
    ASSERT_NO_THROW(refusal = refusal_of(deck)) << deck;
    refused += refusal.empty() ? 0 : 1;
    if (!refusal.empty()) {
      ASSERT_THAT(refusal, testing::StartsWith("test.inp")) << deck;
    }
  }
  EXPECT_GT(refused, 750);
}

TEST(Numbers, AreReadAsFortranWritesThem) {
  for (auto const& [text, value] : {std::pair("1.", 1.0),
                                    {".3", 0.3},
                                    {"1e+06", 1e6},
                                    {"1.d-3", 1e-3},
                                    {"30d3", 3e4},
                                    {"1.5-3", 1.5e-3},
                                    {"-2E-2", -0.02}}) {
    EXPECT_EQ(parse_real(text), value) << text;
  }
  for (char const* text : {"", "-", "1e", "inf", "1e999", "0x10", "1..2", "+-1", "1 000"})
    EXPECT_FALSE(parse_real(text)) << text;
}

TEST(RealDecks, ThatNeedWhatIsMissingAreRefusedByName) {
  auto const folder = source_path("../shared/decks");
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "the public decks are not beside the project";
  for (auto const& [name, cause] : {std::pair("cube-mass-scaling.inp", "*DAMAGE INITIATION"),
                                    {"cube-mass-scaling.inp", "JOHNSON COOK"},
                                    {"sand-triaxial-umat.inp", "needs the subroutine UMAT"},
                                    {"sand-triaxial-umat.inp", "needs the subroutine SDVINI"},
                                    {"sand-triaxial-umat.inp", "needs the subroutine SIGINI"},
                                    {"pile-driving-steps.inp", "cannot find \"mesh.inp\""},
                                    {"pile-driving-steps.inp", "*CONTACT"}}) {
    EXPECT_THAT([path = folder / name] { read_deck(path); }, testing::ThrowsMessage<InputError>(HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace highfill::test::deck_test
