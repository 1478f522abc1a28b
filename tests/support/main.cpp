#include <gtest/gtest.h>

#include "host/solver/analysis.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  highfill::Runtime const runtime(0);
  return RUN_ALL_TESTS();
}
