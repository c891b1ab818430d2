#include <random>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmdsig/buffer/record.hpp>
#include <cmdsig/vulkan/probe/replay.hpp>

#include "tests/device/fixture.hpp"
#include "tests/support/contents.hpp"
#include "tests/support/primitives.hpp"

namespace cmdsig::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class RunCommand : public testing::Test {
 protected:
  Outcome run(const std::string& schema, const Words& records,
              std::vector<std::string> options = {}) {
    folder_.write("s.cmdsig", schema);
    folder_.write("a.bin", bytes_from(records));
    options.insert(options.begin(), {"run", "s.cmdsig", "a.bin"});
    return folder_.cmdsig(validated(options));
  }

  json report(const std::string& schema, const Words& records,
              std::vector<std::string> options = {}) {
    options.insert(options.end(), {"--format", "json"});
    const Outcome outcome = run(schema, records, options);
    EXPECT_EQ(outcome.status, 0) << outcome;
    return json::parse(outcome.out);
  }

  Workspace folder_;
};

TEST_F(RunCommand, ExecutesOneCallOfAStruct) {
  const std::string schema = "struct S { u32 id; dispatch groups; draw draw; }";
  const Words records = {7, 2, 3, 4, 6, 1, 10, 0, 8, 1, 1, 1, 3, 1, 20, 0};
  const json drawn = report(schema, records, {"--signature", "S.draw"});
  EXPECT_EQ(drawn.at("records").at(0).at("vertex_range"), json({10, 15}));
  EXPECT_EQ(drawn.at("records").at(1).at("vertex_range"), json({20, 22}));
  EXPECT_EQ(report(schema, records, {"--signature", "S.groups"})
                .at("records")
                .at(0)
                .at("observed")
                .at("groups.z"),
            4);
  const Outcome whole = run(schema, records);
  EXPECT_EQ(whole.status, 2);
  EXPECT_THAT(whole.err, HasSubstr("S.groups, S.draw"));
}

using GeneratedTokensRun = RunCommand;

TEST_F(GeneratedTokensRun, FollowsACountTokenIntoItsResourceUnderTheNamedPipeline) {
  folder_.write("data.bin", bytes_from({3, 1, 0, 100, 0, 0, 2, 1, 3, 200, 0, 0, 0x04030201, 5}));
  folder_.write(
      "r.json",
      R"({"resources": [{"name": "data", "address": 4096, "size": 56, "file": "data.bin"}]})");
  const std::string schema =
      "target vulkan; signature S { execution_set p; index_buffer_view (index_type = vulkan); "
      "draw_indexed_count d; }";
  const Words record = {5, 4144, 0, 5, kVulkanIndex8, 4096, 0, 24, 2};
  const json seen = report(schema, record, {"--resources", "r.json"}).at("records").at(0);
  EXPECT_EQ(seen.at("vertex_range"), json({101, 205}));
  EXPECT_EQ(seen.at("observed").at("p.variant"), 2);
  EXPECT_THAT(run(schema, record).err,
              HasSubstr("lists draws at 0x1000, and no resource has contents there"));
}

TEST_F(GeneratedTokensRun, TracesRaysOfTheSizeInTheRecord) {
  const json seen =
      report("target vulkan; struct S { u32 n; trace_rays rays; }", {9, 3, 2, 1, 9, 4, 5, 6});
  EXPECT_EQ(seen.at("records").at(1).at("observed"),
            json({{"rays.width", 4}, {"rays.height", 5}, {"rays.depth", 6}}));
}

TEST_F(RunCommand, RelocatesAddressesAndReportsWhatShadersSaw) {
  Words data(128);
  data[0] = 0x00090004;  // As 16-bit indices: 4, 9, 6.
  data[1] = 6;
  data[64] = 77;
  folder_.write("data.bin", bytes_from(data));
  folder_.write(
      "r.json",
      R"({"resources": [{"name": "data", "address": "0x500000000", "size": 512, "file": "data.bin"}]})");
  const json seen =
      report(R"(signature S (topology = triangle_list) {
                                constant c (root_parameter = 0) { i32 bias; f32 scale; }
                                incrementing_constant id (root_parameter = 1); cbv view (root_parameter = 2);
                                index_buffer_view; draw_indexed; })",
             {0xFFFFFFFE, 0x3FC00000, 256, 5, 0, 5, 6,  57, 3, 2, 0, 0xFFFFFFFD, 7,  //
              0,          0,          0,   0, 0, 0, 0,  0,  0, 0, 0, 0,          0,  //
              1,          0,          0,   5, 4, 5, 12, 42, 3, 1, 0, 100,        0,  //
              3},
             {"--resources", "r.json", "--count-offset", "156"});
  EXPECT_EQ(seen.at("executed"), 3);
  EXPECT_EQ(seen.at("primitives"), driver().portability ? json() : json(3));
  EXPECT_EQ(seen.at("records"), json::parse(R"([
    {"record": 0, "observed": {"c.bias": -2, "c.scale": 1.5, "id": 0, "view.word": 77}, "vertex_range": [1, 6], "instance_range": [7, 8]},
    {"record": 1, "observed": {}, "vertex_range": null, "instance_range": null},
    {"record": 2, "observed": {"c.bias": 1, "c.scale": 0, "id": 2, "view.word": 589828}, "vertex_range": [100, 106], "instance_range": [0, 0]}])"));
}

