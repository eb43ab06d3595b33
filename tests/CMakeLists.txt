find_package(GTest REQUIRED)
include(GoogleTest)

# With a sanitizer, the tests' own kernels take minutes to optimise and no time to run.
list(REMOVE_ITEM kernel_options -O1)
if(GUARDBAND_SANITIZE)
  # They pass NaN through each operation, and Highway's fallback target casts it to an integer.
  list(APPEND kernel_options -fno-sanitize=float-cast-overflow)
endif()

# The program <name>_tests, from tests/<folder>.
function(guardband_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name}_tests ${sources})
  guardband_keep_kernels_apart(${sources})
  target_include_directories(${name}_tests PRIVATE . ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${name}_tests
    PRIVATE guardband_${name} Boost::headers GTest::gmock GTest::gtest_main)
  # The tests' own code compiles several times sooner this way.
  target_compile_options(${name}_tests PRIVATE $<$<CONFIG:Release>:-Og>)
  if(NOT GUARDBAND_SANITIZE)
    gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} TEST_PREFIX ${name}. PROPERTIES TIMEOUT 900)
    return()
  endif()
  # To start a program and look for its leaks takes longer than most tests, so it runs them all.
  add_test(NAME ${name} COMMAND ${name}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1800
    ENVIRONMENT LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/leak-suppressions.txt)
endfunction()

foreach(layer core job geo radio results engine scene api)
  guardband_tests(${layer} ${layer})
endforeach()
get_property(studies GLOBAL PROPERTY GUARDBAND_STUDIES)
foreach(study ${studies})
  guardband_tests(${study} studies/${study})
endforeach()

# These write and read map files themselves.
target_link_libraries(api_tests PRIVATE GDAL::GDAL)
target_link_libraries(geo_tests PRIVATE GDAL::GDAL)
target_link_libraries(results_tests PRIVATE GDAL::GDAL)

if(GUARDBAND_SANITIZE)
  # The longest starts first.
  set_tests_properties(api PROPERTIES COST 100)
  target_compile_definitions(api_tests PRIVATE GUARDBAND_IS_SANITIZED)
endif()
