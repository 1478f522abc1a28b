// The decks of tests/decks/ give the values that they state.
#include <gmock/gmock.h>

#include "host/deck/materials/material_file.hpp"
#include "host/point/conditions.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::stated_values_test {
namespace {

using testing::HasSubstr;

struct Stated {
  int step;
  double step_time;  // -1 for its end
  char const* column;
  double value;
  double tolerance = 1e-4;  // of the value, or of 1 if that is 0
};

struct StatedDeck {
  char const* name;
  std::vector<Stated> values;
  char const* warning = nullptr;  // it has no other
};

std::vector<StatedDeck> const kDecks{
    {"added-initial-stress", {{2, -1, "S22@LIFT", -20}, {2, -1, "S11@LIFT", -10}}},
    {"added-load-amplitude", {{2, 0.5, "RF2@BASE", 2.5}, {2, 1, "RF2@BASE", 10}}},
    {"added-load-visco",
     {{2, 25, "RF2@BASE", 2.5}, {2, 50, "RF2@BASE", 5}, {2, 75, "RF2@BASE", 7.5}, {2, 100, "RF2@BASE", 10}}},
    {"axisymmetric-k0", {{1, -1, "S11@E", -50}, {1, -1, "S33@E", -50}}, "0.8 is not used"},
    {"boundary-on-removed-nodes",
     {{2, -1, "U2@TOP", -0.1},
      {3, -1, "U2@TOP", -0.1},
      {1, -1, "RF2@TOP", 0},
      {2, -1, "RF2@TOP", 0},
      {3, -1, "RF2@TOP", 0}}},
    {"consolidation-cesw", {{1, -1, "CESW@E", 0.003175, 0.01}, {1, -1, "CEEQ@E", 0.003175, 0.01}}},
    {"creep-in-dynamic-step",
     {{1, -1, "CEEQ@E", 0, 1e-12}, {2, -1, "CEEQ@E", 1e-4 * 20, 0.01}},
     "where Abaqus has no creep"},
    {"creep-positive-m", {{1, -1, "CEEQ@SOIL", 5.3333e-4}, {1, -1, "U3@TOP", -0.01 - 5.3333e-4}}, "faster with time"},
    {"dormant-creep-hardening", {{2, -1, "MISES@E", 560.98}, {2, -1, "PEEQ@E", 0.02439}}, "creeps only in"},
    {"dp-creep-confined", {{2, -1, "CEEQ@E", 0.005}, {1, -1, "U2@TOP", -0.0024}, {2, -1, "U2@TOP", -0.0024 - 0.005}}},
    {"dp-creep-tension-data", {{1, -1, "U2@TOP", -0.0014517}, {1, -1, "CEEQ@E", 0.001886, 3e-4}}},
    {"extra-field-on-line", {{1, -1, "U3@TOP", -0.01}}, "The rest is ignored"},
    {"gravity-direction", {{2, 0.5, "RF2@BASE", 0}, {2, 0.5, "RF1@BASE", -20}}},
    {"loads-by-name", {{1, -1, "RF2@BASE", 140}, {2, -1, "RF2@BASE", 185}, {2, -1, "RF1@BASE", -2}}},
    {"quoted-names", {{1, -1, "RF2@BASE", 10}}},
    {"set-without-instance", {{1, -1, "U3@TOP", -0.01}}},
    {"solution-technique", {{1, -1, "U3@TOP", -0.01}}},
    {"strain-after-utol", {{1, -1, "E33@SOIL", 0, 1e-12}, {2, -1, "E33@SOIL", -0.003}, {2, -1, "U3@TOP", -0.003}}},
    {"test-data-with-table", {{1, -1, "MISES@E", 100}}},
    {"whole-model-gravity", {{2, -1, "RF2@BASE", 40}}, "the two add up"},
};

class StatedValues : public testing::TestWithParam<StatedDeck> {};

TEST_P(StatedValues, AreGiven) {
  StatedDeck const& deck = GetParam();
  Solution const solution = solve(read_file(source_path(std::string("tests/decks/") + deck.name + ".inp")));
  for (auto const& [step, time, column, value, tolerance] : deck.values) {
    double const start = step == 1 ? 0 : solution.at_end_of(step - 1, "total_time");
    EXPECT_NEAR(time < 0 ? solution.at_end_of(step, column) : solution.at_time(start + time, column), value,
                tolerance * (value == 0 ? 1 : std::abs(value)))
        << column << " in step " << step;
  }
  if (deck.warning == nullptr) {
    EXPECT_THAT(solution.warnings, testing::IsEmpty());
  } else {
    EXPECT_THAT(solution.warnings, testing::ElementsAre(HasSubstr(deck.warning)));
  }
}

INSTANTIATE_TEST_SUITE_P(Each, StatedValues, testing::ValuesIn(kDecks), [](auto const& given) {
  std::string name = given.param.name;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
});

TEST(StatedValuesAtAPoint, CapCohesionCreepHasTheFactorOfItsTest) {
  std::filesystem::path const file = source_path("tests/decks/cap-cohesion-creep.inp");
  PointPath const path = test_point(read_material_file(file, "").material, file, {{-100, -275, -100}, 0, {}, {}, {100}},
                                    {parse_leg("duration=100, ds11=0, ds22=0, ds33=0")});
  EXPECT_NEAR(path.column("CEEQ_cohesion").back(), 0.0025, 1e-7);
  EXPECT_NEAR(path.column("e22").back(), -0.005314, 1e-6);
}

}  // namespace
}  // namespace highfill::test::stated_values_test
