// Steps 3 and 4 of verify by themselves, on records that the host wrote.
#include <fmt/format.h>

#include "cli/verify/execution.hpp"
#include "tests/device/fixture.hpp"

namespace cmdsig::test {
namespace {

using testing::HasSubstr;
using vulkan::Executor;

class TrialTest : public DeviceTest {
 protected:
  /// The records are laid out as `truth` says, and the executor is told `given`, with a start that
  /// is `late_by` bytes too far.
  static cli::TrialOutcome execute(vulkan::Probe& with, const Table& truth, const Table& given,
                                   std::uint32_t late_by = 0) {
    const cli::TrialMemory memory(with);
    const cli::Trial trial(truth, memory);
    const std::vector<std::byte> bytes = trial.bytes();
    const vulkan::Buffer buffer = upload({cli::kTrialRecords}, 2 + bytes.size());
    std::copy(bytes.begin(), bytes.end(), &buffer.bytes()[12]);
    return cli::execute_trial(with, given, trial, memory, {buffer, 12 + late_by, 0, 4});
  }

  static cli::TrialOutcome execute_with_limits(const vulkan::Limits& limits,
                                               const std::string& text) {
    const vulkan::Context lesser(device().handles(), limits);
    vulkan::Probe with(device(), lesser, compile_glsl, {});
    const Schema schema(text);
    return execute(with, schema.table, schema.table);
  }
};

TEST_F(TrialTest, AWrongOffsetOrStrideInTheExecutorNamesTheField) {
  const Schema truth(
      "signature S (stride = 32) { constant a (root_parameter = 0); constant b (root_parameter = "
      "1); draw d; }");
  const Schema longer(
      "signature S (stride = 36) { constant a (root_parameter = 0); constant b (root_parameter = "
      "1); draw d; }");
  const Schema wider(
      "signature S (stride = 32) { constant a (root_parameter = 0); constant b (root_parameter = "
      "1) { address x; } draw d; }");
  for (const Executor executor : executors()) {
    EXPECT_EQ(execute(probe(executor), truth.table, truth.table).fault, "");
    EXPECT_THAT(execute(probe(executor), truth.table, longer.table).fault,
                testing::ContainsRegex("record [1-4][:,].*`(a|d[a-z_.]*)`"));

    EXPECT_THAT(execute(probe(executor), truth.table, wider.table).fault,
                HasSubstr("record 0: `b` is"));
    EXPECT_THAT(execute(probe(executor), truth.table, truth.table, kWordSize).fault,
                testing::ContainsRegex("record 0: `a` is .* the value of `b`"));
  }
}

TEST_F(TrialTest, SwappedVertexSlotsAreSeenInTheAttributes) {
  const Schema truth(
      "signature S { vertex_buffer_view a (slot = 0); vertex_buffer_view b (slot = 1); draw; }");
  const Schema crossed(
      "signature S { vertex_buffer_view a (slot = 1); vertex_buffer_view b (slot = 0); draw; }");
  for (const Executor executor : executors()) {
    EXPECT_THAT(execute(probe(executor), truth.table, crossed.table).fault,
                HasSubstr("`a.address` or `a.stride` was misread"));
  }
}

TEST_F(TrialTest, EveryVertexFormatOfTheDeviceDecodesAsItsNameSays) {
  std::vector<std::string> layouts;
  std::size_t tested = 0;
  std::vector<VertexFormat> formats(vertex_formats().begin(), vertex_formats().end());
  formats.insert(formats.end(), vulkan_only_vertex_formats().begin(),
                 vulkan_only_vertex_formats().end());
  for (const VertexFormat& format : formats) {
    const Schema one(
        fmt::format("target vulkan; input_layout V {{ A {}; }} signature S (input = V) {{ draw; }}",
                    format.name));
    if (!probe(Executor::kCore).why_not(one.table).empty()) {
      EXPECT_FALSE(format.required_by_vulkan) << format.name;
      continue;
    }
    if (tested % 16 == 0) layouts.emplace_back();
    layouts.back() += fmt::format("A{} {} (slot = {});", tested, format.name, tested % 2);
    ++tested;
  }
  EXPECT_GE(tested, 70);
  for (const std::string& elements : layouts) {
    const Schema schema("target vulkan; input_layout V {" + elements +
                        "} signature S (input = V) { vertex_buffer_view; draw_indexed; }");
    EXPECT_EQ(execute(probe(executors().back()), schema.table, schema.table).fault, "") << elements;
  }
}

TEST_F(TrialTest, InstanceStepsOfZeroOneAndThreeStartAtTheFirstInstance) {
  const Schema schema(R"(
    input_layout V { P R32G32_FLOAT; A R32_UINT (slot = 1, instance_step = 1);
                     B R16G16_SINT (slot = 2, instance_step = 3); C R8_UINT (slot = 5, instance_step = 0); }
    signature S (input = V) { vertex_buffer_view (slot = 2); vertex_buffer_view (slot = 5); vertex_buffer_view (slot = 0); draw; })");
  for (const Executor executor : executors()) {
    EXPECT_EQ(execute(probe(executor), schema.table, schema.table).fault, "");
  }
}

TEST_F(TrialTest, DispatchesMeshesAndRaysRunOnBothExecutors) {
  for (const char* action : {"dispatch", "dispatch_mesh", "dispatch_rays"}) {
    if (!driver().everything && std::string_view(action) != "dispatch") continue;
    const Schema schema(fmt::format(
        "signature S {{ constant (root_parameter = 0); uav (root_parameter = 1); {}; }}", action));
    for (const Executor executor : executors()) {
      const cli::TrialOutcome executed = execute(probe(executor), schema.table, schema.table);
      EXPECT_EQ(executed.fault, "") << action;
      EXPECT_EQ(executed.executor, executor);
    }
  }
}

TEST_F(TrialTest, CoreDrawsInBatchesWhereTheDeviceLimitsTheCount) {
  vulkan::Limits limits = device().context().limits();
  limits.draw_count = 2;
  limits.tokens = 0;
  const cli::TrialOutcome executed =
      execute_with_limits(limits, "signature S { constant (root_parameter = 0); draw_indexed; }");
  EXPECT_EQ(executed.fault, "");
  EXPECT_EQ(executed.executor, Executor::kCore);
}

TEST_F(TrialTest, VulkansIndexTypesAndGapsBetweenArgumentsRunOnBothExecutors) {
  const Schema schema(R"(target vulkan; signature S { constant c (root_parameter = 0, offset = 4);
    index_buffer_view i (index_type = vulkan, offset = 16); draw_indexed (offset = 40); })");
  ASSERT_TRUE(device().capabilities().byte_indices.indexTypeUint8);
  for (const Executor executor : executors())
    EXPECT_EQ(execute(probe(executor), schema.table, schema.table).fault, "");
}

using GeneratedTrial = TrialTest;
using GeneratedTokensTrial = TrialTest;

TEST_F(GeneratedTokensTrial, AnExecutionSetRunsTheNamedPipelineAndAnyOtherFails) {
  for (const char* action :
       {"draw_indexed", "dispatch", "dispatch_mesh", "dispatch_rays", "draw_count"}) {
    const Schema truth(fmt::format(
        "target vulkan; signature S {{ execution_set p (offset = 4); {} a; }}", action));
    // This one takes the index from a word of zeros.
    const Schema early(fmt::format(
        "target vulkan; signature S {{ execution_set p; {} a (offset = 8); }}", action));
    EXPECT_EQ(execute(probe(Executor::kAuto), truth.table, truth.table).fault, "") << action;
    if (action == std::string_view("dispatch_rays"))
      continue;  // Its shader tables would be another pipeline's.
    EXPECT_EQ(execute(probe(Executor::kAuto), truth.table, early.table).fault,
              "record 0: `p` is 1, but another pipeline of the set ran");
  }
}

TEST_F(GeneratedTokensTrial, ACountTokenThatIsMisreadFails) {
  for (const char* token : {"draw_count", "draw_indexed_count", "dispatch_mesh_count"}) {
    const Schema truth(fmt::format("target vulkan; signature S {{ {} d; }}", token));
    const cli::TrialMemory memory(probe(Executor::kAuto));
    const cli::Trial trial(truth.table, memory);
    const auto fault_with = [&](std::size_t word, std::uint32_t more) {
      const std::vector<std::byte> bytes = trial.bytes();
      const vulkan::Buffer buffer = upload({cli::kTrialRecords}, 2 + bytes.size());
      std::copy(bytes.begin(), bytes.end(), &buffer.bytes()[12]);
      buffer.as<std::uint32_t>()[3 + word] += more;
      return cli::execute_trial(probe(Executor::kAuto), truth.table, trial, memory,
                                {buffer, 12, 0, 4})
          .fault;
    };
    EXPECT_EQ(fault_with(0, 0), "") << token;
    for (const auto& [word, more] : {std::pair{0U, 32U}, {2U, 32U}, {3U, 1U}}) {
      EXPECT_EQ(fault_with(word, more),
                "record 0: `d` did not make the 2 draws at its address and stride")
          << token << word;
    }
  }
}

TEST_F(GeneratedTokensTrial, AnExecutionSetSurvivesBatchesAndCopies) {
  vulkan::Limits limits = device().context().limits();
  limits.sequences = 2;
  limits.dxgi_index_mode = false;
  EXPECT_EQ(
      execute_with_limits(
          limits, R"(target vulkan; signature S { execution_set; constant (root_parameter = 0);
    incrementing_constant (root_parameter = 1); index_buffer_view; draw_indexed; })")
          .fault,
      "");
}