TEST_F(RunCommand, NullViewsReadZerosAndTheDrawStillRuns) {
  const json seen = report(
      "input_layout V { P R32_FLOAT; } signature S (input = V, topology = line_list) "
      "{ srv data (root_parameter = 0); vertex_buffer_view; index_buffer_view; draw_indexed; }",
      {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6000, 1, 9, 5, 0});
  EXPECT_EQ(seen.at("primitives"), driver().portability ? json() : json(3000));
  EXPECT_EQ(seen.at("records").at(0).at("vertex_range"), json({5, 5}));
  EXPECT_TRUE(seen.at("records").at(0).at("observed").at("data.word").is_null());
}

TEST_F(RunCommand, InheritsTheIndexBufferFromTheMiddleOfAResource) {
  folder_.write("i.bin", bytes_from({50, 60, 7, 8, 9}));
  folder_.write("r.json",
                R"({"resources": [{"name": "i", "address": 4096, "size": 20, "file": "i.bin"}],
                              "bindings": {"index_buffer": {"address": 4104, "size": 12, "format": "R32_UINT"}}})");
  EXPECT_EQ(report("signature S { draw_indexed; }", {2, 1, 1, 0, 0}, {"--resources", "r.json"})
                .at("records")
                .at(0)
                .at("vertex_range"),
            json({8, 9}));
}

TEST_F(RunCommand, GivesTheElementsThatEachInstanceStepFetches) {
  const std::string schema = R"(
    input_layout V { A R32_UINT (slot = 1, instance_step = 1); B R32_UINT (slot = 2, instance_step = 3);
                     C R32_UINT (slot = 3, instance_step = 0); }
    signature S (input = V) { draw; })";
  // By the Vulkan specification: firstInstance + (instanceIndex - firstInstance) / divisor.
  const json seen = report(schema, {1, 8, 0, 10}).at("records").at(0);
  EXPECT_EQ(seen.at("instance_range"), json({10, 17}));
  EXPECT_EQ(seen.at("instance_elements"),
            json::parse(R"({"1": [10, 17], "2": [10, 12], "3": [10, 10]})"));
  EXPECT_THAT(run(schema, {1, 8, 0, 10}).out,
              testing::ContainsRegex("instances +slot 2 +slot 3\n.* 10..17 +10..12 +10..10\n"));
}

TEST_F(RunCommand, KeepsASubmissionShortOnAGpuUnlessToldOtherwise) {
  const bool gpu = driver().name != "system" && driver().name != "newer";
  EXPECT_THAT(run("signature S { dispatch; }", {1000, 1000, 1001}).err,
              HasSubstr(gpu ? "budget of 10000000 vertices" : "budget of 1000000000 vertices"));
}

TEST_F(RunCommand, PrintsATableAndMakesStandInsWithoutResources) {
  const Outcome outcome =
      run("signature S { uav out_data (root_parameter = 0); dispatch; }", {0x1000, 7, 2, 3, 4});
  EXPECT_THAT(outcome.out, testing::EndsWith("record  out_data.word  groups.x  groups.y  groups.z\n"
                                             "     0              0         2         3         4\n"
                                             "executed 1 record\n"));
  EXPECT_EQ(report("signature S { draw; }", {}).at("executed"), 0);
}

