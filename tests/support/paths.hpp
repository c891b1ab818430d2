/// Where this checkout and this build keep things.
#pragma once

#include <string>
#include <string_view>

namespace cmdsig::test {

/// A file of the project, by its path from the root.
[[nodiscard]] std::string source_path(std::string_view relative);
[[nodiscard]] std::string build_path(std::string_view relative);
/// A program that this build made.
[[nodiscard]] std::string built_program(std::string_view name);
/// What tests/compilers builds, if it can.
[[nodiscard]] std::string linux_dxc_path();

// What scripts/unpack-deps leaves. The headers are there only where the system's are too old.
[[nodiscard]] std::string slangc_path();
[[nodiscard]] std::string wgpu_folder();
[[nodiscard]] std::string unpacked_directx_headers();
[[nodiscard]] std::string unpacked_vulkan_headers();

}  // namespace cmdsig::test
