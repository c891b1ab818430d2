/// What every Vulkan device guarantees (Vulkan specification, Required Limits).
#pragma once

#include <cstdint>

namespace cmdsig::compiler::vulkan_limit {

inline constexpr std::uint32_t kTokens = 16;
inline constexpr std::uint32_t kPushConstantsSize = 128;
inline constexpr std::uint32_t kVertexBindings = 16;
inline constexpr std::uint32_t kVertexAttributes = 16;
inline constexpr std::uint32_t kStride = 2048;

}  // namespace cmdsig::compiler::vulkan_limit
