// With the argument --emulated-gpu, every analysis runs the GPU's kernels on the CPU.
#include <gtest/gtest.h>

#include <iostream>

#include "host/solver/runtime.hpp"

int main(int argc, char** argv) {
  using namespace highfill;
  testing::InitGoogleTest(&argc, argv);
  if (GTEST_FLAG_GET(list_tests)) return RUN_ALL_TESTS();
  if (built_for_cuda() && !obstacle_to_gpu().empty()) {
    std::cerr << "These tests need a GPU: " << obstacle_to_gpu() << '\n';
    return 1;
  }
  Runtime const runtime(0);
  if (argc > 1 && std::string_view(argv[1]) == "--emulated-gpu") Runtime::use(Backend::kEmulatedGpu);
  return RUN_ALL_TESTS();
}
