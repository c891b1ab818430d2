cmdsig_add_test_program(formats dump_test.cpp files_test.cpp frames_test.cpp library_test.cpp
  pack_test.cpp reports_test.cpp text_forms_test.cpp)
find_package(rapidcheck REQUIRED)
target_link_libraries(formats_tests PRIVATE rapidcheck)
