blockggm_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(blockggm_core STATIC ${sources})
add_library(blockggm::core ALIAS blockggm_core)
blockggm_configure_target(blockggm_core)
set_target_properties(blockggm_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_compile_options(blockggm_core PRIVATE -fno-semantic-interposition)
target_include_directories(blockggm_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api/include>)
target_include_directories(blockggm_core SYSTEM PRIVATE
  ${Boost_INCLUDE_DIRS} ${RANDOM123_INCLUDE_DIR} ${HIGHWAY_INCLUDE_DIR} ${UTF8PROC_INCLUDE_DIR})
# The installed header has no Eigen in it, so only this project's own targets need that.
target_link_libraries(blockggm_core
  PUBLIC $<BUILD_INTERFACE:Eigen3::Eigen> PRIVATE OpenMP::OpenMP_CXX ${HIGHWAY_LIBRARY} ${UTF8PROC_LIBRARY})

set_source_files_properties(base/version.cpp PROPERTIES
  COMPILE_DEFINITIONS BLOCKGGM_VERSION="${PROJECT_VERSION}")

# Highway compiles this file once for each instruction set, by including it again.
set_source_files_properties(kernel/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# A project that includes this one and names no build type should not get an unoptimised sampler.
target_compile_options(blockggm_core PRIVATE "$<$<CONFIG:>:-O2;-DNDEBUG>")
