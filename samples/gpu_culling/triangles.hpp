/// The scene: triangles that drift to the right and wrap around.
#pragma once

#include <span>
#include <vector>

#include "culling.hpp"

namespace culling {

inline constexpr float kHalfWidth = 0.05F;
inline constexpr float kDepth = 1;
inline constexpr float kPlane = 0.5F;

/// The same on every machine.
[[nodiscard]] std::vector<Triangle> make_triangles(std::uint32_t count);
void advance(std::span<Triangle> triangles);

}  // namespace culling
