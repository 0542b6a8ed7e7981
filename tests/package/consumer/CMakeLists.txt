# An outside project that uses the library: an installed one, or the repository at BLOCKGGM_GIT_URL.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(BLOCKGGM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(blockggm GIT_REPOSITORY ${BLOCKGGM_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(blockggm)
else()
  find_package(blockggm 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE blockggm::core)
