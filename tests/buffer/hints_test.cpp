// Realistic frames, written with each mistake that a hint names, and with faults that none should.
#include <bit>
#include <cstring>
#include <functional>
#include <random>

#include <gmock/gmock.h>

#include "tests/buffer/records.hpp"

namespace cmdsig::test {
namespace {

/// A signature, and where a compiler puts each argument of a struct typed by hand, then its size.
struct Shape {
  std::string signature;
  Words cpp = {};
  std::vector<Words> std430 = {};
};

// clang-format off
const std::vector<Shape> kShapes = {
  {"{ draw d; }"},
  {"{ draw_indexed d; }"},
  {"{ dispatch d; }"},
  {"(topology = triangle_list) { constant c (root_parameter = 0); draw d; }", {}, {{0, 16, 32}}},
  {"{ constant c (root_parameter = 0); dispatch_mesh d; }", {}, {{0, 16, 32}}},
  {"{ cbv b (root_parameter = 0); draw d; }", {}, {{0, 16, 32}}},
  {"(stride = 32) { cbv b (root_parameter = 0); draw_indexed d; }"},
  {"{ constant c (root_parameter = 0); cbv b (root_parameter = 1); draw d; }", {0, 8, 16, 32}},
  {"(stride = 48) { constant c (root_parameter = 0); cbv b (root_parameter = 1); draw d; }",
   {0, 8, 16, 48}},
  {"{ constant c (root_parameter = 0); vertex_buffer_view v; draw d; }", {0, 8, 24, 40},
   {{0, 8, 32, 48}, {0, 16, 32, 48}}},
  {"{ cbv b (root_parameter = 0); index_buffer_view i; vertex_buffer_view v; draw_indexed d; }", {},
   {{0, 16, 32, 48, 80}}},
  {"(topology = triangle_list) { constant c (root_parameter = 0); cbv b (root_parameter = 1); "
   "vertex_buffer_view v; index_buffer_view i; draw_indexed d; }", {0, 8, 16, 32, 48, 72}},
  {"{ constant c (root_parameter = 0, count = 3); srv s (root_parameter = 1); "
   "uav u (root_parameter = 2); dispatch d; }", {0, 16, 24, 32, 48}},
  {"{ cbv b (root_parameter = 0); constant c (root_parameter = 1) { f32 tint[4]; } draw_indexed d; }",
   {}, {{0, 16, 32, 64}}},
  {"{ constant c (root_parameter = 0); index_buffer_view i; draw_indexed d; }", {0, 8, 24, 48}},
  {"{ constant c (root_parameter = 0); dispatch_rays d; }", {0, 8, 112}},
};
// clang-format on

enum class Culled : std::uint8_t { kNone, kZeroed, kNoInstances };
enum class Counted : std::uint8_t { kNot, kByMaximum, kInALargerBuffer };

struct Frame {
  std::uint32_t records;
  Culled culled;
  Counted counted;
};

std::vector<Frame> frames() {
  std::vector<Frame> all;
  for (const std::uint32_t records : {2U, 3U, 7U, 15U, 60U}) {
    for (const Counted counted : {Counted::kNot, Counted::kByMaximum, Counted::kInALargerBuffer}) {
      all.push_back({records, Culled::kNone, counted});
      if (records > 3) all.push_back({records, Culled::kZeroed, counted});
      if (records > 3) all.push_back({records, Culled::kNoInstances, counted});
    }
  }
  return all;
}

std::uint64_t realistic_value(const Field& field, std::uint32_t record, std::mt19937& random) {
  const auto named = [&](std::string_view end) { return field.path.ends_with(end); };
  if (field.type == FieldType::kAddress) return 0x7F3A00010000 + 256 * (random() % 5000);
  if (field.type == FieldType::kF32) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(random() % 99 + 1) / 100);
  }
  if (named("size")) return 60'000 + 96 * (random() % 1000);
  if (named("stride")) return 32;
  if (named("format")) return random() % 3 == 0 ? 42 : 57;
  if (named("instance_count")) return 1 + random() % 2 * (random() % 4);
  if (named("_count")) return 3 * (1 + random() % 900);
  if (named("first_index") || named("_vertex")) return record == 0 ? 0 : 3 * (random() % 3000);
  if (named("first_instance")) return 0;
  if (named(".z") || named("depth")) return 1;
  return field.path.starts_with("d.") ? 1 + random() % 200 : record;
}

