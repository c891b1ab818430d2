// The Vulkan glue and cmdsig::vulkan. They must compile and link, and are not run.
#include <cmdsig/vulkan.hpp>

#include "frame.table.hpp"
#include "frame.vk.hpp"

static_assert(frozen::MeshVulkan::kActionOffset == 68 && frozen::MeshVulkan::kStride == 96);
static_assert(frozen::MeshVulkan::kTopology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
static_assert(frozen::MeshVulkan::push_constant_range(VK_SHADER_STAGE_VERTEX_BIT).size == 52);
static_assert(frozen::PatchesVulkan::kPatchControlPoints == 3);
static_assert(frozen::VertexVulkan::kState.pNext == &frozen::VertexVulkan::kDivisorState);
static_assert(frozen::VertexVulkan::kBindings[0].stride == 20);
static_assert(frozen::VertexVulkan::kAttributes[1].offset == 12);
static_assert(frozen::VertexVulkan::kDivisors[0].divisor == 2);
#ifdef VK_EXT_device_generated_commands
std::uint32_t count_tokens(VkPipelineLayout layout) {
  return frozen::MeshVulkan::Tokens(VK_SHADER_STAGE_VERTEX_BIT, layout).create_info.tokenCount;
}
#endif

using namespace cmdsig::vulkan;

void draw_directly(const Context& context, VkCommandBuffer commands, BufferRef place) {
  const InputAssembler assembler(frozen::MeshTable::kTable);
  VkGraphicsPipelineCreateInfo pipeline{};
  if (!assembler.dynamic_states().empty()) assembler.fill(pipeline);
  const DirectDraws direct(context, commands);
  direct.bind_vertex_buffer(assembler.slot_count() - 1, place, 60, 20);
  direct.bind_index_buffer(place, cmdsig::kIndexFormat16);
  direct.begin_stream_output(place, 60);
  direct.draw(3, 0);
  direct.draw_indexed(3, 0, -1);
  direct.draw_instanced(3, 2, 0, 0);
  direct.draw_indexed_instanced(3, 2, 0, -1, 0);
  direct.end_stream_output(place);
  direct.stream_output_barrier();
  direct.draw_auto(place, 60, place, 20);
}

bool execute_indirectly(VkInstance instance, VkPhysicalDevice physical, VkDevice device,
                        VkCommandBuffer commands, VkCommandBuffer setup, VkBuffer records) try {
  const Context context({.instance = instance,
                         .physical_device = physical,
                         .device = device,
                         .enabled = {.multi_draw = true,
                                     .draw_count = true,
                                     .device_address = true,
                                     .dynamic_stride = true,
                                     .generated_commands = built_with_generated_commands(),
                                     .mesh = true,
                                     .rays = true,
                                     .transform_feedback = true}});
  const cmdsig::OwnedTable packed = pack_root_arguments(frozen::MeshTable::kTable);
  const SignatureOptions options = {
      .executor = context.features().generated_commands ? Executor::kAuto : Executor::kCore,
      .root_arguments = RootArguments::kPushed,
      .stages = VK_SHADER_STAGE_VERTEX_BIT,
      .pipeline_layout = VK_NULL_HANDLE,
      .push_stages = VK_SHADER_STAGE_ALL,
      .push_offset = context.limits().push_constants_size - packed.push_size,
      .find_buffer =
          [=](VkDeviceAddress address) {
            return BufferRef{records, address};
          },
      .memory_budget = 1000};
  if (!why_unsupported(context, packed.view(), options).empty()) return false;
  const CommandSignature signature(context, packed.view(), options);
  Scratch scratch(context);
  const Execution execution = {.max_count = 2,
                               .arguments = {.buffer = records, .offset = 0},
                               .count = {records, 4096},
                               .pipeline = VK_NULL_HANDLE,
                               .scratch = &scratch,
                               .setup = setup,
                               .host = {.bytes = {}, .count = 2}};
  signature.execute(commands, execution);
  scratch.reset();
  return signature.needs_setup(execution) || signature.needs_host_records() ||
         scratch.size() == 0 || signature.executor() == Executor::kGenerated ||
         name_of(signature.read_by(packed.fields[0])) == name_of(Reader::kDriver);
} catch (const Error& error) {
  return error.kind == Error::Kind::kUnsupported || error.kind == Error::Kind::kOverMemoryBudget;
}
