#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb_image_write.h>

#include "samples/common/sample.hpp"

namespace samples {

void write_png(const std::string& path, std::uint32_t width, std::uint32_t height,
               std::span<const std::byte> rgba) {
  if (stbi_write_png(path.c_str(), static_cast<int>(width), static_cast<int>(height), 4,
                     rgba.data(), 0) == 0) {
    throw std::runtime_error("cannot write " + path);
  }
}

}  // namespace samples
