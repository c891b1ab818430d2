if(NOT CMDSIG_VULKAN)
  cmdsig_skip_test(device "this build has no Vulkan")
  return()
endif()

cmdsig_add_test_executable(device_tests
  broken_rules_test.cpp fixture.cpp library_test.cpp run_test.cpp trial_test.cpp verify_test.cpp)
target_link_libraries(device_tests PRIVATE cmdsig_cli_device GTest::gtest_main)
if(CMDSIG_SAMPLES)
  target_sources(device_tests PRIVATE samples_test.cpp)
  target_include_directories(device_tests SYSTEM PRIVATE "${CMDSIG_STB_INCLUDE_DIR}")
  target_link_libraries(device_tests PRIVATE culling_records)
  add_dependencies(device_tests gpu_culling input_assembler)
endif()

cmdsig_generate(TARGET glue_records SCHEMAS glue/glue.cmdsig EMIT cpp glsl vulkan)
add_executable(vulkan_glue glue/main.cpp)
cmdsig_configure_target(vulkan_glue)
target_compile_options(vulkan_glue PRIVATE -O0)
target_include_directories(vulkan_glue SYSTEM PRIVATE "${CMDSIG_VULKAN_INCLUDE_DIR}")
target_link_libraries(vulkan_glue PRIVATE glue_records ${CMAKE_DL_LIBS})
cmdsig_embed_shader(vulkan_glue glue/glue.vert GENERATED glue_records)

# Each group shares a device. Suites named ...Once do not depend on the driver, and those named
# Generated... need the newer one.
function(add_device_tests driver left_out environment)
  foreach(group "Verify*:Devices*" "*Trial*:Library*:BrokenRules*" "Run*:*Replay*" "Samples*")
    string(REGEX MATCH "[A-Za-z]+" name "${group}")
    add_test(NAME device.${driver}.${name} COMMAND device_tests "--gtest_filter=${group}-${left_out}")
    set_tests_properties(device.${driver}.${name} PROPERTIES LABELS device COST 30 ENVIRONMENT "${environment}")
  endforeach()
  add_test(NAME device.${driver}.Glue COMMAND vulkan_glue ${ARGN})
  set_tests_properties(device.${driver}.Glue PROPERTIES LABELS device ENVIRONMENT "${environment}")
endfunction()

add_device_tests(system "Generated*" CMDSIG_TEST_DRIVER=system)

set(newer_driver "${PROJECT_SOURCE_DIR}/build/deps/lavapipe.json")
if(EXISTS "${newer_driver}" AND CMDSIG_VULKAN_HEADER_VERSION GREATER_EQUAL 296)
  add_device_tests(newer "*Once.*" "CMDSIG_TEST_DRIVER=newer;VK_ICD_FILENAMES=${newer_driver}" generated)
else()
  cmdsig_skip_test(device.newer "there is no lavapipe with generated commands; see scripts/unpack-deps")
endif()
