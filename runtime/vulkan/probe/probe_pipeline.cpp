#include <fmt/format.h>

#include <cmdsig/table/dialect.hpp>
#include <cmdsig/vulkan/device/execution_set.hpp>
#include <cmdsig/vulkan/probe/observation.hpp>
#include <cmdsig/vulkan/probe/probe_pipeline.hpp>

#include "probe_shaders.hpp"

namespace cmdsig::vulkan {
namespace {

using Stage = vk::ShaderStageFlagBits;

struct ProbeSource {
  Stage stage;
  std::string extension;
  std::string text;
};

bool uses_patches(const Table& table) {
  return table.topology != Topology::kUndefined && info(table.topology).is_patch_list();
}

std::string input_macros(std::span<const InputElement> input) {
  std::string declarations;
  std::string uses;
  for (std::size_t i = 0; i < input.size(); ++i) {
    const FieldType type = received_as(*find_vertex_format(input[i].format));
    declarations +=
        fmt::format(" layout(location = {0}) in {1}4 input{0};", i, kGlsl.vector_of(type));
    uses += fmt::format(" X({}(input{}))", is_float(type) ? "floatBitsToUint" : "uvec4", i);
  }
  return fmt::format("#define INPUTS{}\n#define EACH_INPUT(X){}\n", declarations, uses);
}

std::vector<ProbeSource> probe_sources(const Table& table, const std::string& root_macro) {
  using namespace observed;
  const auto source = [&](std::string_view macros, std::string_view body, bool observes = true) {
    if (!observes) return fmt::format("#version 460\n{}{}", macros, body);
    return fmt::format(
        "#version 460\n{}{}#define kObservedInvocations {}\n#define kObservedVertices {}\n"
        "#define kObservedGrid {}\n#define kObservedShaderRecords {}\n"
        "#define kObservedVariants {}\n#define kObservedRoot {}\n{}{}",
        macros, root_macro, kInvocations, kVertices, kGrid, kShaderRecords, kVariants, kRoot,
        probe_shaders::kCommonGlsl, body);
  };
  const std::string rays = "#extension GL_EXT_ray_tracing : require\n";
  switch (table.action().type) {
    case ArgumentType::kDispatch:
      return {{Stage::eCompute, "comp", source("", probe_shaders::kGroupsGlsl)}};
    case ArgumentType::kDispatchMesh:
    case ArgumentType::kDispatchMeshCount:
    case ArgumentType::kDrawMeshTasksNv:
      return {{Stage::eMeshEXT, "mesh",
               source("#extension GL_EXT_mesh_shader : require\n#define MESH\n",
                      probe_shaders::kGroupsGlsl)}};
    case ArgumentType::kDispatchRays:
    case ArgumentType::kTraceRays:
      return {
          {Stage::eRaygenKHR, "rgen", source(rays + "#define RAYGEN\n", probe_shaders::kRaysGlsl)},
          {Stage::eMissKHR, "rmiss", source(rays, probe_shaders::kRaysGlsl, false)},
          {Stage::eClosestHitKHR, "rchit", source(rays, probe_shaders::kRaysGlsl, false)},
          {Stage::eCallableKHR, "rcall",
           source(rays + "#define CALLABLE\n", probe_shaders::kRaysGlsl, false)}};
    case ArgumentType::kDraw:
    case ArgumentType::kDrawIndexed:
    case ArgumentType::kDrawCount:
    case ArgumentType::kDrawIndexedCount:
    case ArgumentType::kExecutionSet:
    case ArgumentType::kVertexBufferView:
    case ArgumentType::kIndexBufferView:
    case ArgumentType::kConstant:
    case ArgumentType::kConstantBufferView:
    case ArgumentType::kShaderResourceView:
    case ArgumentType::kUnorderedAccessView:
    case ArgumentType::kIncrementingConstant: break;
  }
  std::vector<ProbeSource> sources = {
      {Stage::eVertex, "vert", source(input_macros(table.input), probe_shaders::kVertexGlsl)}};
  if (uses_patches(table)) {
    sources.push_back({Stage::eTessellationControl, "tesc",
                       source("#define CONTROL\n", probe_shaders::kPatchGlsl, false)});
    sources.push_back(
        {Stage::eTessellationEvaluation, "tese", source("", probe_shaders::kPatchGlsl, false)});
  }
  return sources;
}

vk::raii::Pipeline ray_pipeline(const Gpu& gpu, const Interface& inputs,
                                std::span<const Shader> shaders, const void* next) {
  const Stages stages(gpu, shaders);
  std::vector<vk::RayTracingShaderGroupCreateInfoKHR> groups;
  for (std::uint32_t i = 0; i < shaders.size(); ++i) {
    const bool hit = shaders[i].stage == Stage::eClosestHitKHR;
    groups.push_back({.type = hit ? vk::RayTracingShaderGroupTypeKHR::eTrianglesHitGroup
                                  : vk::RayTracingShaderGroupTypeKHR::eGeneral,
                      .generalShader = hit ? VK_SHADER_UNUSED_KHR : i,
                      .closestHitShader = hit ? i : VK_SHADER_UNUSED_KHR,
                      .anyHitShader = VK_SHADER_UNUSED_KHR,
                      .intersectionShader = VK_SHADER_UNUSED_KHR});
  }
  const auto count = static_cast<std::uint32_t>(shaders.size());
  return {gpu.device, nullptr, nullptr,
          vk::RayTracingPipelineCreateInfoKHR{.pNext = next,
                                              .stageCount = count,
                                              .pStages = stages.infos.data(),
                                              .groupCount = count,
                                              .pGroups = groups.data(),
                                              .maxPipelineRayRecursionDepth = 1,
                                              .layout = inputs.layout()}};
}

/// All that a table's pipeline depends on.
std::string pipeline_key(const Table& table, RootArguments root_arguments, std::uint32_t variant) {
  const ArgumentType action = listed_action(table.action().type);
  std::string key = fmt::format("{} {} {} {} {}", is_draw(action) ? "draw" : info(action).name,
                                static_cast<int>(root_arguments), static_cast<int>(table.topology),
                                table.find(ArgumentType::kExecutionSet) != nullptr, variant);
  for (const InputElement& element : table.input) {
    key += fmt::format(" {}/{}/{}/{}/{}", element.format, element.slot, element.offset,
                       element.per_instance, element.instance_step);
  }
  for (std::uint32_t slot = 0; slot < kVertexSlots; ++slot) {
    key += table.vertex_view(slot) != nullptr ? 'v' : '-';
  }
  return key;
}

}  // namespace

vk::ShaderStageFlags probe_stages(const Table& table) {
  vk::ShaderStageFlags stages;
  for (const ProbeSource& source : probe_sources(table, "")) stages |= source.stage;
  return stages;
}

ProbePipelines::ProbePipelines(const Device& device, CompileGlsl compile)
    : device_(device),
      compile_(std::move(compile)),
      pass_(device.gpu()),
      push_size_(std::min(device.report().limits.push_constants_size,
                          limit::kRootCostWords * kWordSize)) {}

/// The first to ask makes it, outside the lock, and others wait for that.
template <typename T, typename Make>
const T& ProbePipelines::cached(Cache<T>& cache, const std::string& key, const Make& make_one) {
  std::unique_lock lock(mutex_);
  const auto [entry, fresh] = cache.try_emplace(key);
  if (fresh) entry->second = std::async(std::launch::deferred, make_one).share();
  const std::shared_future<T> result = entry->second;
  lock.unlock();
  return result.get();
}

const ProbePipeline& ProbePipelines::get(const Table& table, RootArguments root_arguments,
                                         std::uint32_t variant) {
  return cached(pipelines_, pipeline_key(table, root_arguments, variant),
                [&] { return make(table, root_arguments, variant); });
}

ProbePipeline ProbePipelines::make(const Table& table, RootArguments root_arguments,
                                   std::uint32_t variant) {
  const std::string root_macro =
      root_arguments == RootArguments::kFetched
          ? "#define FETCHED\n"
          : fmt::format("#define PUSH_WORDS {}\n", push_size_ / kWordSize);
  std::vector<Shader> shaders;
  for (const ProbeSource& source :
       probe_sources(table, fmt::format("{}#define VARIANT {}\n", root_macro, variant))) {
    shaders.push_back({source.stage, cached(shaders_, source.extension + source.text, [&] {
                         return compile_(source.extension, source.text);
                       })});
  }
  const Gpu& gpu = device_.gpu();
  ProbePipeline made{Interface(gpu, probe_stages(table), 1, push_size_), nullptr,
                     vk::PipelineBindPoint::eGraphics};
  const void* next =
      table.find(ArgumentType::kExecutionSet) != nullptr ? ExecutionSet::pipeline_flags() : nullptr;
  if (table.action().type == ArgumentType::kDispatch) {
    made.pipeline = compute_pipeline(gpu, made.inputs, shaders.front().code, next);
    made.bind_point = vk::PipelineBindPoint::eCompute;
  } else if (is_rays(table.action().type)) {
    made.pipeline = ray_pipeline(gpu, made.inputs, shaders, next);
    made.bind_point = vk::PipelineBindPoint::eRayTracingKHR;
  } else {
    made.pipeline = graphics_pipeline(gpu, made.inputs, shaders, table, pass_.handle(), next);
  }
  return made;
}

}  // namespace cmdsig::vulkan
