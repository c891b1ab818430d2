// Saving frames from an engine, and what a call of one is checked against.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmdsig/formats/frames.hpp>
#include <cmdsig/table/description.hpp>

#include "tests/support/memory_buffers.hpp"
#include "tests/support/schema.hpp"
#include "tests/support/workspace.hpp"

namespace cmdsig::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

buffer::Excerpt excerpt_of(const std::vector<std::uint32_t>& words, std::uint64_t start = 0) {
  return buffer::copy_excerpt(words.data(), words.size() * kWordSize, start);
}

class Frames : public testing::Test {
 protected:
  [[nodiscard]] buffer::Frame one_dispatch(std::uint32_t x) const {
    return {
        .calls = {{.label = "blur", .table = dispatch_.table, .records = excerpt_of({x, 1, 1})}}};
  }
  [[nodiscard]] std::string saved_records() const {
    return here_.cmdsig({"dump", "frame", "--call", "0", "--format", "csv"}).out;
  }
  [[nodiscard]] std::ptrdiff_t files() const {
    return std::distance(std::filesystem::directory_iterator(folder_), {});
  }

  const Schema dispatch_{"signature Blur { dispatch tiles; }"};
  const Workspace here_;
  const std::string folder_ = here_.path("frame");
};

TEST_F(Frames, ReplaceAnEarlierOneAndLeaveOtherFilesAlone) {
  formats::save_frame(one_dispatch(7), folder_);
  here_.write("frame/notes.txt", "mine");
  formats::save_frame(one_dispatch(8), folder_);
  EXPECT_THAT(saved_records(), HasSubstr("8,1,1"));
  EXPECT_EQ(here_.read("frame/notes.txt"), "mine");
  EXPECT_EQ(files(), 3);
}

TEST_F(Frames, KeepTheEarlierOneWholeIfSavingFails) {
  class Unreadable final : public buffer::Source {
    [[nodiscard]] std::uint64_t size() const override { return 12; }
    [[nodiscard]] std::span<const std::byte> read(
        std::uint64_t /*offset*/, std::size_t /*size*/,
        std::vector<std::byte>& /*scratch*/) const override {
      throw std::runtime_error("the device was lost");
    }
  };
  formats::save_frame(one_dispatch(7), folder_);
  buffer::Frame next = one_dispatch(8);
  next.calls.push_back({.table = dispatch_.table, .records = {std::make_shared<Unreadable>()}});
  EXPECT_THROW(formats::save_frame(next, folder_), std::runtime_error);
  next.calls.back() = {.table = {}, .records = excerpt_of({1, 1, 1})};
  EXPECT_THROW(formats::save_frame(next, folder_), std::invalid_argument);
  EXPECT_THAT(saved_records(), HasSubstr("7,1,1"));
  EXPECT_EQ(files(), 2);
  EXPECT_THROW(formats::save_frame(one_dispatch(1), folder_ + "/frame.json/inner"),
               std::system_error);
}

TEST_F(Frames, ShortenALongLabelBetweenCharacters) {
  for (const char* start : {"", "a", "ab"}) {
    buffer::Frame frame = one_dispatch(1);
    frame.calls.front().label = start;
    for (int i = 0; i < 2000; ++i) frame.calls.front().label += "網";
    formats::save_frame(frame, folder_);
    EXPECT_THAT(here_.read("frame/frame.json"), HasSubstr("網網\""));
  }
}

TEST_F(Frames, KeepALabelAsText) {
  buffer::Frame frame = one_dispatch(70000);
  frame.calls.front().label = "<a> \"b\"\n\x1b[31m \xFF é" + std::string(5000, '\xFF');
  formats::save_frame(frame, folder_);
  const Outcome text = here_.cmdsig({"validate", "frame"});
  EXPECT_THAT(text.err,
              testing::AllOf(HasSubstr("[dispatch-limit]"), HasSubstr(" é"),
                             testing::Not(HasSubstr("\x1b")), testing::Not(HasSubstr("\"\n"))));
  here_.write("report.xml", here_.cmdsig({"validate", "frame", "--format", "junit"}).out);
  EXPECT_EQ(here_.run({"xmllint", "--noout", "report.xml"}).status, 0);
}

