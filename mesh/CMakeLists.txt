highfill_library(highfill_mesh
  SOURCES face_map.cpp geometry.cpp mesh.cpp shape.cpp tie.cpp tiling.cpp valley.cpp
  USES Eigen3::Eigen)
