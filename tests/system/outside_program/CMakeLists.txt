cmake_minimum_required(VERSION 3.25)
project(outside_program CXX)

find_package(guardband 1 REQUIRED)
add_executable(path_loss path_loss.cpp)
target_link_libraries(path_loss PRIVATE guardband::guardband)

# A shared library can hold Guardband too.
add_library(run_job SHARED run_job.cpp)
target_link_libraries(run_job PRIVATE guardband::api)
add_executable(run_jobs run_jobs.cpp)
target_link_libraries(run_jobs PRIVATE run_job)
