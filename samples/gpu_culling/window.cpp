#include "samples/gpu_culling/window.hpp"

#include <GLFW/glfw3.h>

namespace culling {
namespace {

GLFWwindow* open_window() {
  if (glfwInit() == GLFW_FALSE || glfwVulkanSupported() == GLFW_FALSE) {
    throw std::runtime_error("there is no display that Vulkan can use");
  }
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  glfwWindowHint(GLFW_RESIZABLE, GLFW_FALSE);
  GLFWwindow* window = glfwCreateWindow(samples::kCanvasSize.width, samples::kCanvasSize.height,
                                        "GPU culling", nullptr, nullptr);
  if (window == nullptr) throw std::runtime_error("cannot open a window");
  return window;
}

void close_window(GLFWwindow* window) {
  glfwDestroyWindow(window);
  glfwTerminate();
}

class Swapchain {
 public:
  Swapchain(const cmdsig::vulkan::Device& device, vk::SurfaceKHR surface)
      : device_(device),
        queue_(device.get().getQueue(device.capabilities().graphics_family, 0)),
        pool_(device.get(), {.flags = vk::CommandPoolCreateFlagBits::eResetCommandBuffer,
                             .queueFamilyIndex = device.capabilities().graphics_family}),
        acquired_(device.get().createFence({})) {
    const vk::raii::PhysicalDevice& physical = device.gpu().physical;
    const vk::SurfaceCapabilitiesKHR offered = physical.getSurfaceCapabilitiesKHR(surface);
    if (physical.getSurfaceSupportKHR(device.capabilities().graphics_family, surface) == VK_FALSE ||
        !(offered.supportedUsageFlags & vk::ImageUsageFlagBits::eTransferDst)) {
      throw std::runtime_error("this device cannot present to the window");
    }
    const std::vector<vk::SurfaceFormatKHR> formats = physical.getSurfaceFormatsKHR(surface);
    const auto plain = std::find_if(formats.begin(), formats.end(), [](const auto& each) {
      return each.format == vk::Format::eB8G8R8A8Unorm;
    });
    const vk::SurfaceFormatKHR format = plain != formats.end() ? *plain : formats.front();
    size_ =
        offered.currentExtent.width != cmdsig::kNone ? offered.currentExtent : samples::kCanvasSize;
    chain_ = {device.get(),
              vk::SwapchainCreateInfoKHR{.surface = surface,
                                         .minImageCount = offered.minImageCount,
                                         .imageFormat = format.format,
                                         .imageColorSpace = format.colorSpace,
                                         .imageExtent = size_,
                                         .imageArrayLayers = 1,
                                         .imageUsage = vk::ImageUsageFlagBits::eTransferDst,
                                         .preTransform = offered.currentTransform,
                                         .presentMode = vk::PresentModeKHR::eFifo,
                                         .clipped = VK_TRUE}};
    for (const vk::Image image : chain_.getImages()) {
      vk::raii::CommandBuffers one(device.get(), {.commandPool = *pool_, .commandBufferCount = 1});
      targets_.push_back({image, std::move(one.front()), device.get().createSemaphore({}),
                          device.get().createFence({.flags = vk::FenceCreateFlagBits::eSignaled})});
    }
  }
  Swapchain(const Swapchain&) = delete;
  Swapchain& operator=(const Swapchain&) = delete;
  ~Swapchain() { device_.get().getDispatcher()->vkDeviceWaitIdle(*device_.get()); }

  void present(vk::Image canvas) const {
    const std::uint32_t index = chain_.acquireNextImage(UINT64_MAX, nullptr, *acquired_).second;
    const Target& target = targets_[index];
    device_.wait(acquired_);
    device_.wait(target.idle);
    device_.get().resetFences({*acquired_, *target.idle});
    record_copy(target, canvas);
    queue_.submit(vk::SubmitInfo{.commandBufferCount = 1,
                                 .pCommandBuffers = &*target.commands,
                                 .signalSemaphoreCount = 1,
                                 .pSignalSemaphores = &*target.copied},
                  *target.idle);
    std::ignore = queue_.presentKHR({.waitSemaphoreCount = 1,
                                     .pWaitSemaphores = &*target.copied,
                                     .swapchainCount = 1,
                                     .pSwapchains = &*chain_,
                                     .pImageIndices = &index});
  }

