cmake_minimum_required(VERSION 3.16)
project(app CXX)

find_package(xbinomial 1.0 REQUIRED COMPONENTS opencv)
add_executable(app ../app.cpp)
target_link_libraries(app xbinomial::opencv)