/// Writes one frame of one shape, rightly unless it is told otherwise.
class FrameWriter {
 public:
  FrameWriter(const Table& table, Frame frame)
      : stride(table.stride), table_(table), frame_(frame) {
    for (const Field& field : table.fields) offsets.push_back(field.offset);
    std::mt19937 random(frame.records);
    for (std::uint32_t record = 0; record < frame.records; ++record) {
      for (const Field& field : table.fields) {
        const bool gate = field.path == "d.instance_count" || field.path == "d.y";
        values_.push_back(gate && culled(record) ? 0 : realistic_value(field, record, random));
      }
    }
  }

  void place_arguments(const Words& starts) {
    stride = starts.back();
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      const std::uint32_t argument = table_.fields[i].argument;
      offsets[i] += starts[argument] - table_.arguments[argument].offset;
    }
  }

  [[nodiscard]] std::uint32_t records() const { return frame_.records; }

  /// Empty if the signature has no such field.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view path) const {
    const auto found = std::ranges::find(table_.fields, path, &Field::path);
    if (found == table_.fields.end()) return std::nullopt;
    return found - table_.fields.begin();
  }

  [[nodiscard]] buffer::Report validate() const {
    const bool larger = frame_.counted == Counted::kInALargerBuffer;
    std::vector<std::byte> bytes(std::size_t{stride} * frame_.records * (larger ? 3 : 1));
    for (std::uint32_t record = 0; record < frame_.records; ++record) {
      if (culled(record) && frame_.culled == Culled::kZeroed) continue;
      for (std::size_t i = 0; i < offsets.size(); ++i) {
        const Field& field = table_.fields[i];
        std::uint64_t value = values_[record * offsets.size() + i];
        if (change) value = change(field, record, value);
        std::memcpy(&bytes[std::size_t{record} * stride + offsets[i]], &value, size_of(field.type));
      }
    }
    const WordSource count({frame_.records});
    buffer::Call call;
    if (frame_.counted == Counted::kByMaximum) call.max_count = frame_.records;
    if (larger) call = {.count_offset = 0, .count_buffer = &count};
    return buffer::validate(table_, bytes, {.call = call, .max_findings = 1});
  }

  std::uint32_t stride;
  Words offsets;
  std::function<std::uint64_t(const Field&, std::uint32_t record, std::uint64_t)> change;

 private:
  [[nodiscard]] bool culled(std::uint32_t record) const {
    return frame_.culled != Culled::kNone && (record % 5 == 1 || record % 5 == 3);
  }

  const Table& table_;
  Frame frame_;
  std::vector<std::uint64_t> values_;
};

/// Calls `visit` with a right writer for every frame of every shape.
void for_each_frame(const std::function<void(const Shape&, const Table&, FrameWriter)>& visit) {
  for (const Shape& shape : kShapes) {
    const Schema schema("signature S " + shape.signature);
    for (const Frame frame : frames()) {
      SCOPED_TRACE(testing::Message() << shape.signature << ": " << frame.records
                                      << " records, culled " << static_cast<int>(frame.culled)
                                      << ", counted " << static_cast<int>(frame.counted));
      visit(shape, schema.table, FrameWriter(schema.table, frame));
    }
  }
}

/// Some mistakes break no rule, and then there is nothing to explain. Returns 1 if this one did.
int expect_hint(const FrameWriter& writer, std::string_view kind) {
  const buffer::Report report = writer.validate();
  if (report.errors == 0 && report.hints.empty()) return 0;
  const auto names_it = [&](const buffer::Hint& hint) {
    return hint.kind == kind && hint.stride == writer.stride;
  };
  EXPECT_TRUE(std::ranges::any_of(report.hints, names_it))
      << "no " << kind << " at " << writer.stride << " in " << testing::PrintToString(report.hints);
  return 1;
}