 private:
  struct Target {
    vk::Image image;
    vk::raii::CommandBuffer commands;
    vk::raii::Semaphore copied;
    vk::raii::Fence idle;
  };

  void record_copy(const Target& target, vk::Image canvas) const {
    using Layout = vk::ImageLayout;
    const vk::raii::CommandBuffer& commands = target.commands;
    const auto change_layout = [&](Layout from, Layout to) {
      commands.pipelineBarrier(
          vk::PipelineStageFlagBits::eTransfer, vk::PipelineStageFlagBits::eTransfer, {}, {}, {},
          vk::ImageMemoryBarrier{
              .srcAccessMask = vk::AccessFlagBits::eTransferWrite,
              .dstAccessMask = vk::AccessFlagBits::eTransferWrite,
              .oldLayout = from,
              .newLayout = to,
              .image = target.image,
              .subresourceRange = {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1}});
    };
    const auto corner = [](vk::Extent2D size) {
      return vk::Offset3D{static_cast<std::int32_t>(size.width),
                          static_cast<std::int32_t>(size.height), 1};
    };
    vk::ImageBlit whole;
    whole.srcSubresource = whole.dstSubresource =
        vk::ImageSubresourceLayers{vk::ImageAspectFlagBits::eColor, 0, 0, 1};
    whole.srcOffsets[1] = corner(samples::kCanvasSize);
    whole.dstOffsets[1] = corner(size_);
    commands.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    change_layout(Layout::eUndefined, Layout::eTransferDstOptimal);
    commands.blitImage(canvas, Layout::eTransferSrcOptimal, target.image,
                       Layout::eTransferDstOptimal, whole, vk::Filter::eNearest);
    change_layout(Layout::eTransferDstOptimal, Layout::ePresentSrcKHR);
    commands.end();
  }

  const cmdsig::vulkan::Device& device_;
  vk::raii::Queue queue_;
  vk::raii::CommandPool pool_;
  vk::raii::Fence acquired_;
  vk::Extent2D size_;
  vk::raii::SwapchainKHR chain_{nullptr};
  std::vector<Target> targets_;
};

}  // namespace

Window::Window() : window_(open_window(), close_window) {
  glfwSetWindowUserPointer(window_.get(), this);
  glfwSetKeyCallback(window_.get(), [](GLFWwindow* window, int key, int /*scancode*/, int action,
                                       int /*modifiers*/) {
    if (action != GLFW_PRESS) return;
    if (key == GLFW_KEY_SPACE) {
      static_cast<Window*>(glfwGetWindowUserPointer(window))->space_pressed_ = true;
    }
    if (key == GLFW_KEY_ESCAPE) glfwSetWindowShouldClose(window, GLFW_TRUE);
  });
}

std::vector<const char*> Window::instance_extensions() {
  std::uint32_t count = 0;
  const char** names = glfwGetRequiredInstanceExtensions(&count);
  return {names, names + count};
}

void Window::run(cmdsig::vulkan::Device& device, const samples::Canvas& canvas,
                 const std::function<bool(bool)>& draw) {
  VkSurfaceKHR handle = VK_NULL_HANDLE;
  if (glfwCreateWindowSurface(*device.instance().get(), window_.get(), nullptr, &handle) !=
      VK_SUCCESS) {
    throw std::runtime_error("cannot make a surface for the window");
  }
  const vk::raii::SurfaceKHR surface(device.instance().get(), handle);
  std::optional<Swapchain> swapchain;
  while (draw(std::exchange(space_pressed_, false)) &&
         glfwWindowShouldClose(window_.get()) == GLFW_FALSE) {
    try {
      if (!swapchain) swapchain.emplace(device, *surface);
      swapchain->present(canvas.image());
    } catch (const vk::OutOfDateKHRError&) {
      swapchain.reset();
    }
    glfwPollEvents();
    while (glfwGetWindowAttrib(window_.get(), GLFW_ICONIFIED) == GLFW_TRUE) glfwWaitEvents();
  }
}

}  // namespace culling
