set(ways install fetch)
if(BLOCKGGM_BUILD_PROGRAM)
  list(APPEND ways deb)
endif()
foreach(way IN LISTS ways)
  add_test(NAME Package.${way}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(Package.${way} PROPERTIES
    SKIP_RETURN_CODE 77 TIMEOUT 900 COST 60 ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
  if(NOT way STREQUAL fetch)
    set_tests_properties(Package.${way} PROPERTIES RESOURCE_LOCK install_manifest)
  endif()
endforeach()