TEST_F(GeneratedTokensTrial, SaysWhatALesserDeviceLacks) {
  vulkan::Limits limits = device().context().limits();
  limits.count_tokens = false;
  limits.pipeline_set_stages = VK_SHADER_STAGE_VERTEX_BIT;
  const vulkan::Context lesser(device().handles(), limits);
  const auto why_not = [&](const std::string& arguments, Executor executor,
                           VkShaderStageFlags stages) {
    return vulkan::why_unsupported(lesser,
                                   Schema("target vulkan; signature S {" + arguments + "}").table,
                                   {.executor = executor, .stages = stages});
  };
  EXPECT_THAT(why_not("draw_count;", Executor::kAuto, 1), HasSubstr("no count tokens"));
  EXPECT_THAT(why_not("execution_set; dispatch;", Executor::kAuto, VK_SHADER_STAGE_COMPUTE_BIT),
              HasSubstr("lack a shader stage"));
  EXPECT_THAT(why_not("execution_set (shaders = 2); draw;", Executor::kAuto, 1),
              testing::EndsWith("2 shaders, for 1 stage"));
  EXPECT_THAT(why_not("execution_set; draw;", Executor::kCore, 1),
              HasSubstr("the core executor has no"));
  EXPECT_THAT(why_not("trace_rays;", Executor::kGenerated, 1),
              HasSubstr("no token for trace_rays"));
  EXPECT_EQ(why_not("execution_set; draw;", Executor::kAuto, 1), "");
}

