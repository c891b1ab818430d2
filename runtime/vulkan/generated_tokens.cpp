#include "runtime/vulkan/generated_tokens.hpp"

#include <bit>
#include <deque>
#include <utility>

#include <fmt/format.h>

#include <cmdsig/table/plural.hpp>

namespace cmdsig::vulkan {

#ifdef VK_EXT_device_generated_commands
namespace {

/// One argument for each token. Past the device's limit, neighbouring root arguments share one.
std::vector<Argument> token_arguments(const DeviceSignature& signature, Stream stream) {
  std::vector<Argument> tokens;
  const bool crowded = signature.table.arguments.size() > signature.context.limits().tokens;
  for (Argument argument : signature.table.arguments) {
    const bool is_counter = argument.type == ArgumentType::kIncrementingConstant;
    if (stream == Stream::kCopies && is_counter) {
      // The driver's own index restarts in each batch.
      argument.type = ArgumentType::kConstant;
      argument.size = kWordSize;
    } else if (stream == Stream::kCopies && argument.offset >= copy_index_offset(signature.table)) {
      argument.offset += kCopyIndexSize;
    }
    const auto is_data = [](const Argument& each) { return is_root(each.type) && each.size != 0; };
    Argument* last = tokens.empty() ? nullptr : &tokens.back();
    if (crowded && last != nullptr && is_data(*last) && is_data(argument) &&
        last->offset + last->size == argument.offset &&
        last->push_offset + last->size == argument.push_offset) {
      last->size += argument.size;
    } else {
      tokens.push_back(argument);
    }
  }
  return tokens;
}

vk::IndirectCommandsTokenTypeEXT token_type(ArgumentType type) {
  using Token = vk::IndirectCommandsTokenTypeEXT;
  switch (type) {
    case ArgumentType::kDraw: return Token::eDraw;
    case ArgumentType::kDrawIndexed: return Token::eDrawIndexed;
    case ArgumentType::kDispatch: return Token::eDispatch;
    case ArgumentType::kDispatchMesh: return Token::eDrawMeshTasks;
    case ArgumentType::kDispatchRays: return Token::eTraceRays2;
    case ArgumentType::kVertexBufferView: return Token::eVertexBuffer;
    case ArgumentType::kIndexBufferView: return Token::eIndexBuffer;
    case ArgumentType::kIncrementingConstant: return Token::eSequenceIndex;
    case ArgumentType::kExecutionSet: return Token::eExecutionSet;
    case ArgumentType::kDrawCount: return Token::eDrawCount;
    case ArgumentType::kDrawIndexedCount: return Token::eDrawIndexedCount;
    case ArgumentType::kDispatchMeshCount: return Token::eDrawMeshTasksCount;
    case ArgumentType::kDrawMeshTasksNv: return Token::eDrawMeshTasksNV;
    case ArgumentType::kTraceRays: throw std::logic_error("trace_rays has no token");
    case ArgumentType::kConstant:
    case ArgumentType::kConstantBufferView:
    case ArgumentType::kShaderResourceView:
    case ArgumentType::kUnorderedAccessView: break;
  }
  return Token::ePushConstant;
}

/// The numbers are those of the specification's valid usage statements.
std::string_view forbidden_place(const RecordedIn& place) {
  if (place.secondary) return "in a secondary command buffer";
  if (place.simultaneous_use) return "in a command buffer for simultaneous use";  // 11143
  if (place.multiview) return "in a render pass with multiview";                  // 11062
  if (place.density_map) return "in a render pass with a fragment density map";   // 11056
  if (place.transform_feedback) return "during transform feedback";               // 11057
  return {};
}

}  // namespace

vk::raii::IndirectCommandsLayoutEXT make_commands_layout(const DeviceSignature& signature,
                                                         Stream stream, bool preprocessed) {
  const Table& table = signature.table;
  using Mode = vk::IndirectCommandsInputModeFlagBitsEXT;
  const vk::IndirectCommandsIndexBufferTokenEXT index_mode{
      signature.lacks_index_mode() || table.has_vulkan_index_type() ? Mode::eVulkanIndexBuffer
                                                                    : Mode::eDxgiIndexBuffer};
  using SetType = vk::IndirectExecutionSetInfoTypeEXT;
  const vk::IndirectCommandsExecutionSetTokenEXT set{
      table.arguments.front().shaders != 0 ? SetType::eShaderObjects : SetType::ePipelines,
      vk::ShaderStageFlags(signature.options.stages)};
  std::deque<vk::IndirectCommandsPushConstantTokenEXT> ranges;
  std::deque<vk::IndirectCommandsVertexBufferTokenEXT> slots;
  std::vector<vk::IndirectCommandsLayoutTokenEXT> tokens;
  for (const Argument& argument : token_arguments(signature, stream)) {
    vk::IndirectCommandsLayoutTokenEXT token{.type = token_type(argument.type),
                                             .offset = argument.offset};
    if (is_root(argument.type)) {
      ranges.push_back(
          {{signature.push_stages(), signature.options.push_offset + argument.push_offset,
            argument.push_size()}});
      token.data.pPushConstant = &ranges.back();
    } else if (argument.type == ArgumentType::kVertexBufferView) {
      slots.push_back({argument.slot});
      token.data.pVertexBuffer = &slots.back();
    } else if (argument.type == ArgumentType::kIndexBufferView) {
      token.data.pIndexBuffer = &index_mode;
    } else if (argument.type == ArgumentType::kExecutionSet) {
      token.data.pExecutionSet = &set;
    }
    tokens.push_back(token);
  }
  using Usage = vk::IndirectCommandsLayoutUsageFlagBitsEXT;
  return {signature.context.state().gpu.device,
          vk::IndirectCommandsLayoutCreateInfoEXT{
              .flags = preprocessed ? Usage::eExplicitPreprocess
                                    : vk::IndirectCommandsLayoutUsageFlagsEXT(),
              .shaderStages = vk::ShaderStageFlags(signature.options.stages),
              .indirectStride = stride_of(table, stream),
              .pipelineLayout = signature.options.pipeline_layout,
              .tokenCount = static_cast<std::uint32_t>(tokens.size()),
              .pTokens = tokens.data()}};
}

std::string why_not_generated(const DeviceSignature& signature) {
  const Limits& limits = signature.context.limits();
  if (!signature.context.features().generated_commands) {
    return "the device has no VK_EXT_device_generated_commands";
  }
  if (const std::string_view place = forbidden_place(signature.options.recorded_in);
      !place.empty()) {
    return fmt::format("generated commands are not allowed {}", place);
  }
  if (signature.fetches()) return "generated commands push their root arguments";
  if ((signature.options.stages & ~limits.generated_stages) != 0) {
    return "the device's generated commands lack a shader stage";
  }
  const ArgumentType action = signature.table.action().type;
  if (info(action).vulkan_token.empty())
    return fmt::format("generated commands have no token for {}", info(action).name);
  if (is_count_token(action) && !limits.count_tokens) return "the device has no count tokens";
  if (const Argument* set = signature.table.find(ArgumentType::kExecutionSet)) {
    const VkShaderStageFlags stages = signature.options.stages;
    if ((stages & ~(set->shaders != 0 ? limits.shader_set_stages : limits.pipeline_set_stages)) !=
        0) {
      return "the device's execution sets lack a shader stage";
    }
    if (set->shaders != 0 && stages != 0 &&
        std::cmp_not_equal(set->shaders, std::popcount(stages))) {
      return fmt::format("the execution set has {}, for {}", plural(set->shaders, "shader"),
                         plural(static_cast<unsigned>(std::popcount(stages)), "stage"));
    }
  }
  const std::size_t tokens = std::max(token_arguments(signature, Stream::kRecords).size(),
                                      token_arguments(signature, Stream::kCopies).size());
  if (tokens > limits.tokens) {
    return fmt::format("the signature needs {} tokens, and the device has {}", tokens,
                       limits.tokens);
  }
  if (copy_stride(signature.table) > limits.stride ||
      signature.table.action().offset + kCopyIndexSize > limits.token_offset) {
    return "the record is too long for the device's generated commands";
  }
  return {};
}

#else

std::string why_not_generated(const DeviceSignature& /*signature*/) {
  return "cmdsig was built with Vulkan headers that predate VK_EXT_device_generated_commands";
}

#endif

}  // namespace cmdsig::vulkan
