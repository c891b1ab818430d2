/// The device that a run of these tests shares. CTest runs them once for each driver.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmdsig/vulkan/probe/probe.hpp>

#include "tests/support/schema.hpp"
#include "tests/support/workspace.hpp"

namespace cmdsig::test {

using Words = std::vector<std::uint32_t>;

/// What this run's driver must have. It may have more.
struct Driver {
  std::string_view name;
  bool generated_commands;
  bool everything;           ///< Meshes, rays, execution sets and count tokens.
  bool portability = false;  ///< It must lack statistics, fans, adjacency and transform feedback.
};
[[nodiscard]] const Driver& driver();
/// False if the validation layer is so old that it would turn this driver's generated commands off.
[[nodiscard]] bool can_validate();
/// For a program of ours: with `--validation-layer` added, if can_validate().
[[nodiscard]] std::vector<std::string> validated(std::vector<std::string> arguments);
/// Those that this run's driver must have.
[[nodiscard]] std::vector<vulkan::Executor> executors();

/// Through glslang, once for each source.
[[nodiscard]] vulkan::Spirv compile_glsl(const std::string& stage, const std::string& source);

/// Fails a test about which the validation layer has anything to say.
class DeviceTest : public testing::Test {
 protected:
  void TearDown() override { EXPECT_THAT(device().instance().take_messages(), testing::IsEmpty()); }

  [[nodiscard]] static vulkan::Device& device();
  [[nodiscard]] static vulkan::Probe& probe(vulkan::Executor executor);
  /// A mapped buffer for any use, that starts with `words`.
  [[nodiscard]] static vulkan::Buffer upload(const Words& words, std::size_t more_words = 0);
};

}  // namespace cmdsig::test
