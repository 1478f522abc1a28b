# Compiler settings for all of highfill's own code, as the target highfill_options.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)  # Kokkos 5 raises it to 20
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The same objects go into the program and the shared library. Hidden, they are inlined and called as in a program.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# Most of the time of compiling, and of clang-tidy, goes on other people's headers. Joined files read them once.
option(CMAKE_UNITY_BUILD "Compile the files of each library together" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

find_program(HIGHFILL_CCACHE ccache)
if(HIGHFILL_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With relative paths, every checkout shares the cache. "native" means another thing on each node that shares it.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -march=native -dM -E -x c++ /dev/null OUTPUT_VARIABLE native ERROR_QUIET)
  string(MD5 native "${native}")
  set(HIGHFILL_CACHED ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NAMESPACE=${native})
  set(CMAKE_CXX_COMPILER_LAUNCHER ${HIGHFILL_CACHED} ${HIGHFILL_CCACHE})
endif()

add_library(highfill_options INTERFACE)
target_include_directories(highfill_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_definitions(highfill_options INTERFACE HIGHFILL_VERSION="${PROJECT_VERSION}")
# Multiply-adds are fused, which ISO mode would forbid; nothing is reordered. -Wpsabi warns of packs wider than the
# registers, and no pack crosses a library's boundary.
target_compile_options(highfill_options INTERFACE -Wall -Wextra -Wno-psabi -ffp-contract=fast -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12's own AVX-512 header initialises variables from themselves, and then warns of it.
  target_compile_options(highfill_options INTERFACE -Wno-init-self)
endif()
if(HIGHFILL_ARCH)
  target_compile_options(highfill_options INTERFACE -march=${HIGHFILL_ARCH})
endif()
if(HIGHFILL_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  # Three checks would keep the kernels' tensors out of registers, and Thrust chooses its back end by way of a null
  # pointer. The address sanitizer still sees any access that they would have stopped.
  set(is_kernel $<IN_LIST:$<TARGET_PROPERTY:NAME>,highfill_materials$<SEMICOLON>highfill_kernels>)
  set(spared null$<COMMA>object-size$<COMMA>pointer-overflow)
  target_compile_options(highfill_options INTERFACE ${sanitizers} -g1 -D_GLIBCXX_ASSERTIONS
    $<${is_kernel}:-O2> $<${is_kernel}:-fno-sanitize=${spared}>)
  target_link_options(highfill_options INTERFACE ${sanitizers})
endif()
if(HIGHFILL_WARNINGS_AS_ERRORS)
  target_compile_options(highfill_options INTERFACE -Werror)
endif()

# highfill_library(NAME SOURCES file... [LINKS target...] [USES target...]): LINKS reach its users, USES do not.
function(highfill_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS;USES")
  add_library(${name} STATIC ${arg_SOURCES})
  target_link_libraries(${name} PUBLIC highfill_options ${arg_LINKS} PRIVATE ${arg_USES})
endfunction()
