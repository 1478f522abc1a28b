highfill_library(highfill_mesh SOURCES geometry.cpp mesh.cpp shape.cpp tiling.cpp valley.cpp)
