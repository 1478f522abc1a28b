highfill_library(highfill_materials
  SOURCES
    point_pack.cpp
    point_scalar.cpp)
