find_package(GTest REQUIRED)

# What scripts/unpack-deps leaves.
set(deps "${PROJECT_SOURCE_DIR}/build/deps")
set(CMDSIG_SLANGC "${deps}/slang/slangtorch/bin/slangc" CACHE FILEPATH
  "Slang's compiler, the second that the generated HLSL goes through")
set(CMDSIG_NEW_DIRECTX_HEADERS "${deps}/directx-headers/usr/include" CACHE PATH
  "A folder with directx/d3d12.h 1.614 or later, for a system whose own is older")
set(CMDSIG_NEW_VULKAN_HEADERS "${deps}/vulkan-headers/usr/include" CACHE PATH
  "A folder with vulkan/vulkan_core.h 1.3.296 or later, for a system whose own is older")

add_library(cmdsig_test_support STATIC support/languages.cpp support/paths.cpp support/workspace.cpp)
# It spends its time in other programs.
set_source_files_properties(support/languages.cpp PROPERTIES COMPILE_OPTIONS -O0)
cmdsig_configure_target(cmdsig_test_support)
# Only this file holds absolute paths, so that a compiler cache serves the rest in any checkout.
set(paths
  CMDSIG_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CMDSIG_BUILD_DIR="${PROJECT_BINARY_DIR}"
  CMDSIG_BIN_DIR="$<TARGET_FILE_DIR:cmdsig>" CMDSIG_SLANGC="${CMDSIG_SLANGC}"
  CMDSIG_NEW_DIRECTX_HEADERS="${CMDSIG_NEW_DIRECTX_HEADERS}"
  CMDSIG_NEW_VULKAN_HEADERS="${CMDSIG_NEW_VULKAN_HEADERS}")
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS "${paths}")
target_link_libraries(cmdsig_test_support PUBLIC cmdsig_cli GTest::gmock GTest::gtest)

# cmdsig_add_test_program(<name> <source>...) builds <name>_tests and gives it to CTest, labelled
# <name>. The test code is not optimised: it spends its time in what it tests, or in the compiler.
function(cmdsig_add_test_program name)
  cmdsig_add_test_executable(${name}_tests ${ARGN})
  target_link_libraries(${name}_tests PRIVATE GTest::gtest_main)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES LABELS ${name})
endfunction()

function(cmdsig_add_test_executable target)
  add_executable(${target} ${ARGN})
  cmdsig_configure_target(${target})
  target_compile_options(${target} PRIVATE -O0 "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
  target_link_libraries(${target} PRIVATE cmdsig_test_support)
  add_dependencies(${target} cmdsig)
endfunction()

# Stands in for tests that cannot run here: skipped, or with CI set in the environment, failed.
function(cmdsig_skip_test name reason)
  add_test(NAME ${name} COMMAND sh -c "echo \"$0\"; [ -n \"$CI\" ] && exit 1; exit 77" "${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

# Writes all of a page's code blocks in one language to a file, so that a test can build them.
function(cmdsig_extract_code page language file)
  file(READ "${PROJECT_SOURCE_DIR}/${page}" rest)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${page}")
  set(code "")
  while(rest MATCHES "```${language}\n(.*)")
    set(rest "${CMAKE_MATCH_1}")
    string(FIND "${rest}" "```" length)
    string(SUBSTRING "${rest}" 0 ${length} block)
    string(APPEND code "${block}")
  endwhile()
  if(code STREQUAL "")
    message(FATAL_ERROR "${page} has no block that opens with ```${language}")
  endif()
  file(CONFIGURE OUTPUT "${file}" CONTENT "@code@" @ONLY)
endfunction()

include(GoogleTest)

add_subdirectory(compilers)
foreach(suite buffer cli compiler device docs faults formats frozen fuzz generated
              packaging page threads watch)
  add_subdirectory(${suite})
endforeach()

# What tests/frozen needs, and cannot be edited to say.
foreach(header profile_file resources_file table_file)
  file(CONFIGURE OUTPUT first_release/cli/formats/${header}.hpp
       CONTENT "#include \"tests/support/frozen_names.hpp\"\n")
endforeach()
target_include_directories(frozen_tests PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/first_release")
if(TARGET frozen_outputs)
  add_dependencies(frozen_outputs frozen_records)
  add_dependencies(frozen_tests frozen_outputs)
endif()
