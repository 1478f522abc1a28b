find_package(GTest REQUIRED CONFIG)

include(GoogleTest)

set(patience 600)  # seconds
if(HIGHFILL_SANITIZE)
  set(patience 6000)
endif()

set(HIGHFILL_PYTHON "" CACHE FILEPATH "A Python with vtk, h5py and numpy, for the tests that read results back")

add_executable(highfill_tests
  host/abaqus_rules_test.cpp
  host/command_line_test.cpp
  host/deck_language_test.cpp
  host/deck_test.cpp
  host/elimination_test.cpp
  host/fields_test.cpp
  host/hard_input_test.cpp
  host/loads_test.cpp
  host/model_test.cpp
  host/steps_test.cpp
  host/storage_test.cpp
  kernels/node_access_test.cpp
  materials/closed_forms_test.cpp
  materials/law_properties_test.cpp
  materials/library_properties_test.cpp
  materials/library_test.cpp
  mesh/site_mesh_test.cpp
  mesh/tiling_test.cpp
  mesh/valley_test.cpp
  support/breaks.cpp
  support/element_test.cpp
  support/grid.cpp
  support/main.cpp
  support/program.cpp
  support/soils.cpp
  support/solve.cpp
  verification/acceleration_test.cpp
  verification/constraints_test.cpp
  verification/creep_test.cpp
  verification/duncan_chang_test.cpp
  verification/dynamics_test.cpp
  verification/elements_test.cpp
  verification/hard_models_test.cpp
  verification/hourglass_test.cpp
  verification/law_options_test.cpp
  verification/layered_test.cpp
  verification/published_test.cpp
  verification/reference_paths_test.cpp
  verification/reopened_increments_test.cpp
  verification/slopes_test.cpp
  verification/stated_values_test.cpp
  verification/statics_test.cpp
  verification/unbounded_test.cpp)
target_link_libraries(highfill_tests PRIVATE
  highfill_checkpoint highfill_deck highfill_point highfill_report highfill_site highfill_solver GTest::gmock Eigen3::Eigen nlohmann_json::nlohmann_json)
target_compile_options(highfill_tests PRIVATE -Og)  # the time goes in the solver, and this halves the build
set_target_properties(highfill_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 12)
target_compile_definitions(highfill_tests PRIVATE
  $<$<BOOL:${HIGHFILL_SANITIZE}>:HIGHFILL_SANITIZE>
  HIGHFILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" HIGHFILL_PROGRAM="$<TARGET_FILE:highfill>")
add_dependencies(highfill_tests highfill)
gtest_discover_tests(highfill_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT ${patience})

# The tests that solve in this process, less the slowest. They run again in other ways.
set(solving "-Program.*:MemoryCap.*:Checksum.*:*Deck.*:*Property.*:GpuKernels.*:Strip.Carries*:Slope.*:*NafemsCreep6*:*NafemsCreep7:*AtAPoint*:*LibraryProperty*")
string(APPEND solving ":Layered.*:Acceleration.Leaves*:Acceleration.Finds*:Acceleration.Halving*:*TimelessPath*:*EveryElement.StressTurns*:*EveryElement.ABar*:*DuncanChangIn*/1")
if(HIGHFILL_CUDA)
  highfill_use_nvcc(highfill_tests LINK)
else()
  target_sources(highfill_tests PRIVATE kernels/gpu_kernels_test.cpp kernels/threads_test.cpp verification/force_terms_test.cpp)
  target_link_libraries(highfill_tests PRIVATE highfill_kernels)
  gtest_discover_tests(highfill_tests TEST_PREFIX "EmulatedGpu/" EXTRA_ARGS --emulated-gpu NO_PRETTY_VALUES
    TEST_FILTER ${solving}:Strip.Collapses* DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT ${patience})
  add_test(NAME Resumed COMMAND highfill_tests --resumed --gtest_filter=${solving})
  set_tests_properties(Resumed PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1 TIMEOUT ${patience})
endif()

# Open MPI has to be told that it may run as root, on fewer cores than ranks, and with no network.
set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader)
if(HIGHFILL_SANITIZE)  # Open MPI never frees what it starts with
  list(APPEND mpi_environment OMPI_MCA_mca_base_env_list=LSAN_OPTIONS=detect_leaks=0)
