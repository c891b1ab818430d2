// The validator against the plain reference, on seeded random records.
#include "tests/buffer/reference.hpp"

#include <map>
#include <random>
#include <set>

#include <gtest/gtest.h>

#include <cmdsig/buffer/record.hpp>

#include "tests/buffer/records.hpp"

namespace cmdsig::test {
namespace {

const std::string kStreams = R"(
  input_layout Streams {
    POSITION R32G32B32_FLOAT; TEXCOORD R16G16_FLOAT;
    WEIGHT R16_FLOAT (slot = 1);
    COLOR R8G8B8A8_UNORM (slot = 2, instance_step = 3);
    TINT R8_UNORM (slot = 3, instance_step = 0);
    WORLD R32G32_FLOAT (slot = 4, instance_step = 1);
  }
  target vulkan;
  signature S )";

const std::vector<std::string> kRandomSignatures = {
    R"((input = Streams, topology = triangle_list, stride = 128) {
      constant c (root_parameter = 0) { u32 a (min = 1, max = 48); i32 b (min = -2); f32 f (max = 1); }
      cbv camera (root_parameter = 1, size = 256); vertex_buffer_view v0;
      vertex_buffer_view v2 (slot = 2); index_buffer_view i; draw_indexed d;
      tail { u32 lod (max = 3); address extra; } })",
    "(input = Streams, topology = triangle_strip) { draw_indexed d; }",
    R"((input = Streams, topology = line_list) { vertex_buffer_view v1 (slot = 1);
      vertex_buffer_view v3 (slot = 3); vertex_buffer_view v4 (slot = 4); draw d; })",
    R"({ constant c (root_parameter = 0); srv s (root_parameter = 1, element_stride = 48);
      uav u (root_parameter = 2, element_stride = 8); uav raw (root_parameter = 3); dispatch d; })",
    "{ dispatch_mesh d; }",
    "{ index_buffer_view i (offset = 8); draw_indexed_count d; }",
    R"((input = Streams, topology = triangle_strip) {
      index_buffer_view i (index_type = vulkan); draw_indexed d; })",
    "{ constant c (root_parameter = 0); dispatch_rays r; }",
};

constexpr std::uint64_t kHeap = 0x7F3A00010000;

/// Mostly values near a boundary, since uniform ones would break every rule at once.
std::uint64_t edgy_value(const Field& field, std::mt19937_64& random) {
  const auto one_of = [&](std::initializer_list<std::uint64_t> values) {
    return values.begin()[random() % values.size()];
  };
  if (random() % 40 == 0) return random();
  if (field.type == FieldType::kAddress) {
    return random() % 12 == 0
               ? 0
               : kHeap + one_of({0, 0, 0, 0, 1, 2, 4, 48, 64, 256, 3840, 4096, 8192});
  }
  if (field.path.ends_with("format")) return one_of({42, 42, 42, 57, 57, 57, 0, 1, 1000265000});
  if (field.path.ends_with("size")) return one_of({0, 12, 16, 256, 257, 1024, 4096, 4097});
  if (field.path.ends_with("stride")) return one_of({0, 2, 12, 16, 16, 18, 32, 2048, 2052, 4128});
  if (random() % 5 != 0) return random() % one_of({2, 8, 64, 400});
  return one_of({2048, 32768, 65535, 65536, 0x3F800000, 0x3F800001, 0x7FC00000, 0x80000000,
                 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF});
}

std::vector<std::byte> edgy_records(const Table& table, std::size_t count,
                                    std::mt19937_64& random) {
  std::vector<std::byte> bytes(count * table.stride);
  for (std::size_t at = 0; at < bytes.size(); at += table.stride) {
    for (const Field& field : table.fields) {
      buffer::encode(std::span(bytes).subspan(at), field, edgy_value(field, random));
    }
  }
  return bytes;
}

buffer::Resources edgy_resources(std::mt19937_64& random) {
  Words indices(900);
  for (std::uint32_t& index : indices) {
    index = random() % 90 == 0 ? 0xFFFFFFFF : static_cast<std::uint32_t>(random() % 60);
  }
  buffer::Resources known = {{{"indices", kHeap, 4096, std::make_shared<WordSource>(indices)},
                              {"overlap", kHeap + 3840, 1024}},
                             {}};
  known.bindings.index_buffer = {kHeap, 2000, 57};
  known.bindings.vertex_buffers[0] = {kHeap, 1024, 16};
  known.bindings.vertex_buffers[4] = {kHeap, 512, 8};
  return known;
}

std::vector<std::vector<std::string>> by_record(const buffer::Report& report) {
  std::vector<std::vector<std::string>> found(report.records);
  for (const buffer::Finding& finding : report.findings) {
    if (!finding.record) continue;  // It is about an inherited view.
    found.at(*finding.record)
        .emplace_back(info(finding.rule).name)
        .append(finding.severity == Severity::kWarning ? "?" : "");
  }
  for (std::vector<std::string>& names : found) std::sort(names.begin(), names.end());
  return found;
}

TEST(Reference, AgreesOnEveryRecordAndMeetsEveryRule) {
  std::mt19937_64 random(1);
  std::set<Rule> met;
  for (const std::string& signature : kRandomSignatures) {
    const Schema schema(kStreams + signature);
    for (const buffer::Resources& known : {buffer::Resources{}, edgy_resources(random)}) {
      const std::vector<std::byte> bytes = edgy_records(schema.table, 1501, random);
      const buffer::Options options{
          .resources = &known, .target = Target::kBoth, .max_findings = 0, .hints = false};
      const buffer::Report report = validate(schema.table, bytes, options);
      const auto found = by_record(report);
      for (std::size_t i = 0; i < found.size(); ++i) {
        const auto record = std::span(bytes).subspan(i * schema.table.stride, schema.table.stride);
        ASSERT_EQ(found[i], broken_rules(schema.table, record, options))
            << "record " << i << " of " << signature;
      }
      for (const buffer::RuleCount& count : report.counts) met.insert(count.rule);
    }
  }
  for (const RuleInfo& rule : rules()) {
    const bool of_records =
        rule.group == RuleGroup::kAnyRecord || rule.group == RuleGroup::kLiveRecord;
    EXPECT_EQ(met.contains(rule.rule), of_records) << rule.name;
  }
}

TEST(Threads, GiveTheSameReportAndListTheFirstOfEachRule) {
  std::mt19937_64 random(2);
  const Schema schema(kStreams + kRandomSignatures.front());
  const buffer::Resources known = edgy_resources(random);
  // Sparse faults, so that the first twenty of a rule are spread over every thread's share.
  std::vector<std::byte> bytes(std::size_t{30'000} * schema.table.stride);
  for (std::size_t at = 0; at < bytes.size(); at += std::size_t{97} * schema.table.stride) {
    std::ranges::copy(edgy_records(schema.table, 1, random), &bytes[at]);
  }

  buffer::Report expected = validate(schema.table, bytes, {.resources = &known, .max_findings = 0});
  std::map<std::pair<Rule, Severity>, int> listed;
  std::erase_if(expected.findings, [&](const buffer::Finding& finding) {
    return ++listed[{finding.rule, finding.severity}] > 20;
  });
  for (const unsigned threads : {0U, 1U, 2U, 3U, 8U}) {
    const buffer::Report report =
        validate(schema.table, bytes, {.resources = &known, .threads = threads});
    EXPECT_EQ(report.findings, expected.findings) << threads;
    EXPECT_EQ(report.counts, expected.counts) << threads;
  }
}

}  // namespace
}  // namespace cmdsig::test
