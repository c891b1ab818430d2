if(NOT CMDSIG_VULKAN)
  cmdsig_skip_test(device "this build has no Vulkan")
  return()
endif()

cmdsig_add_test_executable(device_tests
  append_test.cpp broken_rules_test.cpp embedding_test.cpp engine.cpp fixture.cpp
  indirect_call_test.cpp library_test.cpp profile_test.cpp run_test.cpp trial_test.cpp verify_test.cpp
  ../support/counted_heap.cpp)
target_link_libraries(device_tests PRIVATE cmdsig_cli_device GTest::gtest_main)
if(TARGET linux_dxc)
  add_dependencies(device_tests linux_dxc)
endif()
if(TARGET gpu_culling)
  target_sources(device_tests PRIVATE samples_test.cpp)
  target_include_directories(device_tests SYSTEM PRIVATE "${CMDSIG_STB_INCLUDE_DIR}")
  target_link_libraries(device_tests PRIVATE culling_records)
  add_dependencies(device_tests gpu_culling input_assembler)
else()
  cmdsig_skip_test(device.samples "this build has no samples that draw")
endif()

find_path(CMDSIG_VMA_INCLUDE_DIR vk_mem_alloc.h HINTS "${deps}/vma/usr/include")
find_library(CMDSIG_VULKAN_LOADER vulkan)
if(CMDSIG_VMA_INCLUDE_DIR AND CMDSIG_VULKAN_LOADER)
  set(manual "${CMAKE_CURRENT_BINARY_DIR}/manual")
  cmdsig_extract_code(docs/vulkan-library.md cmdsig "${manual}/draws.cmdsig")
  cmdsig_extract_code(docs/vulkan-library.md glsl "${manual}/manual.comp")
  cmdsig_extract_code(docs/vulkan-library.md cpp "${manual}/manual.inc")
  cmdsig_generate(TARGET manual_records SCHEMAS "${manual}/draws.cmdsig" EMIT cpp cpp-table glsl)
  cmdsig_embed_shader(device_tests "${manual}/manual.comp" GENERATED manual_records)
  target_sources(device_tests PRIVATE manual_test.cpp vma.cpp)
  set_source_files_properties(vma.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(device_tests PRIVATE "${manual}")
  target_include_directories(device_tests SYSTEM PRIVATE "${CMDSIG_VMA_INCLUDE_DIR}")
  target_link_libraries(device_tests PRIVATE manual_records "${CMDSIG_VULKAN_LOADER}")
else()
  cmdsig_skip_test(device.manual "there is no vk_mem_alloc.h; see scripts/unpack-deps")
endif()

cmdsig_generate(TARGET glue_records SCHEMAS glue/glue.cmdsig EMIT cpp glsl vulkan)
add_executable(vulkan_glue glue/main.cpp)
cmdsig_configure_target(vulkan_glue)
target_compile_options(vulkan_glue PRIVATE -O0)
target_compile_definitions(vulkan_glue PRIVATE VULKAN_HPP_ENABLE_DYNAMIC_LOADER_TOOL=1)
target_include_directories(vulkan_glue SYSTEM PRIVATE "${CMDSIG_VULKAN_INCLUDE_DIR}")
target_link_libraries(vulkan_glue PRIVATE glue_records ${CMAKE_DL_LIBS})
target_include_directories(vulkan_glue PRIVATE "$<TARGET_PROPERTY:cmdsig_vulkan,CMDSIG_INCLUDE_FOLDER>")
cmdsig_embed_shader(vulkan_glue glue/glue.vert GENERATED glue_records)

# Debian 12's validation layer predates generated commands. The newer one needs its own C++ runtime.
set(newer_layer "${deps}/validation-layer")
if(EXISTS "${newer_layer}/manifest")
  set(with_newer_layer "VK_LAYER_PATH=${newer_layer}/manifest;LD_PRELOAD=${newer_layer}/lib/libstdc++.so.6")
endif()

# Each group shares a device, and the last has every suite that the others do not name. Suites named
# ...Once do not depend on the driver. Those named Generated... need generated commands, and
# GeneratedTokens... need all their optional tokens. Profile... need the driver that counts calls.
function(add_device_tests driver left_out environment)
  list(APPEND environment CMDSIG_TEST_DRIVER=${driver})
  foreach(group "Verify*:Devices*" "Run*:*Replay*" "Samples*" "*")
    string(REGEX MATCH "[A-Za-z]+" name "${group}")
    if(NOT name)
      set(name Others)
    endif()
    add_test(NAME device.${driver}.${name} COMMAND device_tests "--gtest_filter=${group}-${left_out}")
    set_tests_properties(device.${driver}.${name} PROPERTIES LABELS device COST 30 ENVIRONMENT "${environment}")
    string(APPEND left_out ":${group}")
  endforeach()
endfunction()

add_device_tests(system "Generated*:*Profile*.*" "")
add_test(NAME device.system.Glue COMMAND vulkan_glue)
set_tests_properties(device.system.Glue PROPERTIES LABELS device)

set(newer_driver "${deps}/lavapipe.json")
if(NOT EXISTS "${newer_driver}" OR CMDSIG_VULKAN_HEADER_VERSION LESS 296)
  cmdsig_skip_test(device.newer "there is no lavapipe with generated commands; see scripts/unpack-deps")
  return()
endif()
add_device_tests(newer "*Once.*:*Profile*.*" "VK_ICD_FILENAMES=${newer_driver};${with_newer_layer}")
add_test(NAME device.newer.Glue COMMAND vulkan_glue generated)
set_tests_properties(device.newer.Glue PROPERTIES LABELS device ENVIRONMENT "VK_ICD_FILENAMES=${newer_driver}")
add_test(NAME device.newer.Validated COMMAND device_tests --gtest_filter=GeneratedValidation.*)
set_tests_properties(device.newer.Validated PROPERTIES LABELS device SKIP_REGULAR_EXPRESSION "SKIPPED"
  ENVIRONMENT "CMDSIG_TEST_DRIVER=newer;VK_ICD_FILENAMES=${newer_driver};${with_newer_layer}")

add_library(profile_driver MODULE profiles/calls.cpp profiles/driver.cpp profiles/properties.cpp)
cmdsig_configure_target(profile_driver)
target_include_directories(profile_driver SYSTEM PRIVATE "${CMDSIG_VULKAN_INCLUDE_DIR}")
target_link_libraries(profile_driver PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(device_tests profile_driver)

function(add_profile_tests profile is_portability left_out)
  set(manifest "${CMAKE_CURRENT_BINARY_DIR}/${profile}.json")
  file(GENERATE OUTPUT "${manifest}" CONTENT "{\"file_format_version\": \"1.0.1\", \"ICD\": {
    \"api_version\": \"1.3.0\", \"is_portability_driver\": ${is_portability},
    \"library_path\": \"./$<TARGET_FILE_NAME:profile_driver>\"}}")
  file(READ "${newer_driver}" json)
  string(JSON lavapipe GET "${json}" ICD library_path)
  add_device_tests(${profile} "*Once.*:${left_out}"
    "VK_ICD_FILENAMES=${manifest};CMDSIG_TEST_LAVAPIPE=${lavapipe};${with_newer_layer}")
endfunction()

add_profile_tests(discrete false "")
add_profile_tests(minimal false "GeneratedTokens*")
add_profile_tests(moltenvk true "Generated*")
