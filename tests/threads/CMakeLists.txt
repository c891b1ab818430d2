# It links the validator alone, so that the build under ThreadSanitizer is small.
cmdsig_generate(TARGET threads_tests_mesh SCHEMAS "${PROJECT_SOURCE_DIR}/schemas/mesh.cmdsig"
  EMIT cpp cpp-table)
add_executable(threads_tests threads_test.cpp)
cmdsig_configure_target(threads_tests)
target_compile_options(threads_tests PRIVATE -O0)
target_link_libraries(threads_tests PRIVATE threads_tests_mesh cmdsig::buffer GTest::gtest_main)
add_test(NAME threads COMMAND threads_tests)
set_tests_properties(threads PROPERTIES LABELS threads)
