/// Shows the canvas live, if the sample was built with GLFW.
#pragma once

#include <memory>

#include "samples/common/canvas.hpp"

struct GLFWwindow;

namespace culling {

class Window {
 public:
  Window();

  /// For the device that is to present to it.
  [[nodiscard]] static std::vector<const char*> instance_extensions();

  /// Calls `draw` and shows the canvas until the window is closed or `draw` returns false.
  /// `draw` is told whether the space bar was pressed since its last call.
  void run(cmdsig::vulkan::Device& device, const samples::Canvas& canvas,
           const std::function<bool(bool)>& draw);

 private:
  std::unique_ptr<GLFWwindow, void (*)(GLFWwindow*)> window_;
  bool space_pressed_ = false;
};

}  // namespace culling
