// The generated WGSL's functions and atomics, run by wgpu.
#include <cstring>

#include <fmt/format.h>

#include <cmdsig/text/strings.hpp>

#include "tests/generated/generated.hpp"
#include "tests/support/contents.hpp"
#include "tests/support/languages.hpp"
#include "tests/support/random_records.hpp"
#include "tests/support/schema.hpp"

namespace cmdsig::test {
namespace {

using Numbers = std::vector<std::uint32_t>;

class Wgsl : public testing::Test {
 protected:
  /// Runs `main` after the schema's code, with buffers by their bindings. Returns the last buffer.
  Numbers run(const Schema& schema, const std::string& main, std::uint32_t groups,
              const std::map<int, Numbers>& buffers) {
    std::vector<std::string> files;
    for (const auto& [binding, words] : buffers) {
      folder_.write(std::to_string(binding), bytes_from(words));
      files.push_back(fmt::format("{0}={0}", binding));
    }
    const Outcome outcome = folder_.run_wgsl(
        generated(Language::kWgsl, *schema.compilation.layout) + main, groups, files);
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
    Numbers last = buffers.rbegin()->second;
    std::memcpy(last.data(), folder_.read(std::to_string(buffers.rbegin()->first)).data(),
                last.size() * kWordSize);
    return last;
  }

  LanguageFolder folder_;
};

TEST_F(Wgsl, FindsTheBrokenRulesThatTheHostFinds) {
  std::mt19937 random(4);
  for (const char* text : {kRuleSchema, R"(target vulkan;
      signature Typed { index_buffer_view (index_type = vulkan); draw_indexed; }
      struct Shared { f32 floats[3]; u32 n; dispatch_mesh tasks (over = floats); draw lods[2]; })"}) {
    const Schema schema(text);
    for (const Table& table : compiler::tables(*schema.compilation.layout)) {
      const Numbers words =
          edgy_words(std::size_t{kRandomRecords} * table.stride / kWordSize, random);
      const std::string main =
          fmt::format(R"(
        @group(0) @binding(0) var<storage> records: array<{}>;
        @group(0) @binding(1) var<storage, read_write> masks: array<u32>;
        @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3<u32>) {{
          masks[id.x] = {}_broken_rules(records[id.x]);
        }})",
                      table.name.substr(0, table.name.find('.')), identifier_from(table.name));
      const Numbers masks =
          run(schema, main, kRandomRecords / 64, {{0, words}, {1, Numbers(kRandomRecords)}});
      const Numbers expected = host_masks(table, words);
      const auto [ours, hosts] = std::ranges::mismatch(masks, expected);
      EXPECT_TRUE(ours == masks.end()) << table.name << ": " << *ours << ", not " << *hosts;
    }
  }
}

TEST_F(Wgsl, AppendsWhatFitsAndCountsTheRest) {
  const Schema schema("signature First { draw; } signature S (stride = 16) { dispatch; }");
  const Numbers list = run(schema, R"(
    @compute @workgroup_size(64) fn main(@builtin(local_invocation_index) i: u32) {
      S_append(S(CmdsigDispatch(i + 1u, 2u, 3u), 0u));
    })",
                           1, {{101, Numbers(1 + 4 * 10 + 3, 0)}});
  EXPECT_EQ(list.front(), 64);
  std::set<std::uint32_t> stored;
  for (std::size_t at = 1; at < 41; at += 4) {
    EXPECT_TRUE(list[at] != 0 && stored.insert(list[at]).second && list[at + 2] == 3) << at;
  }
  EXPECT_EQ(Numbers(list.end() - 3, list.end()), Numbers(3));
}

TEST_F(Wgsl, MakesAtomicWhatIsMarkedAndNoOtherLanguageNotices) {
  const auto with = [](const char* mark, const char* names) {
    return Schema(fmt::format(R"(
      struct Tally {{ i32 sums[2] ({0}); }}
      signature Object {{ draw_indexed ({0}); }}
      struct S {{ Tally tally; Object one; dispatch groups[2] ({1}); draw d (flat = true, {0}); }})",
                              mark, names));
  };
  const Schema marked = with("atomic = true", "atomic = \"x, z\"");
  const Numbers words = run(marked, R"(
    @group(0) @binding(0) var<storage> before: S_plain;
    @group(0) @binding(1) var<storage, read_write> s: S;
    @compute @workgroup_size(64) fn main() {
      atomicAdd(&s.tally.sums[1], before.tally.sums[1]);
      atomicAdd(&s.one.draw.instance_count, 2u);
      atomicAdd(&s.groups[1].x, 3u);
      s.groups[1].y = 7u;
      atomicAdd(&s.groups[1].z, 4u);
      atomicAdd(&s.instance_count, 5u);
    })",
                            1, {{0, Numbers(17, 1)}, {1, Numbers(17)}});
  EXPECT_EQ(words, Numbers({0, 64, 0, 128, 0, 0, 0, 0, 0, 0, 192, 7, 256, 0, 320, 0, 0}));

  const Schema unmarked = with("atomic = false", "atomic = false");
  for (const compiler::Output& output : compiler::outputs()) {
    EXPECT_EQ(output.emit(*marked.compilation.layout) == output.emit(*unmarked.compilation.layout),
              output.name != "wgsl")
        << output.name;
  }
}

TEST_F(Wgsl, NamesEachVertexFormatAsWgpuDoes) {
  for (const VertexFormat& format : vertex_formats()) {
    const Schema schema(
        fmt::format("input_layout V {{ A {}; }} signature S {{ draw; }}", format.name));
    const std::string code = generated(Language::kWgsl, *schema.compilation.layout);
    // wgpu's Python binding fails on these two, though the specification has them.
    const bool is_unbound = format.name == "B8G8R8A8_UNORM" || format.name == "R10G10B10A2_UNORM";
    if (is_unbound || code.find("WebGPU lacks") != std::string::npos) continue;
    folder_.write(fmt::format("formats/{}", format.name), code);
  }
  const Outcome outcome = folder_.run({"python3", "-c", R"(
import pathlib, re, wgpu
device = wgpu.gpu.request_adapter_sync().request_device_sync()
for file in pathlib.Path("formats").iterdir():
    code = file.read_text() + "@vertex fn main(v: V) -> @builtin(position) vec4<f32> { _ = v.a; return vec4(); }"
    name = re.search(r"// (\S+) at byte", code)[1]
    attribute = {"format": name, "offset": 0, "shader_location": 0}
    device.create_render_pipeline(layout="auto", depth_stencil={"format": "depth32float"}, vertex={
        "module": device.create_shader_module(code=code), "buffers": [{"array_stride": 16, "attributes": [attribute]}]})
    print(name)
)"});
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 39) << outcome;
}

}  // namespace
}  // namespace cmdsig::test
