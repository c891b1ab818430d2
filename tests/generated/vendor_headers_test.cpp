// cmdsig's tables and glue against Microsoft's and Khronos's own headers.
#include <optional>

#include <fmt/format.h>

#include <cmdsig/table.hpp>
#include <cmdsig/text/strings.hpp>

#include "compiler/check/api_names.hpp"
#include "tests/generated/generated.hpp"
#include "tests/support/skip.hpp"

namespace cmdsig::test {
namespace {

const std::string kSystemHeaders = "/usr/include";

/// Flags that put the d3d12.h of one copy of DirectX-Headers first in a file.
Words directx_flags(const std::string& root) {
  return {"-isystem",        root + "/wsl/stubs", "-isystem",
          root + "/directx", "-include",          root + "/wsl/winadapter.h",
          "-include",        "d3d12.h",           "-w"};
}

/// The copy in which `header` mentions `symbol`: the unpacked one, or else the system's.
std::optional<std::string> recent_headers(const std::string& unpacked, const std::string& header,
                                          std::string_view symbol) {
  for (const std::string& root : {unpacked, kSystemHeaders}) {
    const std::filesystem::path file = std::filesystem::path(root) / header;
    if (exists(file) && read_file(file).find(symbol) != std::string::npos) return root;
  }
  return std::nullopt;
}

/// Runs on the system's headers, and again on ones that have all that cmdsig can describe.
class VendorHeaders : public testing::TestWithParam<bool> {
 protected:
  [[nodiscard]] static bool is_recent() { return GetParam(); }

  /// False if there are none. The test is then skipped, or with CI set, failed.
  [[nodiscard]] bool find(const std::string& unpacked, const std::string& header,
                          std::string_view symbol) {
    root_ = is_recent() ? recent_headers(unpacked, header, symbol).value_or("") : kSystemHeaders;
    if (root_.empty())
      skip_unless_in_ci(fmt::format("no {} has {}; see scripts/unpack-deps", header, symbol));
    return !root_.empty();
  }
  [[nodiscard]] bool find_directx() {
    return find(unpacked_directx_headers(), "directx/d3d12.h", "TYPE_INCREMENTING_CONSTANT");
  }

