if(NOT CMDSIG_VULKAN)
  return()
endif()

find_path(CMDSIG_STB_INCLUDE_DIR stb_image_write.h PATH_SUFFIXES stb REQUIRED)

add_library(cmdsig_sample_common STATIC canvas.cpp png.cpp sample.cpp)
cmdsig_configure_target(cmdsig_sample_common)
cmdsig_optimise_lightly(cmdsig_sample_common)
target_include_directories(cmdsig_sample_common SYSTEM PRIVATE "${CMDSIG_STB_INCLUDE_DIR}")
target_link_libraries(cmdsig_sample_common PUBLIC cmdsig_device PRIVATE CLI11::CLI11)
