# This stands for a user's CMake project that finds the installed package.

cmake_minimum_required(VERSION 3.16)
project(app CXX)

find_package(xbinomial 1.0 REQUIRED COMPONENTS opencv opencv_networks)
add_executable(app ../app.cpp)
target_link_libraries(app xbinomial::opencv)
add_executable(faces ../faces.cpp)
target_link_libraries(faces xbinomial::opencv_networks)
