cmake_minimum_required(VERSION 3.22)
project(highfill VERSION 0.1.0 LANGUAGES C CXX)  # FindHDF5 needs C

option(HIGHFILL_TESTS "Build the tests" ON)
option(HIGHFILL_MPI "Run on several ranks under mpirun; needs MPI and METIS" OFF)
option(HIGHFILL_SANITIZE "Build with the address and undefined-behaviour sanitizers, and with clang the fuzzers" OFF)
option(HIGHFILL_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)
set(HIGHFILL_ARCH native CACHE STRING "The -march value; empty for the compiler's default")
set(HIGHFILL_AVX512_LIBRARY "" CACHE FILEPATH "The shared library of a build for x86-64-v4, to install beside this one")

include(tools/cmake/Options.cmake)
include(tools/cmake/Dependencies.cmake)

add_subdirectory(materials)
add_subdirectory(mesh)
add_subdirectory(kernels)
add_subdirectory(host)
include(tools/cmake/Install.cmake)

if(HIGHFILL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