TEST(Hints, RightFramesAreClean) {
  for_each_frame([](const Shape&, const Table&, const FrameWriter& writer) {
    const buffer::Report report = writer.validate();
    EXPECT_THAT(report.findings, testing::IsEmpty());
    EXPECT_THAT(report.hints, testing::IsEmpty());
  });
}

TEST(Hints, NameAnotherStride) {
  int named = 0;
  for_each_frame([&](const Shape&, const Table& table, FrameWriter writer) {
    for (const std::uint32_t stride :
         {table.packed_size, table.stride + 4, table.stride / 16 * 16 + 16, 256U}) {
      writer.stride = stride;
      if (stride != table.stride) named += expect_hint(writer, "stride");
    }
  });
  EXPECT_GT(named, 1000);
}

TEST(Hints, NameAPlainCppStruct) {
  int named = 0;
  for_each_frame([&](const Shape& shape, const Table&, FrameWriter writer) {
    if (shape.cpp.empty()) return;
    writer.place_arguments(shape.cpp);
    named += expect_hint(writer, "natural-alignment");
  });
  EXPECT_GT(named, 150);
}

TEST(Hints, NameAStd430Struct) {
  int named = 0;
  for_each_frame([&](const Shape& shape, const Table&, const FrameWriter& right) {
    for (const Words& starts : shape.std430) {
      FrameWriter writer = right;
      writer.place_arguments(starts);
      named += expect_hint(writer, "std430");
    }
  });
  EXPECT_GT(named, 150);
}

TEST(Hints, NameSwappedFields) {
  int named = 0;
  for_each_frame([&](const Shape&, const Table&, const FrameWriter& right) {
    for (const auto& [one, other] : {std::pair("v.size", "v.stride"), {"i.size", "i.format"}}) {
      FrameWriter writer = right;
      const auto a = writer.find(one);
      const auto b = writer.find(other);
      if (!a || !b) continue;
      std::swap(writer.offsets[*a], writer.offsets[*b]);
      named += expect_hint(writer, "swapped-fields");
    }
    FrameWriter high_first = right;
    high_first.change = [](const Field& field, std::uint32_t, std::uint64_t value) {
      return field.type == FieldType::kAddress ? std::rotl(value, 32) : value;
    };
    // Two such records are also two good ones that start a word later.
    if (high_first.records() > 2) named += expect_hint(high_first, "swapped-fields");
  });
  EXPECT_GT(named, 450);
}

TEST(Hints, NameVulkansIndexType) {
  int named = 0;
  for_each_frame([&](const Shape&, const Table&, FrameWriter writer) {
    writer.change = [](const Field& field, std::uint32_t, std::uint64_t value) -> std::uint64_t {
      return field.path == "i.format" ? value == 42 : value;
    };
    named += expect_hint(writer, "index-type");
  });
  EXPECT_GT(named, 90);
}

TEST(Hints, NameFloatBits) {
  int named = 0;
  for_each_frame([&](const Shape&, const Table&, FrameWriter writer) {
    writer.change = [](const Field& field, std::uint32_t, std::uint64_t value) -> std::uint64_t {
      if (!field.path.starts_with("d.") || size_of(field.type) != 4) return value;
      return std::bit_cast<std::uint32_t>(static_cast<float>(value));
    };
    named += expect_hint(writer, "float-bits");
  });
  EXPECT_GT(named, 200);
}

TEST(Hints, NameTheStrideOfOneRecord) {
  const Schema schema("signature S { cbv b (root_parameter = 0); draw_indexed d; }");
  const Words words = {256, 1, 3, 1, 0, 0, 0, 0xCCCCCCCC};
  EXPECT_THAT(validate(schema.table, bytes_of(words)).hints,
              testing::ElementsAre(testing::Field(&buffer::Hint::stride, 32U)));
}

