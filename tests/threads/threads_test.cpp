// All that the validator's threads share: the plan, the lazy index summaries, the queue of chunks
// and its stop flag. scripts/sanitize runs these under ThreadSanitizer.
#include <future>
#include <set>
#include <thread>

#include <gtest/gtest.h>

#include <cmdsig/buffer.hpp>

#include "mesh.hpp"
#include "mesh.table.hpp"

namespace cmdsig::test {
namespace {

constexpr std::uint32_t kRecords = 30'000;
constexpr unsigned kThreads = 4;
constexpr const Table& kTable = demo::DrawMeshTable::kTable;

/// Fails past `end`.
class FailingSource final : public buffer::Source {
 public:
  FailingSource(std::span<const std::byte> bytes, std::uint64_t end) : bytes_(bytes), end_(end) {}

  [[nodiscard]] std::uint64_t size() const override { return bytes_.size(); }
  [[nodiscard]] std::span<const std::byte> read(
      std::uint64_t offset, std::size_t size, std::vector<std::byte>& /*scratch*/) const override {
    if (offset > end_) throw std::runtime_error("unreadable");
    return bytes_.subspan(offset, size);
  }

 private:
  std::span<const std::byte> bytes_;
  std::uint64_t end_;
};

class Threads : public testing::Test {
 protected:
  /// Every tenth record reaches the one index that is past the vertices, through each of 8 buffers.
  Threads() : indices_(3000) {
    indices_.back() = 100;
    const auto contents =
        std::make_shared<buffer::MemorySource>(std::as_bytes(std::span(indices_)));
    known_.resources.push_back({"heap", 0x10000, 0x10000});
    for (std::uint64_t i = 0; i < 8; ++i)
      known_.resources.push_back({"indices", (i + 2) << 16U, 6000, contents});
    for (std::uint32_t i = 0; i < kRecords; ++i) {
      demo::DrawMesh& record = records_.emplace_back();
      record.camera = record.bones = 0x10000;
      record.vertices = {0x11000, 2000, 20};
      record.indices = {std::uint64_t{i / 10 % 8 + 2} << 16U, 6000, kIndex16};
      record.draw = {i % 10 == 0 ? 3000U : 2997U, 1, 0, 0, 0};
    }
  }

  [[nodiscard]] std::span<const std::byte> bytes() const {
    return std::as_bytes(std::span(records_));
  }

  std::vector<std::uint16_t> indices_;
  std::vector<demo::DrawMesh> records_;
  buffer::Resources known_;
};

TEST_F(Threads, ShareIndexSummariesAndReportProgressOnTheCallersThread) {
  std::set<std::thread::id> reporters = {std::this_thread::get_id()};
  const auto progress = [&](std::uint64_t, std::uint64_t) {
    reporters.insert(std::this_thread::get_id());
  };
  const buffer::Report report = buffer::validate(
      kTable, bytes(), {.resources = &known_, .threads = kThreads, .progress = progress});
  EXPECT_EQ(report.errors, kRecords / 10);
  EXPECT_EQ(report.findings.back().record, 190U);
  EXPECT_EQ(reporters.size(), 1U);
}

TEST_F(Threads, ConfirmAHint) {
  for (demo::DrawMesh& record : records_) record.indices.format = 0;
  const buffer::Report report = buffer::validate(kTable, bytes(), {.threads = kThreads});
  ASSERT_EQ(report.hints.size(), 1U);
  EXPECT_EQ(report.hints[0].kind, "index-type");
}

TEST_F(Threads, AllStopWhenOneCannotRead) {
  const FailingSource source(bytes(), bytes().size() / 2);
  EXPECT_THROW(std::ignore = buffer::validate(kTable, source, {.threads = kThreads}),
               std::runtime_error);
}

TEST_F(Threads, MayShareAnInspector) {
  const buffer::MemorySource source(bytes());
  const buffer::Options options{.resources = &known_};
  const buffer::Inspector inspector(kTable, source, options);
  auto other = std::async(std::launch::async, [&] { return inspector.findings(5000, 5000); });
  EXPECT_EQ(inspector.findings(0, 5000).size(), 500U);
  EXPECT_EQ(other.get().front().record, 5000U);
}

}  // namespace
}  // namespace cmdsig::test
