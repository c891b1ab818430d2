# Everything but the command line, as a library that tests and fuzzers can link.
add_library(cmdsig_cli STATIC
  buffer_inputs.cpp file_finder.cpp files.cpp options.cpp outputs.cpp schema_input.cpp
  scratch_folder.cpp tools.cpp
  platform/$<IF:$<PLATFORM_ID:Windows>,windows,posix>.cpp
  formats/cells.cpp formats/csv.cpp formats/csv_records.cpp formats/dump_writer.cpp
  formats/profile_file.cpp formats/record_builder.cpp formats/records_file.cpp
  formats/resources_file.cpp formats/table_file.cpp
  report/diagnostics.cpp report/json.cpp report/json_stream.cpp report/junit.cpp report/results.cpp
  report/sarif.cpp
  commands/check.cpp commands/convert.cpp commands/diff.cpp commands/dump.cpp commands/explain.cpp
  commands/generate.cpp commands/layout.cpp commands/pack.cpp commands/validate.cpp)
cmdsig_configure_target(cmdsig_cli)
target_link_libraries(cmdsig_cli PUBLIC
  cmdsig::compiler cmdsig::buffer $<BUILD_INTERFACE:fmt::fmt-header-only> nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(cmdsig_cli PUBLIC CMDSIG_VERSION="${PROJECT_VERSION}")

add_executable(cmdsig main.cpp command_line.cpp)
add_executable(cmdsig::cmdsig ALIAS cmdsig)
cmdsig_configure_target(cmdsig)
cmdsig_optimise_lightly(cmdsig)
target_link_libraries(cmdsig PRIVATE cmdsig_cli CLI11::CLI11)

# A build runs the program once a schema, and loading the C++ runtime is most of a small one's time.
if(PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(cmdsig PRIVATE -static-libstdc++ -static-libgcc)
endif()

if(NOT CMDSIG_VULKAN)
  target_sources(cmdsig_cli PRIVATE commands/no_vulkan.cpp)
  return()
endif()

# The commands that need a device.
add_library(cmdsig_cli_device STATIC
  device/device.cpp device/shader_compilers.cpp
  verify/execution.cpp verify/fill.cpp verify/fill_cpp.cpp verify/fill_shader.cpp verify/report.cpp
  verify/stored_tables.cpp verify/trial.cpp verify/verification.cpp
  commands/devices.cpp commands/run.cpp commands/verify.cpp)
cmdsig_configure_target(cmdsig_cli_device)
cmdsig_optimise_lightly(cmdsig_cli_device)
target_link_libraries(cmdsig_cli_device PUBLIC cmdsig_cli cmdsig_device)
cmdsig_embed(cmdsig_cli_device verify_templates.hpp cmdsig::cli::templates
  verify/templates/fill.cpp.in verify/templates/fill.glsl.in verify/templates/fill.hlsl.in)
target_link_libraries(cmdsig PRIVATE cmdsig_cli_device)
