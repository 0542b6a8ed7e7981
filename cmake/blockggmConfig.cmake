# Read by find_package(blockggm). The library is static, so what it uses is linked as well.
include(CMakeFindDependencyMacro)
if(@fmt_FOUND@)  # Otherwise it was built from its pinned source, and is installed with ours.
  find_dependency(fmt)
endif()
find_dependency(OpenMP COMPONENTS CXX)
include(${CMAKE_CURRENT_LIST_DIR}/blockggmTargets.cmake)
