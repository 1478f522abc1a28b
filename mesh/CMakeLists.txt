highfill_library(highfill_mesh
  SOURCES
    aggregates.cpp
    element_kind.cpp
    face_map.cpp
    geometry.cpp
    interpolation.cpp
    mesh.cpp
    partition.cpp
    shape.cpp
    tie.cpp
    tie_by_shape.cpp
    tiling.cpp
    valley.cpp
  USES Eigen3::Eigen)

if(HIGHFILL_MPI)
  target_compile_definitions(highfill_mesh PRIVATE HIGHFILL_METIS)
  target_include_directories(highfill_mesh SYSTEM PRIVATE ${HIGHFILL_METIS_DIR})
  target_link_libraries(highfill_mesh PRIVATE ${HIGHFILL_METIS_LIBRARY})
endif()

highfill_library(highfill_terrain
  SOURCES earthworks.cpp graded_axis.cpp plan_geometry.cpp site_mesh.cpp site_plan.cpp terrain.cpp
  LINKS highfill_mesh
  USES Qhull::qhull_r)
