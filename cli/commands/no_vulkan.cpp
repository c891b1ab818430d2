// Stands in for the device commands in a build with CMDSIG_VULKAN off.
#include "cli/commands/commands.hpp"

namespace cmdsig::cli::commands {
namespace {

Failure built_without_vulkan() {
  return {Exit::kUnavailable, "this cmdsig was built without Vulkan",
          "install the Vulkan headers and glslang, and build it with -DCMDSIG_VULKAN=ON"};
}

}  // namespace

Exit verify(const Options& /*options*/) { throw built_without_vulkan(); }
Exit run(const Options& /*options*/) { throw built_without_vulkan(); }
Exit devices(const Options& /*options*/) { throw built_without_vulkan(); }

}  // namespace cmdsig::cli::commands
