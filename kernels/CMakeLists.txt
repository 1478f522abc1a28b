highfill_library(highfill_kernels
  SOURCES
    block_fields.cpp
    conjugate_move.cpp
    constraints.cpp
    device_array.cpp
    gpu/active_mesh.cpp
    gpu/element_threads.cpp
    gpu/fused_brick_cap.cpp
    gpu/fused_brick_creeping_cap.cpp
    gpu/fused_brick_drucker_prager.cpp
    gpu/fused_brick_elastic.cpp
    gpu/thread_sweeper.cpp
    loads.cpp
    node_algebra.cpp
    readout.cpp
    shared_nodes.cpp
    sparse_operator.cpp
    threads.cpp
  LINKS highfill_materials Kokkos::kokkos)

# The compiler's budget for inlining is for a whole file, so each element kernel keeps its own.
file(GLOB element_kernels CONFIGURE_DEPENDS */fused_brick_*.cpp */element_*.cpp)
set_source_files_properties(${element_kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)


if(HIGHFILL_CUDA)
  highfill_use_nvcc(highfill_kernels COMPILE)
  target_link_libraries(highfill_kernels PRIVATE CUDA::cusparse)
else()
  target_sources(highfill_kernels PRIVATE
    cpu/element_packs.cpp
    cpu/fused_brick_any_law.cpp
    cpu/fused_brick_cap.cpp
    cpu/fused_brick_creeping_cap.cpp
    cpu/fused_brick_drucker_prager.cpp
    cpu/fused_brick_elastic.cpp
    cpu/tile_sweeper.cpp
    cpu/user_points.cpp)
  target_include_directories(highfill_kernels SYSTEM PRIVATE ${HIGHFILL_THRUST_DIR})
  target_compile_definitions(highfill_kernels PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_OMP)
endif()
