#include <cstring>

#include <fmt/format.h>

#include <cmdsig/table/plural.hpp>
#include <cmdsig/vulkan/indirect_call.hpp>
#include <cmdsig/vulkan/input_assembler.hpp>
#include <cmdsig/vulkan/probe/probe.hpp>

#include "runtime/vulkan/probe/work.hpp"

namespace cmdsig::vulkan {
namespace {

constexpr std::uint32_t kLogCapacity = 4096;

/// The start of Config in shaders/common.glsl.
struct ProbeConfig {
  vk::DeviceAddress observations;
  vk::DeviceAddress vertex_log;
  vk::DeviceAddress memory;
  vk::DeviceAddress scene;
  std::uint32_t memory_size;
  std::uint32_t records;
  std::uint32_t observation_words;
  std::uint32_t log_capacity;
  std::uint32_t root_words;
  std::uint32_t views;
  std::uint32_t index_word;
  std::uint32_t unused = 0;
};

/// A probe tells records apart by an incrementing constant, so a table that has none is given one.
OwnedTable probed_table(const Table& table) {
  OwnedTable packed = pack_root_arguments(table);
  if (!reads_vertices(table.action().type)) {
    packed.input.clear();
    packed.topology = Topology::kUndefined;
  }
  if (table.find(ArgumentType::kIncrementingConstant) != nullptr) return packed;
  const std::uint32_t position = table.find(ArgumentType::kExecutionSet) != nullptr ? 1 : 0;
  const Argument& next = table.arguments[position];
  packed.arguments.insert(packed.arguments.begin() + position,
                          {.name = {},
                           .type = ArgumentType::kIncrementingConstant,
                           .offset = next.offset,
                           .first_field = next.first_field,
                           .push_offset = packed.push_size});
  packed.push_size += kWordSize;
  for (Field& field : packed.fields)
    field.argument += field.argument != kNone && field.argument >= position ? 1 : 0;
  return packed;
}

/// Config::places.
std::vector<std::uint32_t> root_places(const Table& table) {
  std::vector<std::uint32_t> places(table.push_size / kWordSize);
  for (const Argument& argument : table.arguments) {
    for (std::uint32_t byte = 0; byte < argument.push_size(); byte += kWordSize) {
      places[(argument.push_offset + byte) / kWordSize] = (argument.offset + byte) / kWordSize;
    }
    if (is_root_view(argument.type)) places.push_back(argument.push_offset / kWordSize);
  }
  return places;
}

bool reads_as_vertices(const vk::raii::PhysicalDevice& physical, vk::Format format) {
  const bool is_known = format != vk::Format::eA4R4G4B4UnormPack16 ||
                        physical.getProperties().apiVersion >= VK_API_VERSION_1_3;
  return is_known && (physical.getFormatProperties(format).bufferFeatures &
                      vk::FormatFeatureFlagBits::eVertexBuffer);
}

std::string why_no_input(const Device& device, const Table& table) {
  const Capabilities& has = device.capabilities();
  const vk::PhysicalDeviceLimits limits = device.gpu().physical.getProperties().limits;
  if (table.input.size() > limits.maxVertexInputAttributes) {
    return "the device has too few vertex attributes";
  }
  for (const InputElement& element : table.input) {
    const VertexFormat& format = *find_vertex_format(element.format);
    if (!reads_as_vertices(device.gpu().physical, static_cast<vk::Format>(format.vulkan))) {
      return fmt::format("the device cannot read {} from a vertex buffer", format.name);
    }
    if (element.slot >= limits.maxVertexInputBindings) {
      return fmt::format("the device has no vertex slot {}", element.slot);
    }
    if (!device.gpu().features.dynamic_stride) return "the device has no dynamic vertex stride";
    const vk::Bool32 steps = element.instance_step == 0
                                 ? has.divisor.vertexAttributeInstanceRateZeroDivisor
                                 : has.divisor.vertexAttributeInstanceRateDivisor;
    if (element.per_instance && element.instance_step != 1 &&
        (steps == VK_FALSE ||
         element.instance_step >
             properties_of<vk::PhysicalDeviceVertexAttributeDivisorPropertiesEXT>(
                 device.gpu().physical)
                 .maxVertexAttribDivisor)) {
      return fmt::format("the device has no instance step of {}", element.instance_step);
    }
  }
  if (table.topology == Topology::kTriangleFan && !has.triangle_fans) {
    return "the device has no triangle_fan";
  }
  if (table.topology < Topology::kLineListAdjacency) return {};
  const vk::Bool32 has_stage = info(table.topology).is_patch_list()
                                   ? has.core.features.tessellationShader
                                   : has.core.features.geometryShader;
  return has_stage != VK_FALSE ? ""
                               : fmt::format("the device has no {}", info(table.topology).name);
}

const Buffer& buffer_with(const Workload& work, vk::DeviceAddress address) {
  for (const Buffer& indices : work.index_buffers) {
    if (address - indices.address() < indices.size()) return indices;
  }
  return work.memory;
}

/// In a buffer of their own, so that they are bound at offset 0; see Limits::indirect_index_offset.
Buffer copy_inherited_indices(const Probe& probe, const Workload& work) {
  const buffer::View view =
      work.inherited.index_buffer.value_or(buffer::View{work.memory.address()});
  const Buffer& holder = buffer_with(work, view.address);
  Buffer copy = probe.make_memory(view.size);
  std::copy_n(&holder.bytes()[static_cast<std::size_t>(holder.find(view.address).offset)],
              view.size, copy.bytes().data());
  return copy;
}

void bind_inherited(const DirectDraws& direct, const Workload& work, const Table& table,
                    const Buffer& indices) {
  for (std::uint32_t slot = 0, slots = InputAssembler(table).slot_count(); slot < slots; ++slot) {
    const buffer::View view = work.inherited.vertex_buffers.at(slot).value_or(buffer::View{});
    direct.bind_vertex_buffer(slot, view.size != 0 ? work.memory.find(view.address) : BufferRef{},
                              view.size, view.stride_or_format);
  }
  if (const auto& view = work.inherited.index_buffer) {
    direct.bind_index_buffer(indices.at(), view->stride_or_format);
  }
}

void bind_probe(const vk::raii::CommandBuffer& commands, const ProbePipeline& probe,
                const Interface::Set& set) {
  commands.bindPipeline(probe.bind_point, *probe.pipeline);
  commands.bindDescriptorSets(probe.bind_point, probe.inputs.layout(), 0, set.handle, {});
  commands.pushConstants<std::uint32_t>(
      probe.inputs.layout(), probe.inputs.stages(), 0,
      std::vector<std::uint32_t>(probe.inputs.push_size() / kWordSize));
}

vk::raii::QueryPool primitive_counter(const Device& device) {
  return {device.get(),
          vk::QueryPoolCreateInfo{
              .queryType = vk::QueryType::ePipelineStatistics,
              .queryCount = 1,
              .pipelineStatistics = vk::QueryPipelineStatisticFlagBits::eInputAssemblyPrimitives}};
}

std::vector<LoggedVertex> read_log(std::span<const std::uint32_t> log, std::size_t inputs) {
  std::vector<LoggedVertex> vertices;
  for (std::size_t entry = 0; entry < std::min(log.front(), kLogCapacity); ++entry) {
    const std::span<const std::uint32_t> words = log.subspan(1 + entry * (3 + 4 * inputs));
    LoggedVertex& vertex = vertices.emplace_back(LoggedVertex{words[0], words[1], words[2], {}});
    for (std::size_t i = 3; i < 3 + 4 * inputs; i += 4) {
      vertex.inputs.push_back({words[i], words[i + 1], words[i + 2], words[i + 3]});
    }
  }
  return vertices;
}

}  // namespace

Probe::Probe(const Device& device, const Context& context, CompileGlsl compile,
             const ProbeOptions& options)
    : device_(device),
      context_(context),
      options_(options),
      pipelines_(device, std::move(compile)) {}

Buffer Probe::make_memory(vk::DeviceSize size) const {
  using Use = vk::BufferUsageFlagBits;
  const vk::BufferUsageFlags usage =
      Use::eStorageBuffer | Use::eIndirectBuffer | Use::eVertexBuffer | Use::eIndexBuffer;
  return {device_.gpu(), size,
          device_.gpu().features.rays ? usage | Use::eShaderBindingTableKHR : usage};
}

Probe::Plan Probe::plan(const Table& table) const {
  Plan result{probed_table(table),
              {.executor = Executor::kGenerated, .memory_budget = options_.memory_budget}};
  result.signature.stages = static_cast<VkShaderStageFlags>(probe_stages(result.table.view()));
  const bool fits = result.table.push_size <= limit::kRootCostWords * kWordSize &&
                    why_unsupported(context_, result.table.view(), result.signature).empty();
  if (options_.executor == Executor::kCore ||
      (options_.executor == Executor::kAuto && !fits && !table.needs_generated_commands())) {
    // Fetching takes a root signature of any size, and leaves whole buffers to one driver call.
    result.signature.executor = Executor::kCore;
    result.signature.root_arguments = RootArguments::kFetched;
  }
  return result;
}

std::string Probe::why_not(const Table& table) const {
  if (table.arguments.front().shaders != 0) return "the probe has pipelines, and no shader objects";
  const Plan planned = plan(table);
  if (planned.signature.executor == Executor::kGenerated &&
      planned.table.push_size > limit::kRootCostWords * kWordSize) {
    return "the root arguments leave no push constant for the probe's record index";
  }
  const std::string reason = why_unsupported(context_, planned.table.view(), planned.signature);
  return reason.empty() ? why_no_input(device_, planned.table.view()) : reason;
}

void Probe::prepare(const Table& table) {
  const Plan planned = plan(table);
  std::ignore = pipelines_.get(planned.table.view(), planned.signature.root_arguments);
}

std::vector<std::byte> Probe::shader_handles(const Table& table, std::uint32_t variant) {
  const Plan planned = plan(table);
  return pipelines_.get(planned.table.view(), planned.signature.root_arguments, variant)
      .pipeline.getRayTracingShaderGroupHandlesKHR<std::byte>(0, 4,
                                                              std::size_t{4} * kShaderHandleSize);
}

Observations Probe::observe(const Workload& work) {
  if (const std::string reason = why_not(work.table); !reason.empty()) {
    throw Error(Error::Kind::kUnsupported, reason);
  }
  const WorkNeeds needs = measure_work(
      work, device_.report(), options_.work_budget.value_or(default_work_budget(device_.report())));
  Plan planned = plan(work.table);
  const Table table = planned.table.view();
  const std::vector<std::uint32_t> places = root_places(table);
  Observations result;
  result.words_each = observed::kRoot + places.size();
  const std::uint64_t size = (std::uint64_t{work.max_count} + 1) * result.words_each * kWordSize;
  if (size > std::min<std::uint64_t>(options_.memory_budget, kNone)) {
    throw Error(Error::Kind::kOverMemoryBudget,
                fmt::format("observing {} takes {} bytes, past the memory budget",
                            plural(work.max_count, "record"), size));
  }
  if (work.trace_rays && !scene_) scene_.emplace(device_);

  const Buffer observations = make_memory(size);
  const std::uint32_t log_capacity = work.log_vertices ? kLogCapacity : 0;
  const Buffer log = make_memory((1 + log_capacity * (3 + 4 * table.input.size())) * kWordSize);
  const std::uint32_t root_words = table.push_size / kWordSize;
  const ProbeConfig head{
      .observations = observations.address(),
      .vertex_log = log.address(),
      .memory = work.memory.address(),
      .scene = work.trace_rays ? scene_->address() : 0,
      .memory_size = static_cast<std::uint32_t>(work.memory.size()),
      .records = work.max_count,
      .observation_words = static_cast<std::uint32_t>(result.words_each),
      .log_capacity = log_capacity,
      .root_words = root_words,
      .views = static_cast<std::uint32_t>(places.size()) - root_words,
      .index_word = table.find(ArgumentType::kIncrementingConstant)->push_offset / kWordSize};
  const Buffer config = make_memory(sizeof(head) + places.size() * kWordSize);
  std::memcpy(config.bytes().data(), &head, sizeof(head));
  std::memcpy(&config.bytes()[sizeof(head)], places.data(), places.size() * kWordSize);

  execute(work, needs, planned, config, result);
  result.words.assign(observations.as<std::uint32_t>().begin(),
                      observations.as<std::uint32_t>().end());
  result.vertices = read_log(log.as<std::uint32_t>(), table.input.size());
  result.table = std::move(planned.table);
  return result;
}

std::optional<ExecutionSet> Probe::execution_set(const Plan& planned, std::uint32_t size) {
  const Table table = planned.table.view();
  if (table.find(ArgumentType::kExecutionSet) == nullptr) return std::nullopt;
  std::vector<vk::Pipeline> pipelines(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    pipelines[i] = i < kProbeVariants
                       ? *pipelines_.get(table, planned.signature.root_arguments, i).pipeline
                       : pipelines[i - kProbeVariants];
  }
  return ExecutionSet(device_.gpu(), pipelines);
}

VkStridedDeviceAddressRegionKHR Probe::raygen_table(const Table& table, const Buffer& memory) {
  const auto address = align_up<vk::DeviceAddress>(memory.address(), limit::kRayTableAlignment);
  std::copy_n(shader_handles(table).begin(), kShaderHandleSize,
              &memory.bytes()[static_cast<std::size_t>(address - memory.address())]);
  return {address, limit::kRayTableAlignment, limit::kRayTableAlignment};
}

void Probe::execute(const Workload& work, const WorkNeeds& needs, const Plan& planned,
                    const Buffer& config, Observations& result) {
  const Table table = planned.table.view();
  const ProbePipeline& probe = pipelines_.get(table, planned.signature.root_arguments);
  SignatureOptions options = planned.signature;
  options.pipeline_layout = probe.inputs.layout();
  options.find_buffer = [&](VkDeviceAddress address) {
    return buffer_with(work, address).find(address);
  };
  const CommandSignature signature(context_, table, options);
  result.executor = signature.executor();
  for (const Field& field : table.fields) result.readers.push_back(signature.read_by(field));

  const bool graphics = probe.bind_point == vk::PipelineBindPoint::eGraphics;
  const bool counts = reads_vertices(table.action().type) &&
                      device_.capabilities().core.features.pipelineStatisticsQuery != VK_FALSE;
  const vk::raii::QueryPool statistics = counts ? primitive_counter(device_) : nullptr;
  const Interface::Set set = probe.inputs.describe({whole(config)});
  const Buffer indices = copy_inherited_indices(*this, work);
  const std::optional<ExecutionSet> pipelines = execution_set(planned, needs.pipelines);
  const Buffer shader_table = make_memory(std::uint64_t{2} * limit::kRayTableAlignment);
  const ShaderTables tables = {table.action().type == ArgumentType::kTraceRays
                                   ? raygen_table(work.table, shader_table)
                                   : VkStridedDeviceAddressRegionKHR{}};
  Scratch scratch(context_);
  device_.run([&](const vk::raii::CommandBuffer& commands) {
    const auto bind_state = [&](VkCommandBuffer /*commands*/) {
      bind_probe(commands, probe, set);
      if (reads_vertices(table.action().type)) {
        bind_inherited(DirectDraws(context_, *commands), work, table, indices);
      }
    };
    IndirectCall call(
        signature,
        {.max_count = work.max_count,
         .arguments = work.arguments.at(work.offset),
         .count = work.count_offset ? work.arguments.at(*work.count_offset) : BufferRef{},
         .pipeline = *probe.pipeline,
         .scratch = &scratch,
         .host = host_records(work),
         .execution_set = pipelines ? pipelines->handle() : 0,
         .max_draw_count = is_count_token(table.action().type) ? needs.draws : 0,
         .shader_tables = &tables,
         .bind_state = std::ref(bind_state)});
    prepare_calls(*commands, call).or_throw();
    if (counts) commands.resetQueryPool(*statistics, 0, 1);
    if (graphics) pipelines_.pass().begin(commands);
    bind_state(*commands);
    if (counts) commands.beginQuery(*statistics, 0);
    call.execute(*commands).or_throw();
    if (counts) commands.endQuery(*statistics, 0);
    if (graphics) commands.endRenderPass();
  });
  if (!counts) return;
  result.primitives =
      statistics
          .getResult<std::uint64_t>(0, 1, sizeof(std::uint64_t),
                                    vk::QueryResultFlagBits::e64 | vk::QueryResultFlagBits::eWait)
          .second;
}

}  // namespace cmdsig::vulkan
