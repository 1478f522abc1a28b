cmake_minimum_required(VERSION 3.16)
project(settle CXX)

find_package(highfill 0.1 REQUIRED)
add_executable(settle settle.cpp)
target_link_libraries(settle PRIVATE highfill::highfill)
