# A build against a Kokkos with CUDA. Only the targets that include Kokkos go through nvcc.

find_package(CUDAToolkit REQUIRED)
find_program(HIGHFILL_NVCC_WRAPPER nvcc_wrapper HINTS ${Kokkos_DIR}/../../../bin ${Kokkos_DIR}/../../../../bin REQUIRED)
set(HIGHFILL_CPU_PROGRAM "" CACHE FILEPATH "The highfill of an OpenMP build, which a CUDA build falls back on")
if(NOT HIGHFILL_CPU_PROGRAM)
  message(FATAL_ERROR "A CUDA build falls back on an OpenMP one. Build that first, and set HIGHFILL_CPU_PROGRAM to it.")
endif()

# highfill_use_nvcc(TARGET COMPILE|LINK)
function(highfill_use_nvcc target stage)
  set(launcher ${HIGHFILL_CACHED} ${PROJECT_SOURCE_DIR}/tools/cmake/through-nvcc ${HIGHFILL_NVCC_WRAPPER})
  if(HIGHFILL_WARNINGS_AS_ERRORS)
    # The wrapper would hand this flag to the host compiler.
    list(PREPEND launcher ${CMAKE_COMMAND} -E env NVCC_APPEND_FLAGS=--Werror=all-warnings)
  endif()
  if(stage STREQUAL COMPILE)
    set_target_properties(${target} PROPERTIES CXX_COMPILER_LAUNCHER "${launcher}")
    target_compile_options(${target} PRIVATE --expt-relaxed-constexpr)
  else()
    set_target_properties(${target} PROPERTIES CXX_LINKER_LAUNCHER "${launcher}")
    # Kokkos names the driver's library without calling it, and a machine with no GPU does not have it.
    target_link_options(${target} PRIVATE LINKER:--as-needed)
  endif()
endfunction()

function(highfill_add_cpu_program target)
  set(copy ${PROJECT_BINARY_DIR}/highfill-openmp)
  add_custom_command(OUTPUT ${copy} COMMAND ${CMAKE_COMMAND} -E copy ${HIGHFILL_CPU_PROGRAM} ${copy}
    DEPENDS ${HIGHFILL_CPU_PROGRAM})
  add_custom_target(highfill_cpu_program DEPENDS ${copy})
  add_dependencies(${target} highfill_cpu_program)
endfunction()
