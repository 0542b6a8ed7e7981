# Gives a target the project's language level, include root and warnings.
function(blockggm_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF CXX_SCAN_FOR_MODULES OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE EIGEN_DONT_PARALLELIZE
    $<$<PLATFORM_ID:Darwin>:_REENTRANT>)  # For lgamma_r.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -fno-math-errno
    $<$<BOOL:${BLOCKGGM_WARNINGS_AS_ERRORS}>:-Werror> $<$<BOOL:${BLOCKGGM_NATIVE}>:-march=native>)
  target_link_libraries(${target} PRIVATE fmt::fmt)
  # Most of a compiler's time goes into the libraries' headers and templates, which sources that are
  # joined pay for once. GCC takes such sources for headers, and would warn of their local types.
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${BLOCKGGM_JOIN_SOURCES} UNITY_BUILD_BATCH_SIZE 24)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# Sets `variable` to the C++ sources under the given folders.
function(blockggm_sources variable)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()
