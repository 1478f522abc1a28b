// With --emulated-gpu, every analysis runs the GPU's kernels on the CPU. With --resumed, every analysis is repeated
// with breaks. Under mpirun, every analysis runs on all the ranks.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>

#include "host/parallel/messages.hpp"
#include "host/solver/runtime.hpp"
#include "tests/support/solve.hpp"

int main(int argc, char** argv) try {
  using namespace highfill;
  testing::InitGoogleTest(&argc, argv);
  if (GTEST_FLAG_GET(list_tests)) return RUN_ALL_TESTS();
  if (built_for_cuda() && !obstacle_to_gpu().empty()) {
    std::cerr << "These tests need a GPU: " << obstacle_to_gpu() << '\n';
    return 1;
  }
  auto const given = [=](std::string_view flag) { return std::count(argv, argv + argc, flag) > 0; };
  ranks::start();
  Runtime const runtime(ranks::count() > 1 ? 1 : 0);
  if (given("--emulated-gpu")) Runtime::use(Backend::kEmulatedGpu);
  test::set_breaks(given("--resumed"));
  int const code = ranks::first() ? RUN_ALL_TESTS() : 0;
  if (ranks::first()) {
    test::dismiss_helpers();
  } else {
    test::help_rank_0();
  }
  ranks::finish();
  return code;
} catch (std::exception const& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
