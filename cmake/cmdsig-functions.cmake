# The functions that a build calls. docs/integration.md describes them.

include_guard(GLOBAL)
cmake_policy(VERSION 3.22)

set(CMDSIG_EXECUTABLE "" CACHE FILEPATH "A cmdsig that runs on the build machine, for cross builds")

# The program to run at build time: a path, or a target.
function(_cmdsig_tool result)
  if(CMDSIG_EXECUTABLE)
    set(${result} "${CMDSIG_EXECUTABLE}" PARENT_SCOPE)
  elseif(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    set(${result} cmdsig::cmdsig PARENT_SCOPE)
  else()
    find_program(CMDSIG_HOST_EXECUTABLE cmdsig NO_CMAKE_FIND_ROOT_PATH)
    if(NOT CMDSIG_HOST_EXECUTABLE)
      message(FATAL_ERROR "This is a cross build, so cmdsig must come from the build machine. "
                          "Put one on PATH, or name it with -DCMDSIG_EXECUTABLE=<path>.")
    endif()
    set(${result} "${CMDSIG_HOST_EXECUTABLE}" PARENT_SCOPE)
  endif()
endfunction()

# Checks the caller's parsed arguments, and sets `tool` and `import_options`.
macro(_cmdsig_begin function)
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${function} does not take: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  foreach(keyword ${ARGN})
    if("${arg_${keyword}}" STREQUAL "")
      message(FATAL_ERROR "${function} needs ${keyword}")
    endif()
  endforeach()
  _cmdsig_tool(tool)
  set(import_options)
  foreach(folder IN LISTS arg_IMPORT_DIRS)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    list(APPEND import_options -I "${folder}")
  endforeach()
endmacro()

function(cmdsig_generate)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "TARGET;OUTPUT_DIR" "SCHEMAS;EMIT;IMPORT_DIRS;OPTIONS")
  _cmdsig_begin(cmdsig_generate TARGET SCHEMAS)
  set(kinds cpp hlsl glsl table cpp-table d3d12 vulkan renderdoc)
  set(suffixes .hpp .hlsli .glsl .table.json .table.hpp .d3d12.hpp .vk.hpp .renderdoc.txt)
  string(TOLOWER "${arg_EMIT}" emit)
  string(REPLACE "," ";" emit "${emit}")
  if(NOT emit)
    list(SUBLIST kinds 0 4 emit)
  elseif("all" IN_LIST emit)
    set(emit ${kinds})
  elseif("d3d12" IN_LIST emit)
    list(APPEND emit cpp)  # The glue includes it.
  endif()
  foreach(kind IN LISTS emit)
    if(NOT kind IN_LIST kinds)
      list(JOIN kinds ", " known)
      message(FATAL_ERROR "cmdsig_generate cannot EMIT ${kind}. It knows ${known}.")
    endif()
  endforeach()
  list(JOIN emit "," emit_option)
  if(NOT arg_OUTPUT_DIR)
    set(arg_OUTPUT_DIR "${arg_TARGET}_generated")
  endif()
  cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIR BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  if(CMAKE_GENERATOR MATCHES "Visual Studio")
    list(APPEND arg_OPTIONS --error-format msvc)
  endif()

  set(stems)
  set(all_outputs)
  foreach(schema IN LISTS arg_SCHEMAS)
    cmake_path(ABSOLUTE_PATH schema NORMALIZE)
    cmake_path(GET schema STEM LAST_ONLY stem)
    if(stem IN_LIST stems)
      message(FATAL_ERROR "Two schemas of ${arg_TARGET} would both write ${stem}.*. Rename one.")
    endif()
    list(APPEND stems "${stem}")
    # In the order that cmdsig writes them, or Make would touch the ones that look older.
    set(outputs)
    foreach(kind suffix IN ZIP_LISTS kinds suffixes)
      if(kind IN_LIST emit)
        list(APPEND outputs "${arg_OUTPUT_DIR}/${stem}${suffix}")
      endif()
    endforeach()
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${arg_TARGET}.cmdsig/${stem}.d")
    add_custom_command(
      OUTPUT ${outputs}
      COMMAND "${tool}" generate "${schema}" -o "${arg_OUTPUT_DIR}" --emit ${emit_option}
              --depfile "${depfile}" ${import_options} ${arg_OPTIONS}
      DEPENDS "${schema}" "${tool}"
      DEPFILE "${depfile}"
      COMMENT "Generating code for ${stem}"
      VERBATIM)
    list(APPEND all_outputs ${outputs})
  endforeach()

  add_library(${arg_TARGET} INTERFACE ${all_outputs})
  target_include_directories(${arg_TARGET} INTERFACE "$<BUILD_INTERFACE:${arg_OUTPUT_DIR}>")
  target_compile_features(${arg_TARGET} INTERFACE cxx_std_17)
  set_target_properties(${arg_TARGET} PROPERTIES
    CMDSIG_OUTPUT_DIR "${arg_OUTPUT_DIR}" CMDSIG_OUTPUTS "${all_outputs}")
endfunction()

function(cmdsig_add_validation_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;SCHEMA;SIGNATURE;RESOURCES" "BUFFERS;IMPORT_DIRS;OPTIONS")
  _cmdsig_begin(cmdsig_add_validation_test NAME SCHEMA BUFFERS)
  if(arg_SIGNATURE)
    list(APPEND arg_OPTIONS --signature "${arg_SIGNATURE}")
  endif()
  if(arg_RESOURCES)
    list(APPEND arg_OPTIONS --resources "${arg_RESOURCES}")
  endif()
  add_test(NAME "${arg_NAME}"
    COMMAND "${tool}" validate "${arg_SCHEMA}" ${arg_BUFFERS} ${import_options} ${arg_OPTIONS}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
endfunction()

function(cmdsig_add_verify_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "SKIP_WITHOUT_DEVICE" "NAME;SCHEMA;SIGNATURE;TARGET" "IMPORT_DIRS;OPTIONS")
  _cmdsig_begin(cmdsig_add_verify_test NAME SCHEMA)
  if(arg_SIGNATURE)
    list(APPEND arg_OPTIONS --signature "${arg_SIGNATURE}")
  endif()
  if(arg_TARGET)
    list(APPEND arg_OPTIONS --generated "$<TARGET_PROPERTY:${arg_TARGET},CMDSIG_OUTPUT_DIR>")
  endif()
  if(CMAKE_CXX_COMPILER AND NOT CMAKE_CROSSCOMPILING AND NOT "--cxx" IN_LIST arg_OPTIONS)
    list(APPEND arg_OPTIONS --cxx "${CMAKE_CXX_COMPILER}")
  endif()
  add_test(NAME "${arg_NAME}"
    COMMAND "${tool}" verify "${arg_SCHEMA}" ${import_options} ${arg_OPTIONS}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  if(arg_SKIP_WITHOUT_DEVICE)
    set_tests_properties("${arg_NAME}" PROPERTIES SKIP_RETURN_CODE 3)
  endif()
endfunction()
