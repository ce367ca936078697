cmake_minimum_required(VERSION 3.16)
project(hull CXX)

find_package(clpq 0.1 REQUIRED)
add_executable(hull hull.cpp)
target_link_libraries(hull PRIVATE clpq::clpq)
