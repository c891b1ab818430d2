cmdsig_add_library(table table
  argument_types.cpp checks.cpp hand_written.cpp input_assembler.cpp rules.cpp)

cmdsig_add_library(buffer buffer
  address_map.cpp block.cpp extent.cpp hints.cpp index_data.cpp kernels.cpp messages.cpp
  readings.cpp record.cpp scan.cpp validate.cpp)
target_link_libraries(cmdsig_buffer PUBLIC cmdsig::table PRIVATE fmt::fmt Threads::Threads)
