# Read by find_package(blockggm). The library is static, so what it uses is linked as well.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(OpenMP COMPONENTS CXX)
include(${CMAKE_CURRENT_LIST_DIR}/blockggmTargets.cmake)
