/// Each scene plants faults at records that tests/watch/scenes.hpp and watch_test.cpp list.
#pragma once

#include <map>

#include "tests/watch/planted/world.hpp"

namespace planted {

using Scenes = std::map<std::string, void (*)(World&)>;

/// Those that any Vulkan 1.3 driver runs.
[[nodiscard]] Scenes core_scenes();
/// Meshes, rays, generated commands and presents.
[[nodiscard]] Scenes newer_scenes();

/// Three indexed draws. The one at `faulty` reads past the index buffer.
[[nodiscard]] Words three_draws(const World& world, std::uint32_t faulty);
/// A command buffer that writes those, draws them in a render pass, and clears them.
[[nodiscard]] vk::CommandBuffer whole_frame(World& world, std::uint32_t faulty);

}  // namespace planted
