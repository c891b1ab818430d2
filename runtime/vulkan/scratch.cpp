#include <algorithm>

#include <cmdsig/table.hpp>

#include "runtime/vulkan/state.hpp"

namespace cmdsig::vulkan {
namespace {

Buffer scratch_buffer(const Gpu& gpu, Scratch::State::Use use, vk::DeviceSize size,
                      std::uint32_t type_bits) {
  using Usage = vk::BufferUsageFlagBits;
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
