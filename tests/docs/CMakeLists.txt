add_test(NAME Docs.tutorial
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run-tutorial ${PROJECT_SOURCE_DIR}/docs/guide/tutorial.md
                 $<TARGET_FILE:blockggm>)
set_tests_properties(Docs.tutorial PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 COST 20)

find_package(Python3 3.9 COMPONENTS Interpreter)
if(Python3_Interpreter_FOUND)
  foreach(check advice findings length links)
    add_test(NAME Docs.${check}
             COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check_${check}.py
                     ${PROJECT_SOURCE_DIR})
  endforeach()
endif()

add_executable(options_page options_page.cpp)
blockggm_configure_target(options_page)
target_link_libraries(options_page PRIVATE blockggm::core)
add_test(NAME Docs.options COMMAND options_page ${PROJECT_SOURCE_DIR}/docs/reference/options.md)
