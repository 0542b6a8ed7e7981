# What `cmake --install` and `cpack` deliver: the library with its one header, and the program.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/blockggm)
install(TARGETS blockggm_core EXPORT blockggmTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(used pinned_fmt pinned_highway)
  if(TARGET ${used})
    install(TARGETS ${used} EXPORT blockggmTargets)
  endif()
endforeach()
install(DIRECTORY core/api/include/ TYPE INCLUDE)
install(EXPORT blockggmTargets NAMESPACE blockggm:: DESTINATION ${package_folder})
write_basic_package_version_file(blockggmConfigVersion.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/blockggmConfig.cmake blockggmConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/blockggmConfig.cmake ${PROJECT_BINARY_DIR}/blockggmConfigVersion.cmake
        DESTINATION ${package_folder})
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC)

if(NOT BLOCKGGM_BUILD_PROGRAM)
  return()
endif()

# Libraries from a cluster's modules are found again without the modules loaded.
set_target_properties(blockggm PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS blockggm)
install(DIRECTORY experiments/ DESTINATION ${CMAKE_INSTALL_DATADIR}/blockggm/experiments
        FILES_MATCHING PATTERN *.ini PATTERN benchmarks EXCLUDE PATTERN simulation EXCLUDE
        PATTERN study EXCLUDE)
install(DIRECTORY cluster DESTINATION ${CMAKE_INSTALL_DATADIR}/blockggm USE_SOURCE_PERMISSIONS OPTIONAL
        PATTERN spack EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The blockggm project" CACHE STRING "The maintainer that the .deb names")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, libhwy-dev")  # To link the library.
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A program that runs alone or under MPI, and a C++ library.")
include(CPack)
