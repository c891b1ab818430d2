cmdsig_generate(TARGET buffer_tests_mesh SCHEMAS "${PROJECT_SOURCE_DIR}/schemas/mesh.cmdsig"
  EMIT cpp cpp-table)
cmdsig_add_test_program(buffer calls_test.cpp causes_test.cpp coverage_test.cpp extent_test.cpp
  hints_test.cpp in_process_test.cpp lookup_test.cpp reference.cpp reference_test.cpp rules_test.cpp
  scenes.cpp survey_test.cpp table_test.cpp ../support/counted_heap.cpp)
target_link_libraries(buffer_tests PRIVATE buffer_tests_mesh)
