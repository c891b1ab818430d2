if(NOT TARGET cmdsig_sample_common)
  return()
endif()

cmdsig_generate(TARGET scene_records SCHEMAS scene.cmdsig EMIT cpp cpp-table glsl)

add_executable(input_assembler main.cpp meshes.cpp)
cmdsig_configure_target(input_assembler)
cmdsig_optimise_lightly(input_assembler)
target_link_libraries(input_assembler PRIVATE scene_records cmdsig_sample_common)
foreach(shader ring.vert scene.vert scene.frag)
  cmdsig_embed_shader(input_assembler shaders/${shader} GENERATED scene_records)
endforeach()
