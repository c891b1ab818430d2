#include "cli/device/device.hpp"

#include <cstdlib>
#include <mutex>

#include <fmt/format.h>

#include <cmdsig/table/plural.hpp>
#include <cmdsig/text/limits.hpp>

#include "cli/device/jobs.hpp"
#include "cli/device/shader_compilers.hpp"
#include "cli/outputs.hpp"

namespace cmdsig::cli {
namespace {

Failure failure_for(const vulkan::Error& error) {
  using enum vulkan::Error::Kind;
  switch (error.kind) {
    case kOverMemoryBudget:
      return {Exit::kWrong, error.what(), "raise --memory-budget, or lower --max-count"};
    case kOverWorkBudget:
      return {Exit::kWrong, error.what(), "raise --work-budget, or lower --max-count"};
    case kNoDriver:
      return {Exit::kUnavailable, error.what(),
              "install your GPU's driver, or for a CPU driver on Debian or Ubuntu: "
              "apt install libvulkan1 mesa-vulkan-drivers"};
    case kNoLayer:
      return {Exit::kUnavailable, error.what(),
              "install vulkan-validationlayers or the Vulkan SDK"};
    case kUnsupported: break;
  }
  return {Exit::kUnavailable, error.what(), "`cmdsig devices` lists what each device can execute"};
}

Failure failure_for(const vk::SystemError& error) {
  switch (static_cast<vk::Result>(error.code().value())) {
    case vk::Result::eErrorDeviceLost:
      return {Exit::kUnavailable, "the device was lost",
              "the work may have hung it: lower --max-count, or try another device"};
    case vk::Result::eErrorOutOfHostMemory:
    case vk::Result::eErrorOutOfDeviceMemory:
      return {Exit::kUnavailable, fmt::format("the device is out of memory ({})", error.what()),
              "lower --memory-budget or --max-count"};
    default:
      return {Exit::kUnavailable, fmt::format("the driver failed: {}", error.what()),
              "try another device"};
  }
}

/// The device may still be using everything, so nothing is destroyed.
[[noreturn]] void end_for_timeout(std::uint64_t seconds, const std::string& fix,
                                  const Console& console) {
  console.print_failure({Exit::kUnavailable,
                         fmt::format("the device did not finish in {}", plural(seconds, "second")),
                         fix});
  std::_Exit(static_cast<int>(Exit::kUnavailable));
}

vulkan::Executor executor_for(ExecutorChoice choice) {
  if (choice == ExecutorChoice::kAuto) return vulkan::Executor::kAuto;
  return choice == ExecutorChoice::kCore ? vulkan::Executor::kCore : vulkan::Executor::kGenerated;
}

void require_generated_commands(const vulkan::Device& device) {
  if (device.gpu().features.generated_commands) return;
  if (!vulkan::built_with_generated_commands()) {
    throw Failure(Exit::kUnavailable, "this cmdsig was built with the core executor alone",
                  "build it with Vulkan headers of 1.3.296 or later");
  }
  throw Failure(Exit::kUnavailable,
                describe(device.report()) + ", has no VK_EXT_device_generated_commands",
                "use --executor core, or a newer driver and validation layer");
}

}  // namespace

void require_vulkan() {}

std::string describe(const vulkan::DeviceReport& device) {
  return fmt::format("{}, {} {}", device.name, device.kind.starts_with('i') ? "an" : "a",
                     device.kind);
}

Exit guard_device_errors(const std::function<Exit()>& job) {
  try {
    return job();
  } catch (const vulkan::Error& error) {
    throw failure_for(error);
  } catch (const vk::SystemError& error) {
    throw failure_for(error);
  }
}

Exit with_probe(const DeviceOptions& given, const std::string& timeout_fix, const Console& console,
                const std::function<Exit(vulkan::Probe&)>& job) {
  std::once_flag given_up;
  const auto give_up = [&] {
    std::call_once(given_up, end_for_timeout, given.timeout_seconds, timeout_fix, console);
  };
  return guard_device_errors([&] {
    vulkan::Device device({given.device, given.validation_layer,
                           std::chrono::seconds(given.timeout_seconds), give_up});
    if (given.executor == ExecutorChoice::kGenerated) require_generated_commands(device);
    Exit exit = Exit::kFine;
    {
      vulkan::Probe probe(
          device, device.context(), probe_compiler(given.glsl_compiler),
          {executor_for(given.executor), given.work_budget, given.memory_budget_mib * kMebibyte});
      exit = job(probe);
    }
    for (const std::string& message : device.instance().take_messages()) {
      print_error(fmt::format("validation layer: {}\n", message));
      exit = Exit::kWrong;
    }
    return exit;
  });
}

}  // namespace cmdsig::cli
