find_package(GTest REQUIRED)
include(GoogleTest)

set(BLOCKGGM_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Folder with the authors' data sets; the tests that need them skip without it")

blockggm_sources(support_sources support)
add_library(test_support STATIC ${support_sources})
blockggm_configure_target(test_support)
target_compile_definitions(test_support PRIVATE
  BLOCKGGM_DATA_DIR="${BLOCKGGM_DATA_DIR}" BLOCKGGM_FIXTURE_DIR="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
set_source_files_properties(support/program.cpp PROPERTIES COMPILE_DEFINITIONS
  "BLOCKGGM_PROGRAM=\"${PROJECT_BINARY_DIR}/blockggm\";BLOCKGGM_MPIEXEC=\"${MPIEXEC_EXECUTABLE}\"")
target_link_libraries(test_support PUBLIC blockggm::core GTest::gmock GTest::gtest)

# Builds the tests in `folder` as the program `name`, linked to the remaining arguments.
function(blockggm_add_tests name folder)
  blockggm_sources(sources ${folder})
  add_executable(${name} ${sources})
  blockggm_configure_target(${name})
  target_compile_options(${name} PRIVATE -O1 -Wno-missing-field-initializers)
  target_link_libraries(${name} PRIVATE test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
                       PROPERTIES TIMEOUT 600 LABELS ${name})
endfunction()

blockggm_add_tests(base_tests core/base)
blockggm_add_tests(graph_tests core/graph)
blockggm_add_tests(api_tests "core/analysis;core/api;core/request")
blockggm_add_tests(gwishart_tests "core/kernel;core/gwishart")
blockggm_add_tests(sampler_tests "core/sampler;core/chain")
blockggm_add_tests(prior_tests core/prior)
blockggm_add_tests(posterior_tests core/posterior)
blockggm_add_tests(model_tests core/model)
blockggm_add_tests(question_tests "core/assess;core/compare")

if(BLOCKGGM_BUILD_PROGRAM)
  blockggm_add_tests(experiments_tests experiments blockggm_experiments)
  blockggm_add_tests(model_command_tests program/models blockggm_io)
  add_dependencies(model_command_tests blockggm)
  blockggm_add_tests(hdf5_tests io/hdf5 blockggm_io)
  blockggm_add_tests(result_tests "io/result;io/export;io/report" blockggm_io)
  blockggm_add_tests(view_tests program/results)
  add_dependencies(view_tests blockggm)
  blockggm_add_tests(table_tests io/table blockggm_drivers blockggm_optional ZLIB::ZLIB)
  blockggm_add_tests(input_tests drivers/input blockggm_drivers blockggm_optional ZLIB::ZLIB)
  add_dependencies(input_tests blockggm)
  blockggm_add_tests(cli_tests drivers/cli blockggm_drivers)
  blockggm_add_tests(job_tests "io/checkpoint;drivers/coordinator;program/jobs" blockggm_drivers)
  add_library(scarce_memory MODULE program/faults/scarce_memory.cpp)
  blockggm_configure_target(scarce_memory)
  target_compile_definitions(job_tests PRIVATE
    BLOCKGGM_SCARCE_MEMORY="$<TARGET_FILE:scarce_memory>")
  add_dependencies(job_tests blockggm scarce_memory)
  add_executable(sleeping_blockggm program/scale/sleeping.cpp)
  blockggm_configure_target(sleeping_blockggm)
  target_link_libraries(sleeping_blockggm PRIVATE blockggm_drivers)
endif()

add_subdirectory(package)
if(BLOCKGGM_BUILD_PROGRAM)
  add_subdirectory(docs)
  add_subdirectory(bindings)
endif()
