#include "samples/input_assembler/meshes.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <numbers>

namespace scene {
namespace {

using Vector = std::array<float, 3>;
using Colour = std::array<std::uint8_t, 4>;

constexpr float kTurn = 2 * std::numbers::pi_v<float>;
constexpr Colour kMarble = {240, 232, 216, 0};

VertexSlot1 instance(Vector place, Vector scale, Colour colour) {
  return {{place[0], place[1], place[2]},
          {scale[0], scale[1], scale[2]},
          {colour[0], colour[1], colour[2], colour[3]}};
}

struct Point {
  Vector position;
  Vector normal;
};

/// Adds a grid of quads over the unit square of `surface`.
void add_surface(Model& model, std::uint32_t columns, std::uint32_t rows,
                 const std::function<Point(float, float)>& surface) {
  const auto first = static_cast<std::uint32_t>(model.vertices.size());
  for (std::uint32_t row = 0; row <= rows; ++row) {
    for (std::uint32_t column = 0; column <= columns; ++column) {
      const float u = static_cast<float>(column) / static_cast<float>(columns);
      const float v = static_cast<float>(row) / static_cast<float>(rows);
      const auto [p, n] = surface(u, v);
      model.vertices.push_back({{p[0], p[1], p[2]}, {u, v}, {n[0], n[1], n[2]}});
      if (row == rows || column == columns) continue;
      const std::uint32_t here = first + row * (columns + 1) + column;
      const std::uint32_t above = here + columns + 1;
      model.indices.insert(model.indices.end(),
                           {here, here + 1, above, above, here + 1, above + 1});
    }
  }
}

Model blocks() {
  Model model;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (const float side : {-1.0F, 1.0F}) {
      add_surface(model, 1, 1, [&](float u, float v) {
        Point point{};
        point.position.at(axis) = point.normal.at(axis) = side;
        point.position.at((axis + 1) % 3) = 2 * u - 1;
        point.position.at((axis + 2) % 3) = 2 * v - 1;
        return point;
      });
    }
  }
  model.instances = {instance({0, -0.2F, 0}, {7, 0.2F, 7}, {110, 160, 100, 40}),
                     instance({0, 0.12F, 0}, {3.6F, 0.12F, 4.4F}, kMarble),
                     instance({0, 0.36F, 0}, {3.2F, 0.12F, 4}, kMarble),
                     instance({0, 3.9F, 0}, {2.9F, 0.22F, 3.7F}, kMarble)};
  return model;
}

Model roof() {
  Model model;
  for (const float side : {-1.0F, 1.0F}) {
    add_surface(model, 1, 1, [&](float u, float v) {
      return Point{{side * u, 1 - u, 2 * v - 1}, {side, 1, 0}};
    });
    add_surface(model, 1, 1, [&](float u, float v) {
      return Point{{(2 * u - 1) * (1 - v), v, side}, {0, 0, side}};
    });
  }
  model.instances = {instance({0, 4.12F, 0}, {3.2F, 1.3F, 3.9F}, {214, 104, 72, 0})};
  return model;
}

Model columns() {
  Model model;
  add_surface(model, 32, 1, [](float u, float v) {
    const Vector out = {std::cos(u * kTurn), 0, std::sin(u * kTurn)};
    const float radius = 1 - 0.15F * v;
    return Point{{out[0] * radius, v, out[2] * radius}, out};
  });
  for (const float x : {-2.5F, -1.2F, 1.2F, 2.5F}) {
    for (const float z : {-3.3F, -1.65F, 0.0F, 1.65F, 3.3F}) {
      if (std::abs(x) > 2 || std::abs(z) > 3) {
        model.instances.push_back(instance({x, 0.48F, z}, {0.28F, 3.2F, 0.28F}, kMarble));
      }
    }
  }
  return model;
}

Model globes() {
  Model model;
  model.index_format = cmdsig::kIndex32;
  add_surface(model, 48, 24, [](float u, float v) {
    const float ring = std::sin(v * kTurn / 2);
    const Vector out = {ring * std::cos(u * kTurn), std::cos(v * kTurn / 2),
                        ring * std::sin(u * kTurn)};
    return Point{out, out};
  });
  model.instances = {instance({-3, 0.6F, -5.6F}, {0.6F, 0.6F, 0.6F}, {90, 150, 240, 70}),
                     instance({3, 0.6F, -5.6F}, {0.6F, 0.6F, 0.6F}, {240, 100, 110, 70})};
  return model;
}

}  // namespace

std::vector<Model> make_temple() { return {blocks(), columns(), globes(), roof()}; }

VertexSlot1 ring_instance() {
  return instance({0, 1.08F, -5.6F}, {0.9F, 0.9F, 0.9F}, {255, 200, 60, 50});
}

}  // namespace scene
