foreach(language python r)
  add_test(NAME Bindings.${language}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${language} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(Bindings.${language} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1200 COST 150)
endforeach()
