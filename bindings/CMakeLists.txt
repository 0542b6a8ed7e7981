# What both packages link: their common code, and the parts of io/ and experiments/ that need no MPI.
include(${PROJECT_SOURCE_DIR}/cmake/Hdf5.cmake)
find_package(Threads REQUIRED)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources)
file(STRINGS sources folders REGEX "^[^#]")
list(TRANSFORM folders PREPEND ${PROJECT_SOURCE_DIR}/)
set(files ${folders})
list(FILTER files INCLUDE REGEX "\\.cpp$")
list(FILTER folders EXCLUDE REGEX "\\.cpp$")
blockggm_sources(sources ${folders})

add_library(blockggm_bindings STATIC ${sources} ${files})
blockggm_configure_target(blockggm_bindings)
set_target_properties(blockggm_bindings PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
foreach(source IN LISTS sources files)
  file(RELATIVE_PATH top ${PROJECT_SOURCE_DIR} ${source})
  string(REGEX REPLACE "/.*" "" top ${top})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${top})
endforeach()
set_target_properties(blockggm_bindings PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(blockggm_bindings SYSTEM PRIVATE ${Boost_INCLUDE_DIRS} ${HDF5_INCLUDE_DIRS})
target_link_libraries(blockggm_bindings PRIVATE blockggm::core ${BLOCKGGM_HDF5_LIBRARIES} Threads::Threads)

if(SKBUILD)
  add_subdirectory(python)
  return()
endif()

# A package that is built with BLOCKGGM_PREBUILT naming this file links these, and compiles only its
# own glue.
set(prebuilt)
foreach(library blockggm_bindings blockggm_core fmt::fmt ${HIGHWAY_LIBRARY} ${UTF8PROC_LIBRARY} ${HDF5_HL_LIBRARIES}
        ${HDF5_LIBRARIES} ${OpenMP_CXX_LIBRARIES})
  if(TARGET ${library})
    set(library $<TARGET_LINKER_FILE:${library}>)
  endif()
  list(APPEND prebuilt ${library})
endforeach()
file(GENERATE OUTPUT prebuilt CONTENT "$<JOIN:${prebuilt},\n>\n")

# pip and R compile the glue. These targets only tell clang-tidy where its headers are.
find_package(Python QUIET COMPONENTS Interpreter Development.Module)
find_program(RSCRIPT Rscript)
if(RSCRIPT AND NOT DEFINED BLOCKGGM_R_INCLUDE_DIRS)
  execute_process(COMMAND ${RSCRIPT} -e "cat(R.home('include'), system.file('include', package = 'cpp11'), sep = ';')"
                  OUTPUT_VARIABLE found)
  if(found MATCHES cpp11)
    set(BLOCKGGM_R_INCLUDE_DIRS "${found}" CACHE INTERNAL "")
  endif()
endif()
add_library(blockggm_glue OBJECT EXCLUDE_FROM_ALL python/module.cpp r/src/glue.cpp)
# They come last, for cpp11 has a copy of fmt that would hide ours.
list(TRANSFORM BLOCKGGM_R_INCLUDE_DIRS PREPEND -idirafter OUTPUT_VARIABLE r_flags)
target_compile_options(blockggm_glue PRIVATE ${r_flags})
if(Python_FOUND)
  target_include_directories(blockggm_glue SYSTEM PRIVATE ${Python_INCLUDE_DIRS})
endif()
