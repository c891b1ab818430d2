# cmake_consumer is a project of its own, which a test builds against an installed cmdsig.
add_subdirectory(common)
add_subdirectory(gpu_culling)
add_subdirectory(input_assembler)
add_subdirectory(padding_bug)