TEST_F(RunCommand, RefusesAnInvalidBufferAndTooMuchWork) {
  const Outcome invalid = run("signature S { dispatch; }", {65536, 1, 1});
  EXPECT_EQ(invalid.status, 1);
  EXPECT_THAT(invalid.err, HasSubstr("[dispatch-limit]"));

  const Outcome endless = run("signature S { dispatch; }", {1, 1, 1, 65535, 65534, 65534});
  EXPECT_EQ(endless.status, 1);
  EXPECT_THAT(endless.err,
              HasSubstr("record 1, whose `groups.x` is 65535, takes the work past the budget"));
  EXPECT_EQ(run("signature S { draw; }", {5, 2, 0, 0}, {"--work-budget", "9"}).status, 1);
  EXPECT_EQ(run("signature S { draw; }", {5, 2, 0, 0}, {"--work-budget", "10"}).status, 0);
  EXPECT_THAT(run("signature S { draw_indexed; }", {3, 1, 0x7FFFFFFF, 0, 0}).err,
              HasSubstr("raise --memory-budget"));
}

TEST_F(RunCommand, TracesRaysWithItsOwnShaderTablesWhereTheDeviceCan) {
  Words record(26);
  record[0] = 0x10000;  // The ray generation record, and its size.
  record[2] = 64;
  std::ranges::copy(Words{4, 3, 2}, &record[22]);
  const std::string schema = "signature S { dispatch_rays r; }";
  if (const Outcome tried = run(schema, record); tried.status == 3 && !driver().everything) {
    EXPECT_THAT(tried.err, HasSubstr("no indirect ray tracing"));
    return;
  }
  EXPECT_EQ(report(schema, record).at("records").at(0).at("observed"),
            json::parse(R"({"r.width": 4, "r.height": 3, "r.depth": 2})"));
}

TEST_F(RunCommand, TakesTheExecutorThatIsAskedForOrSaysWhyNot) {
  const std::string schema = "signature S { dispatch; }";
  EXPECT_EQ(report(schema, {1, 1, 1}, {"--executor", "core"}).at("executor"), "core");
  const Outcome generated = run(schema, {1, 1, 1}, {"--executor", "generated"});
  EXPECT_THAT(generated.out + generated.err,
              HasSubstr(generated.status == 0 ? "generated executor" : "use --executor core"));
  EXPECT_TRUE(generated.status == 0 || (generated.status == 3 && !driver().generated_commands))
      << generated;
}

