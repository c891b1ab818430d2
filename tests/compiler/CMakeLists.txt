find_package(rapidcheck REQUIRED)

cmdsig_add_test_program(compiler
  encoding_test.cpp imports_test.cpp input_layout_test.cpp layout_test.cpp properties_test.cpp
  root_grammar_test.cpp spellings_test.cpp)
target_link_libraries(compiler_tests PRIVATE rapidcheck)
