cmdsig_add_test_program(cli
  formats_test.cpp generate_test.cpp pages_test.cpp transcript.cpp transcript_test.cpp)
