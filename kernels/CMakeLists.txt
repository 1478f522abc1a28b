highfill_library(highfill_kernels
  SOURCES
    element_kernels.cpp
    fused_brick_cap.cpp
    fused_brick_drucker_prager.cpp
    fused_brick_elastic.cpp
    loads.cpp
    material_points.cpp
    node_algebra.cpp
    readout.cpp
    sweep.cpp
  LINKS Kokkos::kokkos)
