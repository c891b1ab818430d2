cmdsig_add_test_program(generated
  cpp_test.cpp golden_test.cpp reflection.cpp shader_test.cpp vendor_headers_test.cpp)
target_compile_definitions(generated_tests PRIVATE
  CMDSIG_SLANGC="${CMDSIG_SLANGC}"
  CMDSIG_NEW_DIRECTX_HEADERS="${CMDSIG_NEW_DIRECTX_HEADERS}"
  CMDSIG_NEW_VULKAN_HEADERS="${CMDSIG_NEW_VULKAN_HEADERS}")
