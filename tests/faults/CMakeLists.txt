cmdsig_add_test_program(faults faults_test.cpp quoting_test.cpp)
