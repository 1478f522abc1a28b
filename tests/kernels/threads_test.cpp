// How many threads work beside other processes.
#include "kernels/threads.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace highfill::test::threads_test {
namespace {

TEST(ThreadCountProperty, SettlesOnTheFreeCoresAndTakesThemAllBackWhenTheOthersEnd) {
  std::mt19937 random(3);
  for (int round = 0; round < 100; ++round) {
    int const most = 2 + static_cast<int>(random() % 63), free = 1 + static_cast<int>(random() % (most - 1));
    ThreadCount count(most);
    int right = 0;
    for (int window = 0; window < 1000; ++window) {
      count.observe(ThreadCount::kWindow, ThreadCount::kWindow * std::max(0, count.get() - free));
      right += count.get() == free ? 1 : 0;
    }
    EXPECT_GT(right, 950) << free << " of " << most;
    for (int window = 0; window < 200; ++window) count.observe(ThreadCount::kWindow, 0);
    EXPECT_EQ(count.get(), most);
  }
}

TEST(ThreadCountProperty, OneCrowdedWindowChangesNothing) {
  ThreadCount count(8);
  for (int window = 0; window < 100; ++window) {
    count.observe(ThreadCount::kWindow, window % 2 == 0 ? ThreadCount::kWindow : 0);
    ASSERT_EQ(count.get(), 8);
  }
}

}  // namespace
}  // namespace highfill::test::threads_test
