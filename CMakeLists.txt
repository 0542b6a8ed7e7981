cmake_minimum_required(VERSION 3.21)
project(blockggm VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Bayesian learning of block structured Gaussian graphical models")

option(BLOCKGGM_BUILD_PROGRAM "Build the program, which needs MPI and HDF5" ${PROJECT_IS_TOP_LEVEL})
option(BLOCKGGM_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BLOCKGGM_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
option(BLOCKGGM_NATIVE "Compile for this machine only (-march=native)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(core)
if(BLOCKGGM_BUILD_PROGRAM)
  add_subdirectory(experiments)
  add_subdirectory(io)
  add_subdirectory(drivers)
endif()
if(BLOCKGGM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
