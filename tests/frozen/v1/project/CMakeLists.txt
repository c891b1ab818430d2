cmdsig_generate(TARGET frozen_records SCHEMAS ../frame.cmdsig
  EMIT cpp hlsl glsl table cpp-table d3d12 vulkan renderdoc
  IMPORT_DIRS .. OUTPUT_DIR fresh OPTIONS --strict)

add_executable(frozen_engine d3d12.cpp main.cpp vulkan.cpp)
target_link_libraries(frozen_engine PRIVATE frozen_records cmdsig::buffer cmdsig::compiler cmdsig::vulkan)
add_test(NAME frozen.engine COMMAND frozen_engine)

# The same calls on the headers of the first release.
add_executable(frozen_committed main.cpp)
target_include_directories(frozen_committed SYSTEM PRIVATE ../generated)
target_link_libraries(frozen_committed PRIVATE cmdsig::buffer cmdsig::compiler)
add_test(NAME frozen.committed COMMAND frozen_committed)

set(include "-I$<TARGET_PROPERTY:frozen_records,CMDSIG_OUTPUT_DIR>")
set(here "${CMAKE_CURRENT_SOURCE_DIR}")
add_custom_target(frozen_outputs DEPENDS "$<TARGET_PROPERTY:frozen_records,CMDSIG_OUTPUTS>")
add_test(NAME frozen.glsl COMMAND glslangValidator -V ${include} "${here}/names.vert" -o glsl.spv)
add_test(NAME frozen.hlsl
  COMMAND glslangValidator -V -D -S vert -e main ${include} "${here}/names.hlsl" -o hlsl.spv)

cmdsig_add_validation_test(NAME frozen.validate SCHEMA ../frame.cmdsig BUFFERS ../frame.bin
  SIGNATURE Mesh RESOURCES ../resources.json IMPORT_DIRS .. OPTIONS --max-count 1)
cmdsig_add_verify_test(NAME frozen.verify SCHEMA ../frame.cmdsig TARGET frozen_records
  SIGNATURE Blur SKIP_WITHOUT_DEVICE IMPORT_DIRS .. OPTIONS --strict)
