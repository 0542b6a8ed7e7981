file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(blockggm_experiments STATIC ${sources})
blockggm_configure_target(blockggm_experiments)
target_link_libraries(blockggm_experiments PUBLIC blockggm::core)
