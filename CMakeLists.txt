cmake_minimum_required(VERSION 3.25)
project(guardband VERSION 1.0.0 DESCRIPTION "Radio spectrum sharing studies" LANGUAGES C CXX)

option(GUARDBAND_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(GUARDBAND_SANITIZE "Build with ASan and UBSan" OFF)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

guardband_layer(core PUBLIC fmt::fmt hwy::hwy PRIVATE Boost::headers Eigen3::Eigen OpenSSL::Crypto)
target_compile_definitions(guardband_core PRIVATE GUARDBAND_VERSION="${PROJECT_VERSION}")
guardband_layer(job PUBLIC guardband_core PRIVATE tomlplusplus::tomlplusplus)
guardband_layer(geo PUBLIC guardband_job
                PRIVATE GDAL::GDAL PkgConfig::GeographicLib PkgConfig::Minizip PkgConfig::Deflate
                        ZLIB::ZLIB Eigen3::Eigen)
# A loop that a sanitizer keeps off the lanes is no fault.
target_compile_options(guardband_geo PRIVATE -fopenmp-simd $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)
guardband_layer(radio PUBLIC guardband_geo PRIVATE Boost::headers Eigen3::Eigen)
# The scalar kernel uses these too, so no instruction set may round them in a way of its own.
set_property(SOURCE src/geo/bilinear_kernel.cpp src/radio/propagation/p452/scan_kernel.cpp
             APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=off)
guardband_layer(results PUBLIC guardband_core
                PRIVATE guardband_geo HDF5::HDF5 MPI::MPI_C GDAL::GDAL PkgConfig::Deflate)
guardband_layer(engine PUBLIC guardband_job guardband_results
                PRIVATE Boost::serialization MPI::MPI_C OpenMP::OpenMP_CXX PkgConfig::Zstd)
# At -O2, GCC 12 leaves the loops over the cells of a tile off the lanes.
foreach(layer results engine)
  target_compile_options(guardband_${layer} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
endforeach()

guardband_layer(scene PUBLIC guardband_radio guardband_engine PRIVATE Eigen3::Eigen)

guardband_study(monte_carlo)
guardband_study(coordination)
set_property(SOURCE src/studies/coordination/fan_row_kernel.cpp APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=off)
guardband_study(gso_arc Boost::headers)
guardband_study(separation Boost::headers)
guardband_study(altimeter PkgConfig::FFTW)
guardband_study_registry()

guardband_layer(api PUBLIC guardband_studies PRIVATE yaml-cpp)
guardband_layer(cli PUBLIC guardband_api PRIVATE CLI11::CLI11)

include(cmake/ShippedJobs.cmake)

add_executable(guardband src/main.cpp)
target_link_libraries(guardband PRIVATE guardband_cli)
include(cmake/Packaging.cmake)

if(GUARDBAND_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
