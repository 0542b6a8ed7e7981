blockggm_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(blockggm_core STATIC ${sources})
add_library(blockggm::core ALIAS blockggm_core)
blockggm_configure_target(blockggm_core)
set_target_properties(blockggm_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_compile_options(blockggm_core PRIVATE -fno-semantic-interposition)
target_include_directories(blockggm_core SYSTEM PRIVATE
  ${Boost_INCLUDE_DIRS} ${RANDOM123_INCLUDE_DIR} ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(blockggm_core PUBLIC Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX ${HIGHWAY_LIBRARY})