endif()
if(HIGHFILL_MPI)
  add_test(NAME ThreeRanks COMMAND ${MPIEXEC_EXECUTABLE} -n 3 $<TARGET_FILE:highfill_tests> --resumed
    --gtest_filter=${solving}:Damping.*:Bar.*:Cap.Isotropic*:Strip.Collapses*)
  set_tests_properties(ThreeRanks PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT ${patience} RUN_SERIAL ON)
endif()

# The eight-lane shuffles of AVX-512, which the compiler can run on any processor.
add_executable(highfill_wide_tests kernels/node_access_test.cpp)
target_compile_definitions(highfill_wide_tests PRIVATE HIGHFILL_LANES=8)
target_link_libraries(highfill_wide_tests PRIVATE highfill_options GTest::gtest_main)
gtest_discover_tests(highfill_wide_tests TEST_PREFIX "EightLanes/" DISCOVERY_MODE PRE_TEST)

# Without libFuzzer it is only compiled.
set(fuzzer fuzz/mutator.cpp fuzz/parsers.cpp)
if(HIGHFILL_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_executable(highfill_fuzzer ${fuzzer})
  target_link_options(highfill_fuzzer PRIVATE -fsanitize=fuzzer)
  foreach(target deck mesh model point site terrain user)
    target_compile_options(highfill_${target} PRIVATE -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)
  endforeach()
else()
  add_library(highfill_fuzzer OBJECT ${fuzzer})
endif()
target_link_libraries(highfill_fuzzer PRIVATE highfill_point highfill_site)

foreach(name failing_disk hidden_limit)  # to preload
  add_library(highfill_${name} MODULE support/${name}.cpp)
  target_link_libraries(highfill_${name} PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(highfill_${name} PROPERTIES CXX_VISIBILITY_PRESET default)
endforeach()

set(python_tests program checkpoints crashes decks layered point releases site structure user user_decks)
if(HIGHFILL_LIBRARY)
  add_executable(highfill_library_tests host/library_test.cpp)
  target_link_libraries(highfill_library_tests PRIVATE highfill_options highfill_shared GTest::gmock_main)
  target_compile_definitions(highfill_library_tests PRIVATE HIGHFILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(highfill_library_tests PRIVATE -Og)
  gtest_discover_tests(highfill_library_tests DISCOVERY_MODE PRE_TEST)
  foreach(header first present)
    add_executable(highfill_${header}_header releases/first/program.cpp)
    target_link_libraries(highfill_${header}_header PRIVATE highfill_options highfill_shared)
  endforeach()
  target_include_directories(highfill_first_header BEFORE PRIVATE releases/first/include)
  set(first_programs $<TARGET_FILE:highfill_first_header>,$<TARGET_FILE:highfill_present_header>)
  if(NOT HIGHFILL_SANITIZE)  # it builds a program of its own, with none
    list(APPEND python_tests install)
  endif()
endif()
if(HIGHFILL_MPI)
  target_sources(highfill_tests PRIVATE host/division_test.cpp)
  list(APPEND python_tests ranks)
endif()
set(python_environment HIGHFILL_PROGRAM=$<TARGET_FILE:highfill> HIGHFILL_MPIEXEC=${MPIEXEC_EXECUTABLE}
  HIGHFILL_SANITIZED=$<BOOL:${HIGHFILL_SANITIZE}> HIGHFILL_BUILD=${PROJECT_BINARY_DIR} HIGHFILL_HIDDEN_LIMIT=$<TARGET_FILE:highfill_hidden_limit>
  HIGHFILL_FAILING_DISK=$<TARGET_FILE:highfill_failing_disk> HIGHFILL_FIRST_PROGRAMS=${first_programs} ${mpi_environment})
foreach(name IN LISTS python_tests)
  add_test(NAME Python/${name} COMMAND "${HIGHFILL_PYTHON}" -B ${CMAKE_CURRENT_SOURCE_DIR}/python/test_${name}.py)
  set_tests_properties(Python/${name} PROPERTIES ENVIRONMENT "${python_environment}" TIMEOUT ${patience})
  if(name STREQUAL ranks)
    set_tests_properties(Python/${name} PROPERTIES RUN_SERIAL ON)
  endif()
  if(NOT HIGHFILL_PYTHON)
    set_tests_properties(Python/${name} PROPERTIES DISABLED ON)
  endif()
endforeach()
