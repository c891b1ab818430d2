#include "runtime/vulkan/device/device.hpp"

#include <algorithm>
#include <bit>
#include <cctype>

#include <fmt/core.h>

namespace cmdsig::vulkan {
namespace {

constexpr const char* kValidationLayer = "VK_LAYER_KHRONOS_validation";

Error unavailable(const std::string& message) { return {Error::Kind::kUnavailable, message}; }

vk::raii::Context open_loader() {
  try {
    return {};
  } catch (const std::runtime_error&) {
    throw unavailable("there is no Vulkan loader");
  }
}

std::vector<vk::raii::PhysicalDevice> physical_devices(const Instance& instance) {
  try {
    std::vector<vk::raii::PhysicalDevice> devices = instance.get().enumeratePhysicalDevices();
    if (!devices.empty()) return devices;
  } catch (const vk::InitializationFailedError&) {
    // How the loader says that its drivers found nothing.
  }
  throw unavailable("there is no Vulkan device");
}

std::vector<DeviceReport> reports_on(const Instance& instance) {
  std::vector<DeviceReport> reports;
  for (const vk::raii::PhysicalDevice& physical : physical_devices(instance)) {
    reports.push_back(Capabilities(physical, instance.allows_generated_commands()).report);
  }
  return reports;
}

bool contains_ignoring_case(std::string_view text, std::string_view part) {
  const auto same = [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  };
  return std::search(text.begin(), text.end(), part.begin(), part.end(), same) != text.end();
}

}  // namespace

Instance::Instance(const DeviceRequest& request) : loader_(open_loader()) {
  using Severity = vk::DebugUtilsMessageSeverityFlagBitsEXT;
  using Type = vk::DebugUtilsMessageTypeFlagBitsEXT;
  std::vector<const char*> extensions = request.instance_extensions;
  if (request.validation_layer) {
    require_layer();
    extensions.insert(extensions.end(), {VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                         VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME});
  }
  const auto synchronization = vk::ValidationFeatureEnableEXT::eSynchronizationValidation;
  const vk::ValidationFeaturesEXT validation{.enabledValidationFeatureCount = 1,
                                             .pEnabledValidationFeatures = &synchronization};
  const vk::ApplicationInfo application{.pApplicationName = "cmdsig",
                                        .apiVersion = VK_API_VERSION_1_3};
  try {
    instance_ = {loader_,
                 vk::InstanceCreateInfo{
                     .pNext = request.validation_layer ? &validation : nullptr,
                     .pApplicationInfo = &application,
                     .enabledLayerCount = request.validation_layer ? 1U : 0U,
                     .ppEnabledLayerNames = &kValidationLayer,
                     .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
                     .ppEnabledExtensionNames = extensions.data()}};
  } catch (const vk::IncompatibleDriverError&) {
    throw unavailable("there is no Vulkan driver");
  }
  if (!request.validation_layer) return;
  // Vulkan-Hpp has changed the callback's parameter types, but not their bytes.
  using Callback = decltype(vk::DebugUtilsMessengerCreateInfoEXT::pfnUserCallback);
  messenger_ = {instance_, vk::DebugUtilsMessengerCreateInfoEXT{
                               .messageSeverity = Severity::eWarning | Severity::eError,
                               .messageType = Type::eValidation | Type::ePerformance,
                               .pfnUserCallback = std::bit_cast<Callback>(&hear),
                               .pUserData = this}};
}

void Instance::require_layer() {
  for (const vk::LayerProperties& layer : loader_.enumerateInstanceLayerProperties()) {
    if (std::string_view(layer.layerName.data()) != kValidationLayer) continue;
    allows_generated_commands_ = layer.specVersion >= VK_MAKE_API_VERSION(0, 1, 3, 296);
    return;
  }
  throw unavailable("there is no Khronos validation layer");
}

VkBool32 Instance::hear(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                        VkDebugUtilsMessageTypeFlagsEXT /*types*/,
                        const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) {
  auto& instance = *static_cast<Instance*>(self);
  const std::scoped_lock lock(instance.mutex_);
  instance.messages_.emplace_back(data->pMessage);
  return VK_FALSE;
}

std::vector<std::string> Instance::take_messages() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(messages_, {});
}