TEST(Hints, NameTheStrideBehindWarningsAlone) {
  const Schema schema("signature S (topology = triangle_list) { draw d; }");
  Words words;
  for (std::uint32_t i = 0; i < 16; ++i) words.insert(words.end(), {300, 1, 301 * i, 0, i});
  const buffer::Report report = validate(schema.table, bytes_of(words));
  EXPECT_EQ(report.errors, 0U);
  EXPECT_THAT(report.hints, testing::ElementsAre(testing::Field(&buffer::Hint::stride, 20U)));
}

TEST(Hints, NameSwappedArguments) {
  const Schema schema("signature S { vertex_buffer_view v; index_buffer_view i; draw_indexed d; }");
  for (const Frame frame : frames()) {
    FrameWriter writer(schema.table, frame);
    writer.place_arguments({16, 0, 32, 52});
    EXPECT_EQ(expect_hint(writer, "swapped-fields"), 1);
  }
}

TEST(Hints, NameTheIndexTypeAtAnyAddress) {
  const Schema schema("signature S { index_buffer_view i; draw_indexed d; }");
  const Words words = {0, 1, 600, 0, 300, 1, 0, 0, 0};
  EXPECT_THAT(validate(schema.table, bytes_of(words)).hints,
              testing::ElementsAre(testing::Field(&buffer::Hint::kind, "index-type")));
}

TEST(Hints, DoNotTakeTwoShortRecordsForOneLongOne) {
  Words draws;
  for (int i = 0; i < 12; ++i) draws.insert(draws.end(), {3, 1, 0, 0});
  const buffer::Report report =
      validate(Schema("signature S { draw_indexed d; }").table, bytes_of(draws));
  ASSERT_EQ(report.hints.size(), 1U);
  EXPECT_EQ(report.hints[0].stride, 16U);
  EXPECT_EQ(report.hints[0].action, ArgumentType::kDraw);
}

TEST(Hints, AreNotGivenForWrongValues) {
  const std::vector<std::pair<std::string_view, std::uint64_t>> faults = {
      {"b", 0x7F3A00010040}, {"b", 0x1040},    {"s", 0x10002},
      {"v.stride", 4000},    {"i.format", 28}, {"i.size", 2},
      {"i.address", 0},      {"d.x", 70'000},  {"d.first_vertex", 0xFFFFFFFF}};
  for_each_frame([&](const Shape&, const Table&, FrameWriter writer) {
    for (const auto& fault : faults) {
      if (!writer.find(fault.first)) continue;
      for (const bool everywhere : {false, true}) {
        writer.change = [&](const Field& field, std::uint32_t record, std::uint64_t value) {
          return field.path == fault.first && (everywhere || record == 0) ? fault.second : value;
        };
        const buffer::Report report = writer.validate();
        EXPECT_NE(report.errors, 0U);
        EXPECT_THAT(report.hints, testing::IsEmpty()) << fault.first << ' ' << everywhere;
      }
    }
  });
}

TEST(Hints, AreNotGivenForGarbage) {
  std::mt19937_64 random(5);
  for_each_frame([&](const Shape&, const Table&, FrameWriter writer) {
    writer.change = [&](const Field&, std::uint32_t, std::uint64_t) { return random(); };
    EXPECT_THAT(writer.validate().hints, testing::IsEmpty());
  });
}

TEST(Hints, AreNotGivenIfTheLastRecordIsFaultyUnderThem) {
  const Schema schema("signature S { cbv b (root_parameter = 0); draw_indexed d; }");
  FrameWriter writer(schema.table, {10'000, Culled::kZeroed, Counted::kNot});
  writer.stride = 32;
  const std::vector<buffer::Hint> hints = writer.validate().hints;
  ASSERT_EQ(hints.size(), 1U);
  EXPECT_EQ(hints[0].message,
            "these bytes make sense at stride 32, the size of a plain C++ struct; the call's "
            "stride is 28");
  writer.change = [](const Field& field, std::uint32_t record, std::uint64_t value) {
    return value + (field.path == "b" && record == 9'999 ? 4 : 0);
  };
  EXPECT_THAT(writer.validate().hints, testing::IsEmpty());
}

}  // namespace
}  // namespace cmdsig::test