TEST_F(Frames, HoldAtMostTheLimitOfCalls) {
  std::string json =
      R"({"api": "vulkan", "tables": [{"signature": [{"type": "draw"}]}], "calls": [)";
  for (std::size_t i = 0; i <= formats::kMaxFrameCalls; ++i)
    json += R"({"table": 0, "max_count": 0, "records": {"file": "a", "size": 0}},)";
  MemoryBuffers files;
  files.files["a"] = "";
  const auto read = formats::read_frame({"frame.json", "", json + "]}"}, files);
  ASSERT_FALSE(read.value);
  EXPECT_EQ(read.diagnostics.at(0).rule, Rule::kLimit);
}

std::vector<std::string> findings_of(const buffer::FrameCall& call, Target api,
                                     std::span<const Table> named = {}) {
  std::vector<std::string> found;
  for (const buffer::Finding& each :
       buffer::PreparedCall({api}, {}, call, {}, named).validate().findings)
    found.push_back(fmt::format("{} {} {}", info(each.rule).name, each.field, each.offset));
  return found;
}

TEST(FrameCalls, TakeTheNamesOfTheStructThatTheyPointInto) {
  const Schema schema("struct Mesh { u32 id (max = 9); draw near; draw far; }");
  const OwnedTable plain = table_of({{{ArgumentType::kDraw}}, 36});
  const buffer::FrameCall far{.table = plain.view(),
                              .records = excerpt_of({10, 3, 1, 0, 0, 3, 1, ~0U, 0}, 72),
                              .offset = 92};
  EXPECT_THAT(findings_of(far, Target::kVulkan),
              ElementsAre("range-overflow draw.first_vertex 100"));
  EXPECT_THAT(findings_of(far, Target::kVulkan, compiler::tables(*schema.compilation.layout)),
              ElementsAre("value-range id 72", "range-overflow far.first_vertex 100"));
}

TEST(FrameCalls, LoseNoCheckToASchema) {
  const Schema views("signature S { index_buffer_view i; draw_indexed d; }");
  const OwnedTable plain = table_of({{{ArgumentType::kDrawIndexed}}, 36});
  auto bindings = std::make_shared<buffer::Bindings>();
  bindings->index_buffer = {0, 12, kIndexFormat16};
  EXPECT_THAT(findings_of({.table = plain.view(),
                           .records = excerpt_of({256, 0, 600, 57, 9, 1, 0, 0, 0}),
                           .offset = 16,
                           .bindings = bindings},
                          Target::kVulkan, {&views.table, 1}),
              ElementsAre("index-range draw.index_count 16"));

  const Schema set("target vulkan; signature S { execution_set material; dispatch d; }");
  const OwnedTable generated =
      table_of({{{.type = ArgumentType::kExecutionSet, .set_size = 2}, {ArgumentType::kDispatch}}});
  EXPECT_THAT(findings_of({.table = generated.view(), .records = excerpt_of({2, 1, 1, 1})},
                          Target::kVulkan, {&set.table, 1}),
              ElementsAre("value-range material 0"));
}

TEST(FrameCalls, AreNotHeldToWhatOnlyD3d12Asks) {
  const OwnedTable table =
      table_of({{{ArgumentType::kDraw}}, 32, {}, {{.format = find_vulkan_format(37)}}});
  auto bindings = std::make_shared<buffer::Bindings>();
  bindings->vertex_buffers[0] = {0, 100, 3};
  const buffer::FrameCall call{
      .table = table.view(), .records = excerpt_of({3, 1, 0, 0}), .bindings = bindings};
  EXPECT_THAT(findings_of(call, Target::kVulkan), IsEmpty());
  EXPECT_THAT(findings_of(call, Target::kD3d12),
              ElementsAre("buffer-tail  0", "vertex-alignment  0", "vertex-stride-short  0"));
}

TEST(FrameCalls, KeepTheEndOfAnAttributeThatNoTableCanHold) {
  // VK_FORMAT_R8G8B8A8_UNORM at an odd offset, and VK_FORMAT_R64_SFLOAT.
  const OwnedTable table =
      table_of({.arguments = {{ArgumentType::kDraw}},
                .input = {{0, find_vulkan_format(37), 0, 1}, {1, find_vulkan_format(112), 1, 8}}});
  EXPECT_EQ(slot_use(table.input, 0).extent, 5U);
  EXPECT_EQ(slot_use(table.input, 1).extent, 9U);
}

}  // namespace
}  // namespace cmdsig::test
