# cmake --install, and the Debian package that cpack makes from it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

get_property(libraries GLOBAL PROPERTY GUARDBAND_LIBRARIES)
foreach(library ${libraries})
  string(REPLACE guardband_ "" layer ${library})
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${layer})
endforeach()
list(REMOVE_ITEM libraries guardband_cli)
add_library(guardband_all INTERFACE)
target_link_libraries(guardband_all INTERFACE guardband_api)
set_target_properties(guardband_all PROPERTIES EXPORT_NAME guardband)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/guardband)
set(data_folder ${CMAKE_INSTALL_DATADIR}/guardband)
install(TARGETS guardband)
install(TARGETS ${libraries} guardband_all EXPORT guardband-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT guardband-targets NAMESPACE guardband:: DESTINATION ${package_folder})
install(DIRECTORY include/ TYPE INCLUDE PATTERN cli EXCLUDE)
write_basic_package_version_file(guardband-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/guardband-config.cmake cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/guardband-config-version.cmake DESTINATION ${package_folder})
install(DIRECTORY jobs slurm DESTINATION ${data_folder} USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(DIRECTORY postproc DESTINATION ${data_folder}
        REGEX "/(tests|build|__pycache__|\\.[a-z_]+cache|[^/]+\\.egg-info)$" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Guardband project")
set(CPACK_PACKAGE_DESCRIPTION
    "Monte Carlo interference, coordination areas over terrain, the geostationary arc,
separation distances and radio altimeters, on a laptop or a cluster.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
# What find_package(guardband) looks for.
file(STRINGS scripts/packages.txt development_packages REGEX "^lib.*-dev$")
list(FILTER development_packages EXCLUDE REGEX "gtest|gmock|libclang|libomp")
list(JOIN development_packages ", " development_packages)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "pkg-config, ${development_packages}")
include(CPack)
