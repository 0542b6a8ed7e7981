include(${PROJECT_SOURCE_DIR}/cmake/Optional.cmake)

blockggm_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
if(NOT BLOCKGGM_READS_WORKBOOKS)
  list(FILTER sources EXCLUDE REGEX /io/table/workbook/)
endif()
if(NOT BLOCKGGM_READS_PACKAGES)
  list(FILTER sources EXCLUDE REGEX /io/table/packages/)
endif()
add_library(blockggm_io STATIC ${sources})
blockggm_configure_target(blockggm_io)
target_include_directories(blockggm_io SYSTEM PRIVATE ${Boost_INCLUDE_DIRS} ${UTF8PROC_INCLUDE_DIR}
  ${CEREAL_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR} ${ZSTD_INCLUDE_DIR})
target_link_libraries(blockggm_io PUBLIC blockggm::core PRIVATE ${BLOCKGGM_HDF5_LIBRARIES} ZLIB::ZLIB
  Threads::Threads Iconv::Iconv ${UTF8PROC_LIBRARY} ${XXHASH_LIBRARY} ${ZSTD_LIBRARY}
  blockggm_optional)
