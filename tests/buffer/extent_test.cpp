// The rules about a buffer as a whole, which follow ExecuteIndirect's parameters.
#include <gmock/gmock.h>

#include "tests/buffer/records.hpp"

namespace cmdsig::test {
namespace {

/// A call on `size` bytes of draws at stride 24. Every word is 3, the stored count too.
struct CallCase {
  std::size_t size;
  buffer::Call call;
  std::uint64_t records;
  std::string_view rule = {};
  std::string_view message = {};
};

constexpr std::uint64_t kHuge = 0xFFFFFFFFFFFFFFFC;

// clang-format off
const std::vector<CallCase> kCalls = {
  {0, {}, 0},
  {48, {.max_count = 0}, 0},
  {52, {.offset = 4}, 2},
  {50, {.offset = 2}, 0, "buffer-offset", "the argument offset 2 is not a multiple of 4"},
  {96, {.count_offset = 90}, 0, "buffer-offset", "the count offset 90 is not a multiple of 4"},
  {48, {.offset = 48}, 0},
  {48, {.offset = 52}, 0, "buffer-size", "the argument offset 52 is past the buffer's 48 bytes"},
  {48, {.offset = kHuge}, 0, "buffer-size",
   "the argument offset 18446744073709551612 is past the buffer's 48 bytes"},
  {48, {.max_count = 2}, 2},
  {51, {.max_count = 2}, 2},
  {47, {.max_count = 2}, 2, "buffer-tail", "the last record has 23 of its 24 bytes"},
  {40, {}, 2, "buffer-tail", "the last record has 16 of its 24 bytes"},
  {39, {.max_count = 2}, 1, "buffer-size",
   "2 records of stride 24 need 48 bytes, but there are 39, which hold 1"},
  {39, {}, 1, "buffer-size", "15 bytes are left over after 1 whole record of stride 24"},
  {49, {}, 2, "buffer-size", "1 byte is left over after 2 whole records of stride 24"},
  {48, {.max_count = 0xFFFFFFFF}, 2, "buffer-size",
   "4294967295 records of stride 24 need 103079215080 bytes, but there are 48, which hold 2"},
  {76, {.count_offset = 72}, 3},
  {75, {.count_offset = 72}, 0, "buffer-size",
   "the count at offset 72 does not fit its buffer's 75 bytes"},
  {76, {.count_offset = kHuge}, 0, "buffer-size",
   "the count at offset 18446744073709551612 does not fit its buffer's 76 bytes"},
  {76, {.max_count = 4, .count_offset = 72}, 3, "buffer-size",
   "4 records of stride 24 need 96 bytes, but there are 76, which hold 3"},
  {76, {.offset = 4, .max_count = 3, .count_offset = 0}, 3},
  {76, {.max_count = 2, .count_offset = 72}, 2, "count-clamped",
   "the stored count is 3, above the maximum of 2, so 1 would be dropped"},
  {52, {.count_offset = 48}, 2, "count-clamped",
   "the stored count is 3, above the maximum of 2, so 1 would be dropped"},
  {4100, {.count_offset = 4096, .uav_counter = true}, 3},
  {4100, {.count_offset = 2048, .uav_counter = true}, 3, "counter-alignment",
   "an append counter at offset 2048 is not at a multiple of 4096"},
};
// clang-format on

TEST(BufferRules, HoldOnBothSidesOfTheirBoundaries) {
  const Schema schema("signature S (stride = 24) { draw d; }");
  const Words words(2048, 3);
  for (const CallCase& each : kCalls) {
    SCOPED_TRACE(&each - kCalls.data());
    const buffer::Report report =
        validate(schema.table, bytes_of(words).first(each.size), {.call = each.call});
    EXPECT_EQ(report.records, each.records);
    ASSERT_EQ(report.findings.size(), each.rule.empty() ? 0U : 1U);
    for (const buffer::Finding& finding : report.findings) {
      EXPECT_EQ(info(finding.rule).name, each.rule);
      EXPECT_EQ(finding.message, each.message);
      EXPECT_FALSE(finding.record);
      EXPECT_EQ(report.warnings, each.rule == "buffer-tail" || each.rule == "count-clamped");
    }
  }
}

TEST(BufferRules, AllHaveACase) {
  for (const RuleInfo& rule : rules()) {
    if (rule.group != RuleGroup::kBuffer) continue;
    EXPECT_THAT(kCalls, testing::Contains(testing::Field(&CallCase::rule, rule.name)));
  }
}

TEST(BufferRules, RecordsPastTheCountAreNotRead) {
  const Schema schema("signature S { dispatch d; }");
  const Words words = {1, 1, 1, 0xDEADBEEF, 0xDEADBEEF, 0xDEADBEEF};
  const WordSource counts({2, 1});
  buffer::Options options{.call = {.count_offset = 4, .count_buffer = &counts}};
  EXPECT_EQ(validate(schema.table, bytes_of(words), options).errors, 0U);
  options.call.count_offset = 0;
  EXPECT_EQ(validate(schema.table, bytes_of(words), options).errors, 1U);
}

TEST(BufferRules, ATailThatIsCutOffIsNotJudged) {
  const Schema schema("signature S { dispatch d; tail { u32 n (min = 1); } }");
  const Words words = {1, 1, 1, 5, 1, 1, 1};
  EXPECT_THAT(rules_in(validate(schema.table, bytes_of(words))),
              testing::ElementsAre("buffer-tail"));
}

TEST(Listing, CountsAllAndListsTheFirstOfEachRule) {
  const Schema schema("signature S { cbv c (root_parameter = 0); dispatch d; }");
  const Words words(std::size_t{5} * 1000, 70001);
  const buffer::Report report = validate(schema.table, bytes_of(words));
  EXPECT_EQ(report.errors, 2000U);
  ASSERT_EQ(report.findings.size(), 40U);
  EXPECT_EQ(report.findings.back().record, 19U);
  EXPECT_EQ(validate(schema.table, bytes_of(words), {.max_findings = 0}).findings.size(), 2000U);
}

TEST(Progress, RisesTowardsTheTotal) {
  const Words words(std::size_t{3} * 100'000);
  std::vector<std::uint64_t> seen;
  const auto note = [&](std::uint64_t done, std::uint64_t total) {
    EXPECT_EQ(total, 100'000U);
    seen.push_back(done);
  };
  const Schema schema("signature S { dispatch d; }");
  EXPECT_EQ(validate(schema.table, bytes_of(words), {.progress = note}).records, 100'000U);
  ASSERT_GT(seen.size(), 2U);
  EXPECT_TRUE(std::is_sorted(seen.begin(), seen.end()));
  EXPECT_LE(seen.back(), 100'000U);
}

}  // namespace
}  // namespace cmdsig::test
