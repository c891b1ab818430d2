#include "samples/gpu_culling/triangles.hpp"

#include <numbers>
#include <random>

#include "samples/common/canvas.hpp"

namespace culling {
namespace {

constexpr float kEdge = 2.5F;

}  // namespace

std::vector<Triangle> make_triangles(std::uint32_t count) {
  std::mt19937 random(12);
  // The standard's distributions differ between libraries.
  const auto between = [&](float low, float high) {
    return low + (high - low) * static_cast<float>(random() >> 8U) * 0x1p-24F;
  };
  const std::array<float, 16> projection =
      samples::perspective(std::numbers::pi_v<float> / 4, 0.5F, 4);
  std::vector<Triangle> triangles(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    // Shuffled depths that never tie, so the picture does not depend on the order of appends.
    const float depth = 2 * static_cast<float>(i) / static_cast<float>(count);
    triangles[i] = {.velocity = {between(0.01F, 0.02F)},
                    .offset = {between(-kEdge, kEdge), between(-1, 1), depth},
                    .color = {between(0.5F, 1), between(0.5F, 1), between(0.5F, 1), 1},
                    .projection = {},
                    .unused = {}};
    std::copy(projection.begin(), projection.end(), triangles[i].projection);
    std::swap(triangles[i], triangles[random() % (i + 1)]);
  }
  return triangles;
}

void advance(std::span<Triangle> triangles) {
  for (Triangle& each : triangles) {
    each.offset[0] += each.velocity[0];
    if (each.offset[0] > kEdge) each.offset[0] -= 2 * kEdge;
  }
}

}  // namespace culling
