/// What a physical device offers, cut down to what cmdsig uses.
#pragma once

#include <string>
#include <vector>

#include <cmdsig/buffer.hpp>
#include <cmdsig/vulkan/context.hpp>
#include <cmdsig/vulkan/hpp.hpp>

// It needs the core header first.
#include <vulkan/vulkan_beta.h>

namespace cmdsig::vulkan {

struct DeviceReport {
  std::string name;
  std::string kind;  ///< "CPU driver", "discrete GPU", ...
  std::string driver;
  std::string api_version;
  std::string unusable;  ///< Why, if it is.
  Features features;
  Limits limits;
  buffer::Profile profile;
};

/// A chain of feature structs, ready for vkCreateDevice. It points into itself.
class Capabilities {
 public:
  Capabilities(const vk::raii::PhysicalDevice& physical, bool allow_generated_commands,
               bool needs_addresses = true);
  Capabilities(const Capabilities&) = delete;
  Capabilities& operator=(const Capabilities&) = delete;
  ~Capabilities() = default;

  DeviceReport report;
  std::vector<const char*> extensions;
  std::uint32_t graphics_family = kNone;  ///< It can compute too.
  std::uint32_t compute_family = kNone;   ///< One without graphics, if there is one.
  vk::PhysicalDeviceFeatures2 core;       ///< The head of the chain.
  vk::PhysicalDeviceVertexAttributeDivisorFeaturesEXT divisor;
  vk::PhysicalDeviceIndexTypeUint8FeaturesEXT byte_indices;
  bool triangle_fans = true;  ///< Only a portability driver can lack them.

 private:
  [[nodiscard]] bool has_extension(std::string_view name) const;
  template <typename Struct>
  Struct& link(Struct& features);
  /// What the device has of an extension's features; none if it lacks the extension.
  template <typename Struct>
  Struct offered(const char* extension) const;

  void choose_core(bool needs_addresses);
  void choose_extensions(bool allow_generated_commands);
  void choose_portability_subset();
  void choose_ray_tracing();
  void choose_queues();
  void describe();

  const vk::raii::PhysicalDevice& physical_;
  std::vector<vk::ExtensionProperties> available_;
  vk::PhysicalDeviceVulkan11Features vulkan11_;
  vk::PhysicalDeviceVulkan12Features vulkan12_;
  VkPhysicalDevicePortabilitySubsetFeaturesKHR portability_{};
  vk::PhysicalDeviceExtendedDynamicStateFeaturesEXT dynamic_state_;
  vk::PhysicalDeviceTransformFeedbackFeaturesEXT transform_feedback_;
  vk::PhysicalDeviceMeshShaderFeaturesEXT mesh_;
  vk::PhysicalDeviceAccelerationStructureFeaturesKHR acceleration_;
  vk::PhysicalDeviceRayTracingPipelineFeaturesKHR ray_pipeline_;
  vk::PhysicalDeviceRayTracingMaintenance1FeaturesKHR ray_indirect_;
#ifdef VK_EXT_device_generated_commands
  vk::PhysicalDeviceMaintenance5FeaturesKHR maintenance5_;
  vk::PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT generated_;
#endif
};

}  // namespace cmdsig::vulkan
