# A kernel file includes itself once for each instruction set, so it cannot join a unity build.
function(guardband_keep_kernels_apart)
  list(FILTER ARGN INCLUDE REGEX "_kernel(_test)?\\.cpp$")
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                              COMPILE_OPTIONS "${kernel_options}")
endfunction()

function(guardband_library name sources)
  if(NOT sources)
    set(sources ${PROJECT_BINARY_DIR}/empty.cpp)
    file(CONFIGURE OUTPUT ${sources} CONTENT "")
  endif()
  add_library(guardband_${name} STATIC ${sources})
  guardband_keep_kernels_apart(${sources})
  target_include_directories(guardband_${name}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # So that a shared library, such as a Python module, can link it. Without the option GCC would
  # then stop inlining exported functions.
  set_target_properties(guardband_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(guardband_${name} PRIVATE -fno-semantic-interposition)
  if(name IN_LIST optimised_layers)
    target_compile_options(guardband_${name} PRIVATE -O1)
  endif()
  target_compile_features(guardband_${name} PUBLIC cxx_std_20)
  target_link_libraries(guardband_${name} ${ARGN})
  set_property(GLOBAL APPEND PROPERTY GUARDBAND_LIBRARIES guardband_${name})
endfunction()

# The library of src/<name>. The other arguments go to target_link_libraries.
function(guardband_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${name}/*.cpp)
  guardband_library(${name} "${sources}" ${ARGN})
endfunction()

# The library of src/studies/<name>. The other arguments are libraries that it alone needs.
function(guardband_study name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/studies/${name}/*.cpp)
  guardband_library(${name} "${sources}" PUBLIC guardband_scene PRIVATE ${ARGN})
  set_property(GLOBAL APPEND PROPERTY GUARDBAND_STUDIES ${name})
endfunction()

function(guardband_study_registry)
  get_property(studies GLOBAL PROPERTY GUARDBAND_STUDIES)
  list(TRANSFORM studies PREPEND guardband_)
  guardband_library(studies src/studies/registry.cpp PUBLIC ${studies})
endfunction()
