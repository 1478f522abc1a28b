// Parameters, generated meshes, and the limits on both.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "host/deck/read_deck.hpp"
#include "host/deck/syntax/expression.hpp"
#include "host/deck/syntax/plain_line.hpp"
#include "host/support/text.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::deck_language_test {
namespace {

using testing::HasSubstr;

constexpr char const* kSquare =
    "*NODE\n901, 0, 0\n902, 1, 0\n903, 1, 1\n904, 0, 1\n*ELEMENT, TYPE=CPE4, ELSET=SOIL\n900, 901, 902, 903, 904\n";
constexpr char const* kRest =
    "*SOLID SECTION, ELSET=SOIL, MATERIAL=CLAY\n*MATERIAL, NAME=CLAY\n*ELASTIC\n1000, 0\n*STEP\n*STATIC\n*END STEP\n";

std::string deck_with(std::string const& lines) { return kSquare + lines + kRest; }

Value value_of(std::string_view text) {
  Value value = take_expression(text, {{"a", {Value::Kind::kInteger, 7, {}}}});
  EXPECT_EQ(text, "");
  return value;
}

TEST(Expression, FollowsPython) {
  for (auto const& [text, value] : {std::pair("1 + 2*3", 7.0),
                                    {"-2**2", -4},
                                    {"2**-1", 0.5},
                                    {"2**3**2", 512},
                                    {"-a//2", -4},
                                    {"-a % 4", 1},
                                    {"a/2.", 3.5},
                                    {"8/2/2", 2},
                                    {"1 - 2 - -3", 2},
                                    {"(1+2)*(3-1.5e0)", 4.5},
                                    {"math.tan(radians(45))", 1},
                                    {"atan2(1, 0)/pi", 0.5},
                                    {"max(1, a, 3)", 7},
                                    {"int(-2.7)", -2},
                                    {"float(1)/4", 0.25},
                                    {"pow(4, .5)", 2}}) {
    EXPECT_NEAR(value_of(text).number, value, 1e-15) << text;
  }
  EXPECT_EQ(value_of("'CPE' + str(2*2)").spelt(), "CPE4");
}

std::pair<std::string, double> random_expression(std::mt19937& random, int depth) {
  if (depth == 0) {
    double const number = std::uniform_real_distribution(0.5, 2.0)(random);
    return {fmt::format("{:.17e}", number), number};
  }
  auto const [left, a] = random_expression(random, depth - 1);
  auto const [right, b] = random_expression(random, static_cast<int>(random() % depth));
  unsigned const sign = random() % 4;
  return {fmt::format("({} {} {})", left, "+-*/"[sign], right), sign == 0   ? a + b
                                                                : sign == 1 ? a - b
                                                                : sign == 2 ? a * b
                                                                            : a / b};
}

TEST(ExpressionProperty, EqualsTheArithmeticThatItSpells) {
  std::mt19937 random(5);
  for (int round = 0; round < 500; ++round) {
    auto const [text, value] = random_expression(random, 1 + round % 6);
    ASSERT_EQ(value_of(text).number, value) << text;
  }
}

TEST(PlainLineProperty, ReadsWhatTheGeneralReaderDoesOrGivesUp) {
  std::mt19937 random(9);
  int taken = 0;
  for (int round = 0; round < 100000; ++round) {
    std::string text(1 + random() % 19, ' ');
    for (char& c : text) c = random() % 8 > 0 ? static_cast<char>('0' + random() % 10) : "-..+eD x"[random() % 8];
    double number = 0;
    int label = 0;
    if (PlainLine(text).take(label)) {
      ASSERT_EQ(parse_integer(text), label) << text;
    }
    if (!PlainLine(text).take(number)) continue;
    ASSERT_EQ(parse_real(text), number) << text;
    ++taken;
  }
  EXPECT_GT(taken, 40000);
}

TEST(Parameters, StandForTheirLastValueInDataAndInKeywordLines) {
  Model const model =
      read_deck_text("*HEADING\nx <y> z\n*PARAMETER\nh = 1  # for now\n# a comment\nkind = 'CPE3'; H = \\\n 2*h\n" +
                         deck_with("*NODE\n1, <H>, < h >\n*ELEMENT, TYPE=<kind>, ELSET=SOIL\n1, 902, <late>, "
                                   "903\n*PARAMETER\nlate = 1\nh = 0.25\n"),
                     "test.inp");
  EXPECT_EQ(model.mesh.coordinates[4], (Point{2, 0.25, 0}));
  EXPECT_EQ(model.mesh.kind_at(1).name, "CPE3");
  EXPECT_EQ(model.title, "x <y> z");
}

Point position(Model const& model, int label) {
  std::vector<int> const& labels = model.mesh.node_labels;
  return model.mesh.coordinates.at(std::find(labels.begin(), labels.end(), label) - labels.begin());
}

void expect_node(std::string const& lines, int label, double x, double y) {
  EXPECT_THAT(position(read_deck_text(deck_with(lines), "test.inp"), label),
              testing::Pointwise(testing::DoubleNear(1e-12), Point{x, y, 0}))
      << lines;
}

TEST(GeneratedNodes, LieOnTheirLinesArcsAndParabolas) {
  std::string const ends = "*NODE\n1, 2, 0\n7, 0, 2\n50, 0, 0\n";
  expect_node(ends + "*NGEN\n1, 7, 2\n", 3, 4.0 / 3, 2.0 / 3);
  expect_node(ends + "*NGEN, LINE=C\n1, 7, 1, 50\n", 3, std::sqrt(3), 1);
  expect_node(ends + "*NGEN, LINE=C\n1, 7, 1, , 0, 0, 0, 0, 0, -1\n", 3, 0, -2);
  expect_node(ends + "*NGEN, LINE=P\n1, 7, 1, , 3, 3\n", 4, 3, 3);
  expect_node("*NODE, SYSTEM=C\n1, 2, 30\n", 1, std::sqrt(3), 1);
  expect_node("*SYSTEM\n5, 5, 0, 5, 6, 0\n*NODE\n1, 2, 1\n", 1, 4, 7);
  expect_node("*SYSTEM\n5, 5\n*SYSTEM\n*NODE\n1, 2, 1\n", 1, 2, 1);
  std::string const sides =
      "*NODE, NSET=A\n2, 0, 1\n1, 0, 0\n*NODE\n31, 7, 0\n32, 7, 1\n*NSET, NSET=C\n32\n*NSET, NSET=B\nC, 31\n";
  expect_node(sides + "*NFILL, BIAS=0.5\nA, B, 3, 10\n", 22, 3, 1);
  expect_node(sides + "*NFILL, BIAS=0.2, TWO STEP\nA, B, 3, 10\n", 21, 2, 0);
}

TEST(GeneratedMesh, IsAWholeColumnThatSettlesAsItShould) {
  Solution const solution = solve(
      "*NODE\n1, 0, 0\n4, 3, 0\n101, 0, 20\n104, 3, 20\n*NGEN, NSET=BASE\n1, 4\n*NGEN, NSET=TOP\n101, 104\n*NFILL, "
      "NSET=ALL, BIAS=1.2\nBASE, TOP, 10, 10\n"
      "*ELEMENT, TYPE=CPE4R\n1, 1, 2, 12, 11\n*ELGEN, ELSET=SOIL\n1, 3, 1, 1, 10, 10, 100\n*BOUNDARY\nALL, "
      "XSYMM\nBASE, ENCASTRE\n" +
      replaced(kRest, "*END", "*DLOAD\nSOIL, BY, -2\n*NODE PRINT, NSET=TOP\nU2\n*END"));
  EXPECT_EQ(solution.fields.at(Variable::kEVOL).size(), 30);
  EXPECT_NEAR(solution.last("U2@TOP"), -2.0 * 20 * 20 / 2000, 4e-4);
}

TEST(BadDeck, PastALimitOrAmbiguousIsRefusedAtOnce) {
  for (auto const& [lines, message] : std::initializer_list<std::pair<std::string, char const*>>{
           {"*PARAMETER\nx = 1/2\n",
            "test.inp:9: *PARAMETER: 1/2 is 0 in releases of Abaqus with Python 2 and 0.5 in later ones"},
           {"*PARAMETER\nx = 1./0\n", "gives no finite number"},
           {"*PARAMETER\nx = 2^3\n", "write powers as 2**3"},
           {"*PARAMETER\nx = y\n", "y is not defined above this line"},
           {"*PARAMETER\nx = (1\n", "the line ends where a closing bracket is needed"},
           {"*PARAMETER\nx = " + std::string(100000, '(') + "\n", "nested over 200 deep"},
           {"*PARAMETER\nx = 1\n*NODE\n1, <X>\n", "test.inp:11: no *PARAMETER defines <X>"},
           {"*NODE\n1\n1999999999, 1\n*NGEN\n1, 1999999999\n", "a deck may generate 50,000,000"},
           {"*ELGEN\n900, 2000000000, 1, 1, 2000000000, 1, 1, 2000000000\n", "a deck may generate 50,000,000"},
           {"*ELGEN\n900, 2, 1999999999\n", "labels run from 1 to 2,000,000,000"},
           {"*NGEN\n901, 904, 2\n", "steps of 2 do not lead from 901 to 904"},

           {"*NGEN, LINE=C\n901, 903, 2, , 0.5, 0.5\n", "give the normal"},
           {"*NFILL\nA, B, 2\n", "node set \"A\" is not defined above this line"},
           {"*ELEMENT, TYPE=CAX3, ELSET=SOIL\n1, 901, 902, 903\n", "plane and axisymmetric elements do not mix"},
           {"*ELEMENT, TYPE=T3D2, ELSET=SOIL\n1, 901, 903\n", "element 1 is a T3D2, and trusses"},
           {"*ELEMENT, TYPE=CPE8RP\n", "it has pore pressure; for a drained analysis use CPE8R"},
           {"*ELEMENT, TYPE=CPE3, ELSET=SOIL\n1, 901, 903, 902\n", "list its corners anticlockwise"},
           {"*HOURGLASS STIFFNESS\n1\n", "it belongs to no section"},
       }) {
    EXPECT_THAT(refusal_of(deck_with(lines)), HasSubstr(message));
  }
}

}  // namespace
}  // namespace highfill::test::deck_language_test
