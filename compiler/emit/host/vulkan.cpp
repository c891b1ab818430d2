#include "compiler/emit/file_header.hpp"
#include "compiler/emit/host/common.hpp"
#include "compiler/emit/outputs.hpp"

namespace cmdsig::compiler {
namespace {

/// The layout's slots, and then each other slot below `count`. Generated commands count the
/// bindings, so they allow no gaps (11134).
void write_bindings(CodeWriter& out, std::string_view name, const InputLayout& input,
                    std::uint32_t count) {
  out.open("static constexpr VkVertexInputBindingDescription {}[] =", name);
  for (const VertexSlot& slot : input.slots) {
    out.line("{{{}, {}, VK_VERTEX_INPUT_RATE_{}}},", slot.slot, slot.size,
             input.elements[slot.elements.front()].per_instance ? "INSTANCE" : "VERTEX");
  }
  for (std::uint32_t slot = 0; slot < count; ++slot) {
    if (std::ranges::count(input.slots, slot, &VertexSlot::slot) != 0) continue;
    out.line("{{{}, {}, VK_VERTEX_INPUT_RATE_VERTEX}},  // Nothing reads it.", slot, kWordSize);
  }
  out.close("};");
}

std::uint32_t binding_count(const InputLayout& input) {
  std::uint32_t count = 0;
  for (const VertexSlot& slot : input.slots) count = std::max(count, slot.slot + 1);
  return count;
}

void write_vertex_input(CodeWriter& out, const InputLayout& input) {
  std::vector<const Element*> stepped;
  for (const VertexSlot& slot : input.slots) {
    const Element& first = input.elements[slot.elements.front()];
    if (first.per_instance && first.instance_step != 1) stepped.push_back(&first);
  }
  out.open("struct {}Vulkan", input.name);
  write_bindings(out, "kBindings", input, binding_count(input));
  out.open("static constexpr VkVertexInputAttributeDescription kAttributes[] =");
  for (std::size_t location = 0; location < input.elements.size(); ++location) {
    const Element& element = input.elements[location];
    out.line("{{{}, {}, VK_FORMAT_{}, {}}},  // {}", location, element.slot,
             element.format->vulkan_name, element.offset, element.name());
  }
  out.close("};");
  if (!stepped.empty()) {
    out.line("/// These need VK_EXT_vertex_attribute_divisor.");
    out.open("static constexpr VkVertexInputBindingDivisorDescriptionEXT kDivisors[] =");
    for (const Element* element : stepped) {
      out.line("{{{}, {}}},", element->slot, element->instance_step);
    }
    out.close("};");
    out.line("static constexpr VkPipelineVertexInputDivisorStateCreateInfoEXT kDivisorState = {{");
    out.line(
        "    VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT, nullptr, {}, "
        "kDivisors}};",
        stepped.size());
  }
  out.line("static constexpr VkPipelineVertexInputStateCreateInfo kState = {{");
  out.line("    VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO, {}, 0,",
           stepped.empty() ? "nullptr" : "&kDivisorState");
  out.line("    {}, kBindings, {}, kAttributes}};", binding_count(input), input.elements.size());
  out.close("};");
}

/// A vertex view may set a slot past those of the input layout.
void write_signature_input(CodeWriter& out, const Command& command) {
  std::uint32_t count = 0;
  for (const Argument& argument : command.table.arguments) {
    if (argument.type == ArgumentType::kVertexBufferView)
      count = std::max(count, argument.slot + 1);
  }
  if (count == 0) return;
  const InputLayout* input = command.signature.input;
  if (input == nullptr) {
    return out.line("// For generated commands, the pipeline must declare vertex bindings 0 to {}.",
                    count - 1);
  }
  const std::string layout =
      fmt::format("{}{}::{}Vulkan", input->cpp_namespace.empty() ? "" : "::", input->cpp_namespace,
                  input->name);
  const std::string_view type = "static constexpr VkPipelineVertexInputStateCreateInfo";
  out.line("/// The input layout, with a binding for each slot that the records set.");
  if (count <= binding_count(*input))
    return out.line("{} kVertexInput = {}::kState;", type, layout);
  write_bindings(out, "kVertexBindings", *input, count);
  out.line("{} kVertexInput = {{", type);
  out.line("    {0}::kState.sType, {0}::kState.pNext, 0,", layout);
  out.line("    {}, kVertexBindings, {}, {}::kAttributes}};", count, input->elements.size(),
           layout);
}

/// Declares the data that an argument's token points at. Returns the union member that takes it.
std::string_view write_token_data(CodeWriter& out, const Argument& argument, std::size_t index) {
  if (is_root(argument.type)) {
    out.line("VkIndirectCommandsPushConstantTokenEXT data{}{{{{0, {}, {}}}}};", index,
             argument.push_offset, argument.push_size());
    return "pPushConstant";
  }
  if (argument.type == ArgumentType::kVertexBufferView) {
    out.line("VkIndirectCommandsVertexBufferTokenEXT data{}{{{}}};", index, argument.slot);
    return "pVertexBuffer";
  }
  if (argument.type == ArgumentType::kExecutionSet) {
    out.line(
        "VkIndirectCommandsExecutionSetTokenEXT "
        "data{}{{VK_INDIRECT_EXECUTION_SET_INFO_TYPE_{}_EXT, 0}};",
        index, argument.shaders == 0 ? "PIPELINES" : "SHADER_OBJECTS");
    return "pExecutionSet";
  }
  if (argument.type != ArgumentType::kIndexBufferView) return {};
  out.line(
      "VkIndirectCommandsIndexBufferTokenEXT "
      "data{}{{VK_INDIRECT_COMMANDS_INPUT_MODE_{}_INDEX_BUFFER_EXT}};",
      index, argument.vulkan_index_type ? "VULKAN" : "DXGI");
  return "pIndexBuffer";
}

void write_tokens(CodeWriter& out, const Table& table) {
  if (info(table.action().type).vulkan_token.empty()) {
    return out.line("// There are no Tokens: generated commands have none for {}.",
                    info(table.action().type).name);
  }
  const std::size_t count = table.arguments.size();
  out.expand("#ifdef VK_EXT_device_generated_commands\n");
  out.line(
      "/// What vkCreateIndirectCommandsLayoutEXT takes. It points into itself, so it cannot be "
      "copied.");
  out.line(
      "/// A stored count must not pass maxSequenceCount, so append with CMDSIG_CLAMP_COUNTER.");
  out.open("struct Tokens");
  std::vector<std::string_view> data(count);
  for (std::size_t i = 0; i < count; ++i) data[i] = write_token_data(out, table.arguments[i], i);
  out.line("VkIndirectCommandsLayoutTokenEXT tokens[{}]{{}};", count);
  out.line("VkIndirectCommandsLayoutCreateInfoEXT create_info{{}};");
  out.blank();
  out.line("/// `stages` are the pipeline's, and also those of its push constant range.");
  out.open("Tokens(VkShaderStageFlags stages, VkPipelineLayout pipeline_layout)");
  out.line(
      "for (auto& token : tokens) token.sType = "
      "VK_STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_TOKEN_EXT;");
  for (std::size_t i = 0; i < count; ++i) {
    const Argument& argument = table.arguments[i];
    out.line("tokens[{}].type = VK_INDIRECT_COMMANDS_TOKEN_TYPE_{}_EXT;  // {}", i,
             info(argument.type).vulkan_token, argument.name);
    out.line("tokens[{}].offset = {};", i, argument.offset);
    if (!data[i].empty()) out.line("tokens[{0}].data.{1} = &data{0};", i, data[i]);
    if (is_root(argument.type)) out.line("data{}.updateRange.stageFlags = stages;", i);
    if (argument.type == ArgumentType::kExecutionSet) out.line("data{}.shaderStages = stages;", i);
  }
  out.line(
      "create_info = {{VK_STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_CREATE_INFO_EXT, nullptr, 0, "
      "stages,");
  out.line("               kStride, pipeline_layout, {}, tokens}};", count);
  out.close();
  out.line("Tokens(const Tokens&) = delete;");
  out.line("Tokens& operator=(const Tokens&) = delete;");
  out.close("};");
  out.expand("#endif\n");
}

void write_vulkan_command(CodeWriter& out, const Command& command) {
  const Table& table = command.table;
  out.open("struct {}Vulkan", command.name);
  out.line("/// For the core indirect calls, which read the action alone and step over the rest.");
  out.line("static constexpr VkDeviceSize kActionOffset = {};", table.action().offset);
  out.line("static constexpr std::uint32_t kStride = {};", table.stride);
  if (table.topology != Topology::kUndefined) {
    const TopologyInfo& topology = info(table.topology);
    out.line("static constexpr VkPrimitiveTopology kTopology = VK_PRIMITIVE_TOPOLOGY_{};",
             topology.vulkan_name);
    if (topology.is_patch_list()) {
      out.line("static constexpr std::uint32_t kPatchControlPoints = {};", topology.first_vertices);
    }
  }
  write_signature_input(out, command);
  out.blank();
  if (table.needs_root_signature()) {
    out.line("/// Holds {}Root of the shader includes.", command.signature.name());
    out.open("static constexpr VkPushConstantRange push_constant_range(VkShaderStageFlags stages)");
    out.line("return {{stages, 0, {}}};", table.push_size);
    out.close();
    out.blank();
  }
  write_tokens(out, table);
  out.close("};");
  out.blank();
}

}  // namespace

std::string emit_vulkan(const Layout& layout) {
  CodeWriter out = begin_file(layout);
  write_includes(out, "#include <cstdint>\n\n#include <vulkan/vulkan_core.h>");
  for (const InputLayout* input : layout.input_layouts) {
    shared_definition(out, input->cpp_namespace, input->name + "_VULKAN",
                      [&] { write_vertex_input(out, *input); });
  }
  in_namespace(out, layout.cpp_namespace, [&] {
    for_each_command(layout, [&](const Command& command) { write_vulkan_command(out, command); });
  });
  return out.take();
}

}  // namespace cmdsig::compiler