std::vector<DeviceReport> list_devices() { return reports_on(Instance(DeviceRequest{})); }

std::size_t choose_device(std::span<const DeviceReport> devices, const std::string& name) {
  const bool by_number = !name.empty() && name.size() <= 2 &&
                         name.find_first_not_of("0123456789") == std::string::npos;
  const auto rank = [&](std::size_t i) {
    const DeviceReport& device = devices[i];
    const bool named = by_number ? name == std::to_string(i)
                                 : contains_ignoring_case(device.name + ' ' + device.driver, name);
    return std::tuple(named, device.unusable.empty(), device.kind == "discrete GPU",
                      device.kind.ends_with("GPU"), device.features.generated_commands);
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < devices.size(); ++i) {
    if (rank(i) > rank(best)) best = i;
  }
  if (!std::get<0>(rank(best))) throw unavailable(fmt::format("no device is called `{}`", name));
  if (!devices[best].unusable.empty()) {
    throw unavailable(
        fmt::format("{} cannot be used: {}", devices[best].name, devices[best].unusable));
  }
  return best;
}

Device::Device(DeviceRequest request) : request_(std::move(request)), instance_(request_) {
  std::vector<vk::raii::PhysicalDevice> devices = physical_devices(instance_);
  gpu_.physical = std::move(devices[choose_device(reports_on(instance_), request_.name)]);
  capabilities_ =
      std::make_unique<Capabilities>(gpu_.physical, instance_.allows_generated_commands());
  gpu_.features = capabilities_->report.features;
  if (!request_.instance_extensions.empty()) {
    capabilities_->extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
  }

  const float priority = 1;
  std::vector<vk::DeviceQueueCreateInfo> queues = {
      {.queueFamilyIndex = capabilities_->graphics_family,
       .queueCount = 1,
       .pQueuePriorities = &priority}};
  if (capabilities_->compute_family != capabilities_->graphics_family) {
    queues.push_back({.queueFamilyIndex = capabilities_->compute_family,
                      .queueCount = 1,
                      .pQueuePriorities = &priority});
  }
  gpu_.device = {
      gpu_.physical,
      vk::DeviceCreateInfo{
          .pNext = &capabilities_->core,
          .queueCreateInfoCount = static_cast<std::uint32_t>(queues.size()),
          .pQueueCreateInfos = queues.data(),
          .enabledExtensionCount = static_cast<std::uint32_t>(capabilities_->extensions.size()),
          .ppEnabledExtensionNames = capabilities_->extensions.data()}};
  context_ = std::make_unique<Context>(handles());
}

void Device::run(const Recorder& record) const {
  const vk::raii::CommandPool pool(get(), {.queueFamilyIndex = capabilities_->graphics_family});
  const vk::raii::CommandBuffers buffers(get(), {.commandPool = *pool, .commandBufferCount = 2});
  for (const vk::raii::CommandBuffer& each : buffers) {
    each.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
  }
  full_barrier(gpu_, *buffers[0]);
  record(buffers[1], buffers[0]);
  full_barrier(gpu_, *buffers[1]);
  for (const vk::raii::CommandBuffer& each : buffers) each.end();

  const std::array handles = {*buffers[0], *buffers[1]};
  const vk::raii::Fence done(get(), vk::FenceCreateInfo{});
  get()
      .getQueue(capabilities_->graphics_family, 0)
      .submit(vk::SubmitInfo{.commandBufferCount = 2, .pCommandBuffers = handles.data()}, *done);
  wait(done);
}

void Device::wait(const vk::raii::Fence& fence) const {
  const auto timeout =
      static_cast<std::uint64_t>(std::chrono::nanoseconds(request_.timeout).count());
  while (get().waitForFences(*fence, VK_TRUE, timeout) == vk::Result::eTimeout) {
    if (request_.on_timeout) request_.on_timeout();
  }
}

}  // namespace cmdsig::vulkan