TEST_F(GeneratedTrial, TranslatesTheIndexFormatForADriverWithoutDxgiMode) {
  vulkan::Limits limits = device().context().limits();
  limits.dxgi_index_mode = false;
  const cli::TrialOutcome executed =
      execute_with_limits(limits, "signature S { index_buffer_view; draw_indexed; }");
  EXPECT_EQ(executed.fault, "");
  EXPECT_EQ(executed.executor, Executor::kGenerated);
  EXPECT_EQ(executed.readers.at(member::kFormat), vulkan::Reader::kShader);
  EXPECT_EQ(executed.readers.at(member::kSize), vulkan::Reader::kDriver);
}

TEST_F(GeneratedTrial, MergesRootArgumentsPastTheTokenLimitAndElseFallsBack) {
  std::string roots;
  std::string views;
  for (int i = 0; i < 16; ++i) {
    roots += fmt::format("constant (root_parameter = {});", i);
    views += fmt::format("vertex_buffer_view (slot = {});", i);
  }
  vulkan::Limits limits = device().context().limits();
  limits.tokens = 16;
  for (const auto& [arguments, executor] :
       {std::pair{roots, Executor::kGenerated}, {views, Executor::kCore}}) {
    const cli::TrialOutcome executed =
        execute_with_limits(limits, "signature S {" + arguments + " draw; }");
    EXPECT_EQ(executed.fault, "");
    EXPECT_EQ(executed.executor, executor);
  }
}

TEST_F(GeneratedTrial, PacksRootArgumentsThatDoNotFitInPlace) {
  vulkan::Limits limits = device().context().limits();
  limits.push_constants_size = 128;
  const std::string text =
      "signature S { constant (root_parameter = 0, dest_offset = 60, count = 2); dispatch; }";
  const vulkan::Context lesser(device().handles(), limits);
  EXPECT_THAT(vulkan::why_unsupported(lesser, Schema(text).table, {}),
              HasSubstr("take 248 bytes of push constants"));
  const cli::TrialOutcome executed = execute_with_limits(limits, text);
  EXPECT_EQ(executed.fault, "");
  EXPECT_EQ(executed.executor, Executor::kGenerated);
}

TEST_F(GeneratedTrial, CopiesRecordsWhoseStrideIsPastTheLimit) {
  const cli::TrialOutcome executed = execute_with_limits(
      device().context().limits(),
      "signature S (stride = 4096) { constant (root_parameter = 0); dispatch; }");
  EXPECT_EQ(executed.fault, "");
  EXPECT_EQ(executed.executor, Executor::kGenerated);
}

TEST_F(GeneratedTrial, BatchesKeepTheIncrementingConstantAndTheStoredCount) {
  vulkan::Limits limits = device().context().limits();
  limits.sequences = 2;
  const cli::TrialOutcome executed =
      execute_with_limits(limits,
                          "signature S { constant (root_parameter = 0); incrementing_constant "
                          "(root_parameter = 1); draw; }");
  EXPECT_EQ(executed.fault, "");
  EXPECT_EQ(executed.executor, Executor::kGenerated);
}

}  // namespace
}  // namespace cmdsig::test
