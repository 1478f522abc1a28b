find_package(GTest REQUIRED CONFIG)

include(GoogleTest)

set(HIGHFILL_PYTHON "" CACHE FILEPATH "A Python with vtk and numpy, for the tests that read results back")

add_executable(highfill_tests
  host/command_line_test.cpp
  host/deck_test.cpp
  host/elimination_test.cpp
  host/steps_test.cpp
  kernels/node_access_test.cpp
  materials/closed_forms_test.cpp
  materials/law_properties_test.cpp
  mesh/tiling_test.cpp
  mesh/valley_test.cpp
  support/grid.cpp
  support/main.cpp
  support/program.cpp
  support/solve.cpp
  verification/constraints_test.cpp
  verification/dynamics_test.cpp
  verification/elements_test.cpp
  verification/reference_paths_test.cpp
  verification/statics_test.cpp)
target_link_libraries(highfill_tests PRIVATE
  highfill_deck highfill_output highfill_solver GTest::gmock Eigen3::Eigen nlohmann_json::nlohmann_json)
target_compile_options(highfill_tests PRIVATE -O1)  # the time goes in the solver, and this halves the build
target_compile_definitions(highfill_tests PRIVATE
  HIGHFILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" HIGHFILL_PROGRAM="$<TARGET_FILE:highfill>")
add_dependencies(highfill_tests highfill)
gtest_discover_tests(highfill_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)

if(HIGHFILL_CUDA)
  highfill_use_nvcc(highfill_tests LINK)
else()
  target_sources(highfill_tests PRIVATE kernels/gpu_kernels_test.cpp)
  # Every test that solves in this process, again with the GPU's kernels; the slowest are left to a real GPU.
  gtest_discover_tests(highfill_tests TEST_PREFIX "EmulatedGpu/" EXTRA_ARGS --emulated-gpu NO_PRETTY_VALUES
    TEST_FILTER "-Program.*:*Deck.*:*Property.*:GpuKernels.*:Strip.Carries*:*AtAPoint*"
    DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endif()

# The eight-lane shuffles of AVX-512, which the compiler can run on any processor.
add_executable(highfill_wide_tests kernels/node_access_test.cpp)
target_compile_definitions(highfill_wide_tests PRIVATE HIGHFILL_LANES=8)
target_link_libraries(highfill_wide_tests PRIVATE highfill_options GTest::gtest_main)
gtest_discover_tests(highfill_wide_tests TEST_PREFIX "EightLanes/" DISCOVERY_MODE PRE_TEST)

add_test(NAME Python COMMAND "${HIGHFILL_PYTHON}" -B ${CMAKE_CURRENT_SOURCE_DIR}/python/test_program.py)
set_tests_properties(Python PROPERTIES ENVIRONMENT HIGHFILL_PROGRAM=$<TARGET_FILE:highfill> TIMEOUT 120)
if(NOT HIGHFILL_PYTHON)
  set_tests_properties(Python PROPERTIES DISABLED ON)
endif()
