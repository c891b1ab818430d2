/// What the driver of driver.cpp has been asked to do.
#pragma once

#include <cstdint>

#include <vulkan/vulkan_core.h>

namespace cmdsig::test {

/// vkGetDeviceProcAddr gives a `Tally* (*)()` for this name. A test may change what it points at.
inline constexpr const char* kTallyFunction = "vkCmdsigGetTally";

struct Tally {
  std::uint32_t allocations = 0;
  std::uint32_t barriers = 0;
  VkPipelineStageFlags barrier_stages = 0;  ///< Of both sides of them all.
  std::uint32_t dispatches = 0;
  std::uint32_t indirect_draws = 0;
  std::uint32_t memory_queries = 0;  ///< For generated commands, as are the next two.
  std::uint32_t preprocessings = 0;
  std::uint32_t executions = 0;

  /// Where the last generated commands read their count. On lavapipe an address is a pointer.
  const std::uint32_t* stored_count = nullptr;
  /// Overwrites all push constants after generated commands, as the specification lets a driver do.
  bool spoils_push_constants = false;
};

}  // namespace cmdsig::test
