highfill_library(highfill_mesh
  SOURCES
    element_kind.cpp
    face_map.cpp
    geometry.cpp
    graded_axis.cpp
    interpolation.cpp
    mesh.cpp
    partition.cpp
    plan_geometry.cpp
    shape.cpp
    tie.cpp
    tie_by_shape.cpp
    tiling.cpp
  USES Eigen3::Eigen)

if(HIGHFILL_MPI)
  target_compile_definitions(highfill_mesh PRIVATE HIGHFILL_METIS)
  target_include_directories(highfill_mesh SYSTEM PRIVATE ${HIGHFILL_METIS_DIR})
  target_link_libraries(highfill_mesh PRIVATE ${HIGHFILL_METIS_LIBRARY})
endif()
