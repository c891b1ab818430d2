find_library(CMDSIG_VULKAN_LOADER vulkan)
if(NOT TARGET gpu_culling OR NOT CMDSIG_VULKAN_LOADER)
  cmdsig_skip_test(docs "the examples need Vulkan, its loader and the samples")
  return()
endif()

cmdsig_add_test_program(docs architecture_test.cpp examples_test.cpp tutorial_test.cpp)
add_dependencies(docs_tests padding_bug)

# The tutorial's files, each from the block that opens with its language and its name.
set(page "${CMAKE_CURRENT_BINARY_DIR}/tutorial")
foreach(block "cmdsig draws.cmdsig" "glsl cull.comp" "glsl draw.vert" "cpp frame_vulkan.cpp"
              "hlsl cull.hlsl" "hlsl draw.hlsl" "cpp frame_d3d12.cpp")
  string(REGEX REPLACE ".* " "" name "${block}")
  cmdsig_extract_code(docs/tutorial.md "${block}" "${page}/${name}")
endforeach()
configure_file(tutorial/scene.glsl "${page}" COPYONLY)
configure_file(tutorial/scene.hlsli "${page}" COPYONLY)
cmdsig_generate(TARGET tutorial_records SCHEMAS "${page}/draws.cmdsig" OUTPUT_DIR "${page}"
                EMIT cpp cpp-table glsl hlsl vulkan d3d12)
# So that the shaders are compiled again when it changes.
set_property(TARGET tutorial_records APPEND PROPERTY CMDSIG_OUTPUTS "${page}/scene.glsl")

function(add_tutorial_program api)
  add_executable(tutorial_${api} tutorial/${api}.cpp)
  cmdsig_configure_target(tutorial_${api})
  target_compile_options(tutorial_${api} PRIVATE -O0)
  target_link_libraries(tutorial_${api} PRIVATE tutorial_records ${ARGN})
  add_dependencies(docs_tests tutorial_${api})
endfunction()

add_tutorial_program(vulkan cmdsig_device "${CMDSIG_VULKAN_LOADER}")
cmdsig_embed_shader(tutorial_vulkan "${page}/cull.comp" GENERATED tutorial_records)
cmdsig_embed_shader(tutorial_vulkan "${page}/draw.vert" GENERATED tutorial_records)

# The other pages' C++, which is compiled and not run. Each block opens with "cpp" and a file's name.
find_path(CMDSIG_DIRECTX_INCLUDE_DIR wsl/winadapter.h HINTS "${CMDSIG_NEW_DIRECTX_HEADERS}")
if(CMDSIG_DIRECTX_INCLUDE_DIR)
  set(snippets "${CMAKE_CURRENT_BINARY_DIR}/snippets")
  foreach(source ci.md generated-code.md integration.md validation.md)
    file(STRINGS "${PROJECT_SOURCE_DIR}/docs/${source}" openings REGEX "^```cpp " ENCODING UTF-8)
    list(TRANSFORM openings REPLACE "```cpp " "" OUTPUT_VARIABLE names)
    foreach(name IN LISTS names)
      cmdsig_extract_code(docs/${source} "cpp ${name}" "${snippets}/${name}")
    endforeach()
  endforeach()
  cmdsig_generate(TARGET snippet_records SCHEMAS "${PROJECT_SOURCE_DIR}/schemas/mesh.cmdsig"
                  OUTPUT_DIR "${snippets}" EMIT cpp d3d12 vulkan)
  add_library(docs_snippets OBJECT snippets.cpp)
  cmdsig_configure_target(docs_snippets)
  target_compile_options(docs_snippets PRIVATE -O0)
  target_include_directories(docs_snippets SYSTEM PRIVATE
    "${CMDSIG_VULKAN_INCLUDE_DIR}" "${CMDSIG_DIRECTX_INCLUDE_DIR}"
    "${CMDSIG_DIRECTX_INCLUDE_DIR}/directx" "${CMDSIG_DIRECTX_INCLUDE_DIR}/wsl/stubs")
  target_link_libraries(docs_snippets PRIVATE
    snippet_records tutorial_records cmdsig::compiler cmdsig::formats cmdsig::report)
  add_dependencies(docs_tests docs_snippets)
else()
  cmdsig_skip_test(docs.snippets "DirectX-Headers is missing; see scripts/test")
endif()

find_path(CMDSIG_VKD3D_INCLUDE_DIR vkd3d_utils.h PATH_SUFFIXES vkd3d)
find_library(CMDSIG_VKD3D_UTILS vkd3d-utils)
if(NOT TARGET microsoft_compilers OR NOT CMDSIG_VKD3D_INCLUDE_DIR OR NOT CMDSIG_VKD3D_UTILS)
  cmdsig_skip_test(docs.tutorial_d3d12 "FXC, Wine or vkd3d is missing; see scripts/test")
  return()
endif()
add_tutorial_program(d3d12 "${CMDSIG_VKD3D_UTILS}")
target_include_directories(tutorial_d3d12 SYSTEM PRIVATE "${CMDSIG_VKD3D_INCLUDE_DIR}")
target_sources(docs_tests PRIVATE ../compilers/compilers.cpp)
target_compile_definitions(docs_tests PRIVATE CMDSIG_TUTORIAL_D3D12)
add_dependencies(docs_tests microsoft_compilers)
