set(deps "${PROJECT_SOURCE_DIR}/build/deps")
set(CMDSIG_SLANGC "${deps}/slang/slangtorch/bin/slangc" CACHE FILEPATH
  "Slang's compiler, the second that the generated HLSL goes through")
set(CMDSIG_NEW_DIRECTX_HEADERS "${deps}/directx-headers/usr/include" CACHE PATH
  "A folder with directx/d3d12.h 1.614 or later, to test beside the system's if it exists")
set(CMDSIG_NEW_VULKAN_HEADERS "${deps}/vulkan-headers/usr/include" CACHE PATH
  "A folder with vulkan/vulkan_core.h 1.3.296 or later, to test beside the system's if it exists")

cmdsig_add_test_program(generated
  cpp_test.cpp golden_test.cpp reflection.cpp shader_test.cpp vendor_headers_test.cpp)
target_compile_definitions(generated_tests PRIVATE
  CMDSIG_SLANGC="${CMDSIG_SLANGC}"
  CMDSIG_NEW_DIRECTX_HEADERS="${CMDSIG_NEW_DIRECTX_HEADERS}"
  CMDSIG_NEW_VULKAN_HEADERS="${CMDSIG_NEW_VULKAN_HEADERS}")