TEST_F(RunCommand, NamesTheMemoryBudgetThatRecordsPass) {
  const Outcome outcome =
      run("signature S { dispatch; }", Words(std::size_t{3} * 50'000), {"--memory-budget", "1"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("raise --memory-budget"));
}

TEST_F(RunCommand, KeepsTheRulesThatProtectTheDevice) {
  const Outcome outcome =
      run("signature S { dispatch; }", {70'000, 1, 1}, {"--allow", "dispatch-limit"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("run cannot turn off dispatch-limit"));
}

TEST_F(RunCommand, ATimeOutIsAClearError) {
  const Outcome outcome = run("signature S { dispatch; }", {1000, 1000, 100},
                              {"--timeout", "0", "--work-budget", "100000000"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("the device did not finish in 0 seconds"));
}

class Replay : public DeviceTest {
 protected:
  static vulkan::Observations replay(vulkan::Probe& with, const Table& table, const Words& records,
                                     const buffer::Resources& resources = {}) {
    return vulkan::replay(with, table, buffer::MemorySource(std::as_bytes(std::span(records))), {},
                          resources);
  }
};

TEST_F(Replay, EveryTopologyDropsIncompletePrimitives) {
  for (const auto& [topology, primitives] : kPrimitivesIn13Vertices) {
    const Schema schema(fmt::format("signature S (topology = {}) {{ draw; }}", topology));
    if (driver().portability && (topology.ends_with("_fan") || topology.ends_with("_adjacency"))) {
      EXPECT_EQ(probe(vulkan::Executor::kAuto).why_not(schema.table),
                "the device has no " + topology);
      continue;
    }
    EXPECT_EQ(replay(probe(vulkan::Executor::kAuto), schema.table, {13, 3, 5, 0}).primitives,
              driver().portability ? std::nullopt : std::optional(std::uint64_t{3} * primitives))
        << topology;
  }
}

TEST_F(Replay, ManyRecordsFitASmallMemoryBudget) {
  const Schema schema("signature S { incrementing_constant (root_parameter = 0); draw; }");
  Words records;
  for (std::uint32_t i = 0; i < 3000; ++i) records.insert(records.end(), {1, 1, i, 0});
  vulkan::Probe frugal(device(), device().context(), compile_glsl,
                       {.executor = executors().back(), .memory_budget = 4 << 20});
  const vulkan::Observations seen = replay(frugal, schema.table, records);
  for (std::uint32_t i = 0; i < 3000; ++i) ASSERT_EQ(seen.of(i).vertices(), (vulkan::Range{i, i}));
}

using GeneratedReplay = Replay;

std::string random_signature(std::mt19937& random) {
  const std::string action =
      std::array{"draw", "draw_indexed", "draw_indexed", "dispatch", "dispatch_mesh"}.at(
          random() % (driver().everything ? 5 : 4));
  std::string text;
  const std::uint64_t counter = random() % 8;
  for (std::uint64_t root = 0, roots = random() % 6; root < roots; ++root) {
    const char* type =
        root == counter ? "incrementing_constant"
                        : std::array{"constant", "constant", "cbv", "srv", "uav"}.at(random() % 5);
    text += fmt::format(
        "{} (root_parameter = {}{});", type, root,
        type == std::string_view("constant") ? fmt::format(", count = {}", 1 + random() % 5) : "");
  }
  if (action.starts_with("draw") && random() % 2 == 0) text += "vertex_buffer_view (slot = 1);";
  if (action == "draw_indexed" && random() % 3 != 0) text += "index_buffer_view;";
  return fmt::format("signature S {{ {} {}; {} }}", text, action,
                     random() % 2 == 0 ? "tail { u32 mine[3]; }" : "");
}

Words random_records(const Table& table, std::uint64_t address, std::mt19937& random) {
  Words words(std::size_t{40} * table.stride / kWordSize);
  for (std::size_t at = 0; at < words.size() * kWordSize; at += table.stride) {
    for (const Field& field : table.fields) {
      const bool in_action = field.argument == table.arguments.size() - 1;
      std::uint64_t value = in_action ? random() % 7 : random();
      if (field.type == FieldType::kAddress) value = address + random() % 8 * 256;
      if (field.path.ends_with(".size")) value = 256;
      if (field.path.ends_with(".stride")) value = 4;
      if (field.path.ends_with(".format")) {
        value = random() % 2 == 0 ? kIndexFormat16 : kIndexFormat32;
      }
      buffer::encode(std::as_writable_bytes(std::span(words)).subspan(at), field, value);
    }
  }
  return words;
}

TEST_F(GeneratedReplay, RandomSignaturesAndBuffersLookTheSameOnBothExecutors) {
  std::mt19937 random(5);
  Words data(1024);
  for (std::uint32_t& word : data) word = static_cast<std::uint32_t>(random() % 200);
  buffer::Resources resources;
  resources.resources = {{"data", 0x900000000, 4096,
                          std::make_shared<buffer::MemorySource>(std::as_bytes(std::span(data)))}};
  for (int round = 0; round < 60; ++round) {
    const std::string text = random_signature(random);
    const Schema schema(text);
    const Words records = random_records(schema.table, resources.resources[0].address, random);
    const vulkan::Observations core =
        replay(probe(vulkan::Executor::kCore), schema.table, records, resources);
    const vulkan::Observations generated =
        replay(probe(vulkan::Executor::kGenerated), schema.table, records, resources);
    ASSERT_EQ(core.primitives, generated.primitives) << text;
    // Each replay has memory of its own, so addresses differ, and the words behind them must not.
    const auto sights = [&](const vulkan::Observations& all, std::size_t record) {
      const vulkan::Observation seen = all.of(record);
      std::vector<std::uint64_t> values = {seen.invocations() != 0,
                                           seen.incrementing_constant(),
                                           seen.grid(0),
                                           seen.grid(1),
                                           seen.grid(2),
                                           seen.instances()[1]};
      for (std::size_t i = 0; i < schema.table.fields.size(); ++i) {
        const Field& field = schema.table.fields[i];
        if (field.argument == kNone || !is_root(schema.table.arguments[field.argument].type)) {
          continue;
        }
        values.push_back(field.type == FieldType::kAddress ? seen.word_behind(i)
                                                           : seen.root_field(i));
      }
      return values;
    };
    for (std::size_t record = 0; record < 40; ++record) {
      const buffer::Record written(
          schema.table, std::as_bytes(std::span(records)).subspan(record * schema.table.stride));
      ASSERT_EQ(core.of(record).invocations() == 0, written.idle()) << text;
      ASSERT_EQ(sights(core, record), sights(generated, record)) << text << " record " << record;
    }
  }
}

}  // namespace
}  // namespace cmdsig::test
