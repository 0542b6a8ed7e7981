# The libraries for binary tables. Without one, the program says so when it meets such a file.
option(BLOCKGGM_WITH_WORKBOOKS "Read .xlsx files, if libzip and Expat are found" ON)
option(BLOCKGGM_WITH_READSTAT "Read SPSS, Stata and SAS files, if ReadStat is found" ON)

find_package(EXPAT QUIET)
find_path(LIBZIP_INCLUDE_DIR zip.h)
find_library(LIBZIP_LIBRARY zip)
find_path(READSTAT_INCLUDE_DIR readstat.h)
find_library(READSTAT_LIBRARY readstat)

# Gives the definitions and libraries of the readers that can be built.
add_library(blockggm_optional INTERFACE)

if(BLOCKGGM_WITH_WORKBOOKS AND EXPAT_FOUND AND LIBZIP_INCLUDE_DIR AND LIBZIP_LIBRARY)
  set(BLOCKGGM_READS_WORKBOOKS ON)
  target_compile_definitions(blockggm_optional INTERFACE BLOCKGGM_READS_WORKBOOKS)
  target_include_directories(blockggm_optional SYSTEM INTERFACE ${LIBZIP_INCLUDE_DIR})
  target_link_libraries(blockggm_optional INTERFACE EXPAT::EXPAT ${LIBZIP_LIBRARY})
else()
  message(STATUS "Without libzip and Expat: the program will not read .xlsx files")
endif()

if(BLOCKGGM_WITH_READSTAT AND READSTAT_INCLUDE_DIR AND READSTAT_LIBRARY)
  set(BLOCKGGM_READS_PACKAGES ON)
  target_compile_definitions(blockggm_optional INTERFACE BLOCKGGM_READS_PACKAGES)
  target_include_directories(blockggm_optional SYSTEM INTERFACE ${READSTAT_INCLUDE_DIR})
  target_link_libraries(blockggm_optional INTERFACE ${READSTAT_LIBRARY})
else()
  message(STATUS "Without ReadStat: the program will not read SPSS, Stata or SAS files")
endif()
