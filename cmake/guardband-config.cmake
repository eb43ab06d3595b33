# find_package(guardband) gives guardband::guardband, which is all of the library, and a target for
# each layer, such as guardband::radio.
if(TARGET guardband::guardband)
  return()
endif()

# The libraries are static, so a program links what they use. MPI and HDF5 are found through C.
enable_language(C)
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/guardband-targets.cmake)
