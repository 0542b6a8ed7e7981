blockggm_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(blockggm_drivers STATIC ${sources})
blockggm_configure_target(blockggm_drivers)
target_link_libraries(blockggm_drivers
  PUBLIC blockggm::core blockggm_io blockggm_experiments
  PRIVATE Boost::program_options MPI::MPI_CXX Threads::Threads)

add_executable(blockggm main.cpp)
blockggm_configure_target(blockggm)
set_target_properties(blockggm PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(blockggm PRIVATE blockggm_drivers)
