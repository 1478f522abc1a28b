// Limits on memory, and inputs that fuzzing or reading has found hard.
#include <gmock/gmock.h>

#include <random>

#include "host/deck/mesh/names.hpp"
#include "host/deck/read_deck.hpp"
#include "host/support/machine.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::hard_input_test {
namespace {

using testing::HasSubstr;

#if defined(HIGHFILL_SANITIZE)
constexpr bool kSanitized = true;
#else
constexpr bool kSanitized = false;
#endif

TEST(MemoryCap, IsTheLeastOnTheControlGroupOrAnyAboveIt) {
  Workspace const work;
  std::filesystem::create_directories(work.path("job/step"));
  std::filesystem::create_directories(work.path("memory/job/step"));
  work.write("job/step/memory.max", "max\n");
  work.write("job/memory.max", "5000\n");
  work.write("memory.max", "9000\n");
  work.write("memory/job/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(control_group_limit(work.write("second", "0::/job/step\n"), work.path("")), 5000);
  EXPECT_EQ(control_group_limit(work.write("first", "3:cpu:/job\n2:memory:/job/step\n"), work.path("")), 7000);
  EXPECT_EQ(control_group_limit(work.write("top", "0::/\n"), work.path("")), 9000);
}

TEST(MemoryCap, RefusesAModelBeforeTheRunWithTheSizeThatItNeeds) {
  if (kSanitized) GTEST_SKIP() << "the address sanitizer cannot start under a cap";
  Workspace const work;
  ASSERT_EQ(work.highfill("bench --law elastic --write-decks . --elements 400000").code, 0);
  for (char const* cap : {"ulimit -v 300000;", "ulimit -d 200000;"}) {
    Exit const exit = work.highfill("run cube-elastic.inp --threads 1", cap);
    EXPECT_EQ(exit.code, 4);
    EXPECT_THAT(exit.err, testing::ContainsRegex("the analysis needs about [0-9,]+ bytes .2[0-9.]+ MB. of memory"));
  }
  Exit const unread = work.highfill("run cube-elastic.inp --threads 1", "ulimit -d 40000;");
  EXPECT_EQ(unread.code, 4);
  EXPECT_THAT(unread.err, testing::ContainsRegex("cube-mesh.inp: a mesh of 3[0-9.]+ MB needs over"));
  EXPECT_FALSE(std::filesystem::exists(work.path("cube-elastic.out")));
}

TEST(HardDeck, ARangeMayRunFarBeyondTheLabels) {
  std::string sets = "*NODE\n2000000000, 5, 5, 5\n";
  for (int i = 0; i < 200; ++i) sets += "*NSET, NSET=EVEN, GENERATE\n2, 2000000000, 2\n";
  sets +=
      "*NODE\n11, 0, 9, 0\n21, 2, 9, 0\n*NSET, NSET=A, GENERATE\n11, 1999999999, 1000\n*NSET, NSET=B, GENERATE\n21, "
      "1999999999\n*NFILL, NSET=FILLED\nA, B, 2, 5\n";
  Model const model = read_deck_text(
      unit_cube().of("*ELASTIC\n1000, 0.3\n") + sets + "*BOUNDARY\nEVEN, 1\nFILLED, 2\n*STEP\n*STATIC\n*END STEP\n",
      "deck.inp");
  auto const labels = [&model](int boundary) {
    std::set<int> all;
    for (int const node : *model.steps[0].boundaries.at(boundary).nodes) all.insert(model.mesh.node_labels[node]);
    return all;
  };
  EXPECT_THAT(labels(0), testing::ElementsAre(2, 4, 6, 8, 16, 2000000000));
  EXPECT_THAT(labels(1), testing::ElementsAre(11, 16, 21));
}

TEST(LabelRangeProperty, FindsWhatAWalkThroughItFinds) {
  std::mt19937 random(5);
  auto const up_to = [&random](int most) { return std::uniform_int_distribution(1, most)(random); };
  for (int round = 0; round < 500; ++round) {
    std::vector<int> labels(up_to(30)), walked;
    for (int& label : labels) label = 20 + up_to(up_to(300));
    LabelMap map;
    map.expect(labels);
    labels.push_back(up_to(20));
    for (int const label : labels) map.add(label, 0);
    LabelRange const range{up_to(100), up_to(400), up_to(7)};
    for (int label = range.first; label <= range.last; label += range.stride) {
      if (std::count(labels.begin(), labels.end(), label) > 0) walked.push_back(label);
    }
    ASSERT_EQ(map.within(range), walked) << round;
  }
}

TEST(HardDeck, AnAmplitudeThatWouldSwingForEverIsRefusedAtOnce) {
  std::string const model = unit_cube().of("*DENSITY\n2\n*ELASTIC\n1000, 0.3\n") +
                            "*AMPLITUDE, NAME=A, DEFINITION=PERIODIC\n1, 6.28, 0, 0\n0, 1\n";
  std::string const shaken =
      model + "*STEP\n*DYNAMIC, EXPLICIT\n, 1e9\n*BOUNDARY, TYPE=ACCELERATION, AMPLITUDE=A\nZ0, 1, 1, 2\n*END STEP\n";
  std::string const pressed = model + "*STEP\n*STATIC\n, 1e9\n*DLOAD, AMPLITUDE=A\nALL, P2, 1\n*END STEP\n";
  EXPECT_THAT(refusal_of(shaken), HasSubstr("would repeat over 40,000 times"));
  EXPECT_THAT(refusal_of(pressed), HasSubstr("would repeat over 100,000,000 times"));
  EXPECT_THAT(refusal_of(replaced(replaced(pressed, "1e9", "1"), "6.28, 0", "6.28, -1e30")),
              HasSubstr("too short beside its start, -1e+30; check its data"));
  EXPECT_EQ(refusal_of(replaced(shaken, "1e9", "10")) + refusal_of(replaced(pressed, "1e9", "10")), "");
}

}  // namespace
}  // namespace highfill::test::hard_input_test
