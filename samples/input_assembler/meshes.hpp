/// A small temple, as meshes and their instances.
#pragma once

#include <vector>

#include "scene.hpp"

namespace scene {

struct Model {
  std::vector<VertexSlot0> vertices;
  std::vector<std::uint32_t> indices;
  std::uint32_t index_format = cmdsig::kIndex16;
  std::vector<VertexSlot1> instances;
};

[[nodiscard]] std::vector<Model> make_temple();
/// Where the captured ring stands.
[[nodiscard]] VertexSlot1 ring_instance();

}  // namespace scene