  std::string root_;
};

INSTANTIATE_TEST_SUITE_P(Copies, VendorHeaders, testing::Bool(),
                         [](const auto& each) { return each.param ? "Recent" : "System"; });

/// Asserts, of each generated built-in struct, that the API's has the same members and size.
std::string member_assertions(std::string_view ArgumentTypeInfo::*their_struct,
                              std::string_view MemberInfo::*their_member, int expected_structs) {
  std::string text = "#include \"common.hpp\"\n#include \"tokens.hpp\"\n";
  int structs = 0;
  for (const ArgumentTypeInfo& type : argument_types()) {
    if ((type.*their_struct).empty()) continue;
    ++structs;
    text += fmt::format("static_assert(sizeof({}) == sizeof(cmdsig::{}));\n", type.*their_struct,
                        type.struct_name);
    for (const MemberInfo& member : type.members) {
      text += fmt::format("CMDSIG_ASSERT_FIELD({}, {}, cmdsig::{}, {});\n", type.*their_struct,
                          member.*their_member, type.struct_name, member.name);
    }
    text += fmt::format(
        "void both_ways{}(cmdsig::{}& ours, {}& theirs) {{ ours = theirs; theirs = ours; }}\n",
        structs, type.struct_name, type.*their_struct);
  }
  EXPECT_EQ(structs, expected_structs);
  return text;
}

std::string equal(std::string_view theirs, std::uint64_t ours) {
  return fmt::format("static_assert(({}) == {});\n", theirs, ours);
}

std::string d3d12_limits() {
  return equal("D3D12_MAX_ROOT_COST", limit::kRootCostWords) +
         equal("D3D12_CONSTANT_BUFFER_DATA_PLACEMENT_ALIGNMENT", limit::kCbvAlignment) +
         equal("D3D12_UAV_COUNTER_PLACEMENT_ALIGNMENT", limit::kCounterAlignment) +
         equal("D3D12_REQ_MULTI_ELEMENT_STRUCTURE_SIZE_IN_BYTES", limit::kStructuredStride) +
         equal("D3D12_IA_VERTEX_INPUT_STRUCTURE_ELEMENT_COUNT", limit::kInputElements) +
         equal("D3D12_IA_VERTEX_INPUT_RESOURCE_SLOT_COUNT", kVertexSlots) +
         equal("D3D12_CS_DISPATCH_MAX_THREAD_GROUPS_PER_DIMENSION", limit::kGroups) +
         equal("D3D12_RAYTRACING_SHADER_TABLE_BYTE_ALIGNMENT", limit::kRayTableAlignment) +
         equal("D3D12_RAYTRACING_SHADER_RECORD_BYTE_ALIGNMENT", limit::kRayStrideAlignment) +
         equal("D3D12_RAYTRACING_MAX_SHADER_RECORD_STRIDE", limit::kRayStride) +
         equal("D3D12_RAYTRACING_MAX_RAY_GENERATION_SHADER_THREADS", limit::kRays) +
         equal("DXGI_FORMAT_R16_UINT", kIndexFormat16) +
         equal("DXGI_FORMAT_R32_UINT", kIndexFormat32);
}

TEST_P(VendorHeaders, D3d12HasOurMembersAndNumbers) {
  if (!find_directx()) return;
  std::string text =
      member_assertions(&ArgumentTypeInfo::d3d12_struct, &MemberInfo::d3d12, 7) + d3d12_limits();
  std::string newer;
  for (const ArgumentTypeInfo& type : argument_types()) {
    if (is_vulkan_only(type.type)) continue;
    (type.type == ArgumentType::kIncrementingConstant ? newer : text) += equal(
        "D3D12_INDIRECT_ARGUMENT_TYPE_" + upper(type.name), static_cast<std::uint64_t>(type.type));
  }
  for (const VertexFormat& format : vertex_formats()) {
    text += equal(fmt::format("DXGI_FORMAT_{}", format.name), format.dxgi);
  }
  for (const TopologyInfo& each : topologies()) {
    (each.topology == Topology::kTriangleFan ? newer : text) +=
        equal("D3D_PRIMITIVE_TOPOLOGY_" + each.d3d_name, static_cast<std::uint64_t>(each.topology));
  }
  const Generated folder;
  folder.write("compare.cpp", is_recent() ? text + newer : text);
  EXPECT_THAT(
      folder.run(Words{"g++", "-std=c++17", "-fsyntax-only", "compare.cpp"} + directx_flags(root_)),
      SucceedsSilently());
}

TEST_P(VendorHeaders, VulkanHasOurMembersAndNumbers) {
  if (!find(unpacked_vulkan_headers(), "vulkan/vulkan_core.h", "VK_EXT_device_generated_commands"))
    return;
  // Older headers have the two bind commands only under NVIDIA's names, and no count token.
  std::string text = R"(#include <vulkan/vulkan_core.h>
    #ifndef VK_EXT_device_generated_commands
    using VkBindVertexBufferIndirectCommandEXT = VkBindVertexBufferIndirectCommandNV;
    using VkBindIndexBufferIndirectCommandEXT = VkBindIndexBufferIndirectCommandNV;
    struct VkDrawIndirectCountIndirectCommandEXT { uint64_t bufferAddress; uint32_t stride, commandCount; };
    #endif
    )" + member_assertions(&ArgumentTypeInfo::vulkan_struct, &MemberInfo::vulkan, 12);
  for (const auto formats : {vertex_formats(), vulkan_only_vertex_formats()}) {
    for (const VertexFormat& format : formats)
      text += equal(fmt::format("VK_FORMAT_{}", format.vulkan_name), format.vulkan);
  }
  text += equal("VK_INDEX_TYPE_UINT8_EXT", kVulkanIndex8) +
          equal("VK_INDEX_TYPE_UINT16", kVulkanIndex16) +
          equal("VK_INDEX_TYPE_UINT32", kVulkanIndex32);
  for (const TopologyInfo& each : topologies()) {
    text += equal("VK_PRIMITIVE_TOPOLOGY_" + each.vulkan_name, each.vulkan);
  }
  const Generated folder;
  folder.write("compare.cpp", text);
  // GCC breaks its own #include_next if it is given the system's folder again.
  const Words folders = root_ == kSystemHeaders ? Words() : Words{"-isystem", root_};
  EXPECT_THAT(folder.run(Words{"g++", "-std=c++17", "-fsyntax-only", "compare.cpp"} + folders),
              SucceedsSilently());
}

TEST_P(VendorHeaders, TheD3d12GlueFillsMicrosoftsDescriptors) {
  if (!find_directx()) return;
  const Generated folder;
  ASSERT_THAT(folder.run(Words{"clang++", "-std=c++17", "-I.", fixture("programs/d3d12_glue.cpp"),
                               "-lDirectX-Guids", is_recent() ? "-DNEW_D3D12" : "-UNEW_D3D12"} +
                         directx_flags(root_)),
              SucceedsSilently());
  EXPECT_EQ(folder.run({folder.path("a.out")}).status, 0) << "is the line of the failed check";
}

TEST_P(VendorHeaders, TheGlueOfCallsAndTokensHoldsWhatTheApisTake) {
  if (!find_directx()) return;
  const Generated folder;
  ASSERT_THAT(folder.run(Words{"clang++", "-std=c++17", "-I.", "-isystem",
                               is_recent() ? unpacked_vulkan_headers() : ".",
                               fixture("programs/calls.cpp")} +
                         directx_flags(root_)),
              SucceedsSilently());
  EXPECT_EQ(folder.run({folder.path("a.out")}).status, 0) << "is the line of the failed check";
}

TEST(ApiNames, EachThatGetsAWarningBreaksTheHeaderAndOthersGetNone) {
  const std::vector<std::string> names = compiler::listed_api_names();
  std::string text = "#include <windows.h>\n#include <d3d12.h>\n#include <vulkan/vulkan_core.h>\n";
  for (const std::string& name : names)
    text += fmt::format(
        "#line 1 \"{0}\"\nstruct {0} {{ int a; }}; static_assert(sizeof({0}) == 4);\n", name);
  const Workspace folder;
  std::filesystem::create_directory_symlink(kSystemHeaders + "/vulkan", folder.path("vulkan"));
  std::filesystem::create_directory_symlink(kSystemHeaders + "/vk_video", folder.path("vk_video"));
  const std::string errors = folder
                                 .run({"x86_64-w64-mingw32-g++-posix", "-I.", "-fsyntax-only",
                                       "-ftrack-macro-expansion=0", "-x", "c++", "-"},
                                      text)
                                 .err;
  for (const std::string& name : names)
    EXPECT_NE(('\n' + errors).find('\n' + name + ":1:"), std::string::npos) << name;
  EXPECT_EQ(folder
                .cmdsig({"check", "-", "--strict"},
                        "struct VkMesh { u32 RECT; } struct D3D12_Mesh { u32 a; }")
                .status,
            0);
  EXPECT_EQ(
      folder.cmdsig({"check", "-", "--strict"}, "namespace a; struct VkBuffer { u32 a; }").status,
      0);
}

TEST(Vkd3d, ExecutesADispatchThroughTheD3d12Glue) {
  const Generated folder;
  folder.generate(fixture("schemas/padded.cmdsig"));
  ASSERT_THAT(
      folder.run({"g++", "-std=c++17", "-I.", "-I", source_path(""), "-isystem",
                  "/usr/include/vkd3d", fixture("programs/vkd3d_dispatch.cpp"), "-lvkd3d-utils"}),
      SucceedsSilently());
  const Outcome outcome = folder.run({folder.path("a.out")});
  EXPECT_EQ(outcome.out, "42 groups\n") << outcome;
}

}  // namespace
}  // namespace cmdsig::test
