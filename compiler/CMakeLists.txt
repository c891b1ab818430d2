cmdsig_add_library(compiler .
  compiler.cpp diagnostics.cpp reserved_words.cpp source.cpp text.cpp text_table.cpp
  syntax/dsl_parser.cpp syntax/encoding.cpp syntax/json_parser.cpp syntax/lexer.cpp
  syntax/numbers.cpp syntax/object_reader.cpp syntax/schema_reader.cpp syntax/spellings.cpp
  syntax/value.cpp
  check/imports.cpp check/input_layout.cpp check/names.cpp check/root_grammar.cpp
  check/root_signature.cpp check/schema.cpp check/signature.cpp check/signature_rules.cpp
  check/structs.cpp
  layout/layout.cpp layout/placement.cpp
  compare/diff.cpp compare/shader.cpp
  emit/convert.cpp emit/cpp.cpp emit/cpp_table.cpp emit/d3d12.cpp emit/describe_json.cpp
  emit/describe_svg.cpp emit/describe_text.cpp emit/description.cpp emit/glsl.cpp emit/hlsl.cpp
  emit/json_text.cpp emit/renderdoc.cpp emit/shader.cpp emit/shader_rules.cpp emit/table.cpp
  emit/vulkan.cpp emit/writer.cpp)
target_link_libraries(cmdsig_compiler
  PUBLIC cmdsig::table
  PRIVATE $<BUILD_INTERFACE:fmt::fmt-header-only> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

cmdsig_embed(cmdsig_compiler templates.hpp cmdsig::compiler::templates
  emit/templates/access.glsl.in emit/templates/access.hlsl.in emit/templates/create.d3d12.in
  emit/templates/picture.svg.in emit/templates/prelude.d3d12.in emit/templates/prelude.glsl.in
  emit/templates/prelude.hpp.in emit/templates/prelude.shader.in)
