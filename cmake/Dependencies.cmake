# Everything comes from the system. Nothing is downloaded unless BLOCKGGM_FETCH_MISSING asks for it.
include(${CMAKE_CURRENT_LIST_DIR}/Pinned.cmake)

find_package(OpenMP REQUIRED COMPONENTS CXX)

# A version that is asked of Eigen rules out the later major ones, so it is checked here.
find_package(Eigen3 QUIET NO_MODULE)
if(NOT Eigen3_FOUND OR Eigen3_VERSION VERSION_LESS 3.4)
  if(TARGET Eigen3::Eigen)
    message(FATAL_ERROR "Eigen ${Eigen3_VERSION} is too old: blockggm needs 3.4. Set Eigen3_DIR to a "
                        "newer one, or add -DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON to go without it.")
  endif()
  blockggm_pinned_library(eigen INCLUDE . ALIAS Eigen3::Eigen)
endif()

find_package(fmt QUIET)
if(NOT fmt_FOUND)
  blockggm_pinned_library(fmt INCLUDE include SOURCES src/format.cc ALIAS fmt::fmt)
endif()

# CMake 3.30 leaves the search to Boost's own package, which a bare copy of its headers lacks.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()
if(BLOCKGGM_BUILD_PROGRAM)
  find_package(Boost 1.74 QUIET COMPONENTS program_options)
  if(NOT Boost_FOUND)
    blockggm_pinned_library(boost INCLUDE . SOURCES libs/program_options/src/*.cpp
                            ALIAS Boost::program_options)
    set(Boost_INCLUDE_DIRS ${boost_SOURCE})
  endif()
else()
  blockggm_find_library(BOOST boost/version.hpp "" boost INCLUDE .)
  set(Boost_INCLUDE_DIRS ${BOOST_INCLUDE_DIR})
endif()

blockggm_find_library(RANDOM123 Random123/philox.h "" random123 INCLUDE include)
blockggm_find_library(HIGHWAY hwy/highway.h hwy highway INCLUDE . SOURCES hwy/targets.cc hwy/per_target.cc)
blockggm_find_library(UTF8PROC utf8proc.h utf8proc utf8proc INCLUDE . SOURCES utf8proc.c)

if(NOT BLOCKGGM_BUILD_PROGRAM)
  return()
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
include(${CMAKE_CURRENT_LIST_DIR}/Hdf5.cmake)
find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)

find_package(ZLIB QUIET)
if(NOT ZLIB_FOUND)
  blockggm_pinned_library(zlib INCLUDE . SOURCES *.c DEFINE HAVE_UNISTD_H ALIAS ZLIB::ZLIB)
endif()
blockggm_find_library(CEREAL cereal/cereal.hpp "" cereal INCLUDE include)
blockggm_find_library(XXHASH xxhash.h xxhash xxhash INCLUDE . SOURCES xxhash.c)
blockggm_find_library(ZSTD zstd.h zstd zstd INCLUDE lib
  SOURCES lib/common/*.c lib/compress/*.c lib/decompress/*.c DEFINE ZSTD_DISABLE_ASM)
