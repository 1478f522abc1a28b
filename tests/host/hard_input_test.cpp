// Limits on memory, and inputs that fuzzing or reading has found hard.
#include <gmock/gmock.h>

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

}  // namespace
}  // namespace highfill::test::hard_input_test
