#include <cmdsig/table.hpp>

#include "runtime/vulkan/state.hpp"

namespace cmdsig::vulkan {
namespace {

using Usage = vk::BufferUsageFlagBits;

/// An element can end at the largest vertex stride, and a null view has a stride of 0.
constexpr vk::DeviceSize kZerosSize = 2 * vk::DeviceSize{limit::kVertexStride};

Buffer scratch_buffer(const Gpu& gpu, Scratch::State::Use use, vk::DeviceSize size,
                      std::uint32_t type_bits) {
  if (use == Scratch::State::Use::kZeros) return {gpu, size, Usage::eIndexBuffer};
  vk::BufferCreateInfo create{
      .size = size,
      .usage = Usage::eIndirectBuffer | Usage::eStorageBuffer | Usage::eShaderDeviceAddress};
#ifdef VK_EXT_device_generated_commands
  const vk::BufferUsageFlags2CreateInfoKHR preprocess{
      .usage = vk::BufferUsageFlagBits2KHR::ePreprocessBufferEXT |
               vk::BufferUsageFlagBits2KHR::eShaderDeviceAddress};
  if (use == Scratch::State::Use::kPreprocess) {
    create = vk::BufferCreateInfo{.pNext = &preprocess, .size = size};
  }
#endif
  return {gpu, vk::raii::Buffer(gpu.device, create), size, Memory::kDevice, type_bits};
}

}  // namespace

bool built_with_generated_commands() {
#ifdef VK_EXT_device_generated_commands
  return true;
#else
  return false;
#endif
}

Limits query_limits(const vk::raii::PhysicalDevice& physical,
                    [[maybe_unused]] bool generated_commands) {
  const vk::PhysicalDeviceLimits core = physical.getProperties().limits;
  Limits limits{.push_constants_size = core.maxPushConstantsSize,
                .draw_count = core.maxDrawIndirectCount,
                .vertex_bindings = core.maxVertexInputBindings};
  limits.indirect_index_offset =
      properties_of<vk::PhysicalDeviceDriverProperties>(physical).driverID !=
          vk::DriverId::eMesaLlvmpipe ||
      physical.getProperties().apiVersion >= VK_MAKE_API_VERSION(0, 1, 4, 0);
#ifdef VK_EXT_device_generated_commands
  if (!generated_commands) return limits;
  const auto generated =
      properties_of<vk::PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT>(physical);
  limits.tokens = generated.maxIndirectCommandsTokenCount;
  limits.token_offset = generated.maxIndirectCommandsTokenOffset;
  limits.stride = generated.maxIndirectCommandsIndirectStride;
  limits.sequences = generated.maxIndirectSequenceCount;
  limits.generated_stages =
      static_cast<VkShaderStageFlags>(generated.supportedIndirectCommandsShaderStages);
  limits.dxgi_index_mode =
      static_cast<bool>(generated.supportedIndirectCommandsInputModes &
                        vk::IndirectCommandsInputModeFlagBitsEXT::eDxgiIndexBuffer);
#endif
  return limits;
}

BorrowedGpu::BorrowedGpu(const DeviceHandles& handles) : instance(loader, handles.instance) {
  physical = vk::raii::PhysicalDevice(instance, handles.physical_device);
  device = vk::raii::Device(physical, handles.device);
  features = handles.enabled;
  features.generated_commands =
      features.generated_commands && features.device_address && built_with_generated_commands();
}

BorrowedGpu::~BorrowedGpu() {
  device.release();
  instance.release();
}

Context::State::State(const DeviceHandles& handles, const std::optional<Limits>& given)
    : gpu(handles),
      limits(given ? *given : query_limits(gpu.physical, gpu.features.generated_commands)),
      zeros(gpu, kZerosSize, Usage::eVertexBuffer | Usage::eIndexBuffer) {}

Context::Context(const DeviceHandles& handles)
    : state_(std::make_unique<State>(handles, std::nullopt)) {}
Context::Context(const DeviceHandles& handles, const Limits& limits)
    : state_(std::make_unique<State>(handles, limits)) {}
Context::~Context() = default;

const Features& Context::features() const { return state_->gpu.features; }
const Limits& Context::limits() const { return state_->limits; }

Slice Scratch::State::take(Use use, const vk::MemoryRequirements& needs) {
  constexpr vk::DeviceSize kSmallestBlock = 65536;
  const vk::DeviceSize alignment = std::max<vk::DeviceSize>(needs.alignment, kWordSize);
  const auto start_in = [&](const Block& block) {
    return align_up(block.buffer.address() + block.used, alignment) - block.buffer.address();
  };
  auto block = std::find_if(blocks.begin(), blocks.end(), [&](const Block& each) {
    return each.use == use && each.type_bits == needs.memoryTypeBits &&
           start_in(each) + needs.size <= each.buffer.size();
  });
  if (block == blocks.end()) {
    const vk::DeviceSize size = std::max(needs.size + alignment, kSmallestBlock);
    block = blocks.insert(block, {use, needs.memoryTypeBits,
                                  scratch_buffer(context->gpu, use, size, needs.memoryTypeBits)});
  }
  const vk::DeviceSize start = start_in(*block);
  if (use != Use::kZeros) block->used = start + needs.size;  // Zeros can be shared.
  return {block->buffer.at(start), block->buffer.address() + start};
}

Scratch::Scratch(const Context& context)
    : state_(std::make_unique<State>(State{&context.state()})) {}
Scratch::Scratch(Scratch&& other) noexcept = default;
Scratch& Scratch::operator=(Scratch&& other) noexcept = default;
Scratch::~Scratch() = default;

void Scratch::reset() {
  // A block that a whole frame left unused has been outgrown.
  std::erase_if(state_->blocks, [](const State::Block& block) {
    return block.used == 0 && block.use != State::Use::kZeros;
  });
  for (State::Block& block : state_->blocks) block.used = 0;
}

std::uint64_t Scratch::size() const {
  std::uint64_t total = 0;
  for (const State::Block& block : state_->blocks) total += block.buffer.size();
  return total;
}

}  // namespace cmdsig::vulkan
