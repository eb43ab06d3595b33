cmake_minimum_required(VERSION 3.25)
project(outside_program CXX)

find_package(guardband 1 REQUIRED)
add_executable(path_loss path_loss.cpp)
target_link_libraries(path_loss PRIVATE guardband::guardband)
