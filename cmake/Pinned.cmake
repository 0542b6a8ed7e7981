# Pinned sources of the small libraries, for a machine that lacks them. They are built as static
# parts of this project.

option(BLOCKGGM_FETCH_MISSING "Build the libraries that are missing, from pinned sources" OFF)
set(BLOCKGGM_SOURCES "" CACHE PATH "A folder that has those sources, in place of the network")

include(${CMAKE_CURRENT_LIST_DIR}/Sources.cmake)

# Defines the target pinned_`name` from the library's own files, which the patterns choose.
function(blockggm_pinned_library name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "INCLUDE;ALIAS" "SOURCES;DEFINE")
  if(NOT BLOCKGGM_FETCH_MISSING)
    message(FATAL_ERROR "The library ${name} was not found. Install it, or name its prefix in "
      "CMAKE_PREFIX_PATH, or run './quickstart --fetch-missing' (-DBLOCKGGM_FETCH_MISSING=ON) to build "
      "it from pinned sources.")
  endif()
  blockggm_unpack_source(${name} "${BLOCKGGM_SOURCES}" ${PROJECT_BINARY_DIR}/pinned source)
  set(${name}_SOURCE ${source} PARENT_SCOPE)
  set(${name}_INCLUDE ${source}/${its_INCLUDE} PARENT_SCOPE)
  if(its_SOURCES)
    list(TRANSFORM its_SOURCES PREPEND ${source}/)
    file(GLOB files ${its_SOURCES})
    add_library(pinned_${name} STATIC ${files})
    set_target_properties(pinned_${name} PROPERTIES
      POSITION_INDEPENDENT_CODE ON CXX_STANDARD 17 UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF
      C_VISIBILITY_PRESET hidden OUTPUT_NAME blockggm_${name})
    target_compile_definitions(pinned_${name} PRIVATE ${its_DEFINE})
    target_compile_options(pinned_${name} PRIVATE -w -O2)
    target_include_directories(pinned_${name} PRIVATE ${source}/${its_INCLUDE})
  else()
    add_library(pinned_${name} INTERFACE)
  endif()
  target_include_directories(pinned_${name} SYSTEM INTERFACE $<BUILD_INTERFACE:${source}/${its_INCLUDE}>)
  if(its_ALIAS)
    add_library(${its_ALIAS} ALIAS pinned_${name})
  endif()
endfunction()

# Sets `prefix`_INCLUDE_DIR and, unless `library` is empty, `prefix`_LIBRARY. The remaining arguments
# are those of blockggm_pinned_library(), for when either is missing.
function(blockggm_find_library prefix header library name)
  find_path(${prefix}_INCLUDE_DIR ${header})
  if(library)
    find_library(${prefix}_LIBRARY ${library})
  endif()
  if(NOT ${prefix}_INCLUDE_DIR OR (library AND NOT ${prefix}_LIBRARY))
    blockggm_pinned_library(${name} ${ARGN})
    set(${prefix}_INCLUDE_DIR ${${name}_INCLUDE} PARENT_SCOPE)
    set(${prefix}_LIBRARY pinned_${name} PARENT_SCOPE)
  endif()
endfunction()
