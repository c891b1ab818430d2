// The engine's own loader and allocator, and its frames that must not touch the heap.
#include "tests/device/engine.hpp"
#include "tests/support/counted_heap.hpp"

namespace cmdsig::test {
namespace {

class Embedding : public Engine {
 protected:
  /// Four counted draws, with all that the library needs made from `handles`.
  vulkan::RecordingResult draw_with(const vulkan::DeviceHandles& handles) {
    const Table& table = numbered_draw_.table;
    const Logger logger = make_logger(table);
    const vulkan::Buffer records = numbered_draws(9, 4);
    const vulkan::Context context(handles);
    vulkan::Scratch scratch(context);
    const vulkan::CommandSignature signature(context, table,
                                             options(vulkan::Executor::kAuto, table));
    vulkan::Execution execution = counted(records, 4, logger);
    execution.scratch = &scratch;
    vulkan::IndirectCall call(signature, execution);
    vulkan::RecordingResult result;
    device().run([&](const Commands& commands) {
      result = prepare_calls(*commands, call);
      if (!result) return;
      pass_.begin(commands);
      bind(*commands, logger);
      result = call.execute(*commands);
      commands.endRenderPass();
    });
    return result;
  }
};

/// A loader whose instance handle means nothing to the system's.
struct OtherLoader {
  static PFN_vkVoidFunction find(VkInstance instance, const char* name) {
    if (instance == nullptr) return real_find(nullptr, name);
    if (std::string_view(name) == "vkGetInstanceProcAddr")
      return reinterpret_cast<PFN_vkVoidFunction>(&find);
    return real_find(*reinterpret_cast<const VkInstance*>(instance), name);
  }

  static inline PFN_vkGetInstanceProcAddr real_find = nullptr;
};

TEST_F(Embedding, TakesHandlesFromAnotherLoader) {
  const vulkan::SystemLoader system;
  OtherLoader::real_find = system.entry();
  vulkan::DeviceHandles handles = device().handles();
  VkInstance wrapped = handles.instance;
  handles.instance = reinterpret_cast<VkInstance>(&wrapped);
  handles.get_instance_proc_addr = &OtherLoader::find;
  EXPECT_TRUE(draw_with(handles));
  EXPECT_EQ(take_log().size(), 4);
}

/// Binds each buffer past the start of its memory, as a suballocator does.
class OffsetAllocator final : public vulkan::BufferAllocator {
 public:
  explicit OffsetAllocator(const vulkan::Gpu& gpu) : gpu_(gpu) {}

  VkResult allocate(VkBuffer buffer, const VkMemoryRequirements& needs, bool mapped,
                    Allocation& made) override {
    if (!mapped && is_full) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    const VkDeviceSize offset = needs.alignment;
    auto memory = std::make_unique<vk::raii::DeviceMemory>(
        vulkan::allocate(gpu_, {offset + needs.size, needs.alignment, needs.memoryTypeBits},
                         mapped ? vulkan::Memory::kHost : vulkan::Memory::kDevice));
    (*gpu_.device).bindBufferMemory(buffer, **memory, offset, *gpu_.device.getDispatcher());
    if (mapped) made.mapped = memory->mapMemory(offset, needs.size);
    made.handle = memory.release();
    ++given;
    return VK_SUCCESS;
  }

  void release(void* handle) override {
    delete static_cast<vk::raii::DeviceMemory*>(handle);
    ++returned;
  }

  bool is_full = false;
  int given = 0;
  int returned = 0;

 private:
  const vulkan::Gpu& gpu_;
};

TEST_F(Embedding, TakesItsMemoryFromTheEngineAndGivesItAllBack) {
  OffsetAllocator allocator(device().gpu());
  vulkan::DeviceHandles handles = device().handles();
  handles.allocator = &allocator;
  EXPECT_TRUE(draw_with(handles));
  EXPECT_EQ(take_log().size(), 4);
  EXPECT_GE(allocator.given, 2);  // The zeros of null views, and the scratch memory.

  allocator.is_full = true;
  EXPECT_EQ(draw_with(handles).result, VK_ERROR_OUT_OF_DEVICE_MEMORY);
  EXPECT_EQ(allocator.returned, allocator.given);
}

// On a device of its own, since the validation layer allocates in every call.
TEST(SteadyFrames, TakeNothingFromTheHeap) {
  const vulkan::Device device;
  const Schema schema("signature S { constant (root_parameter = 0); dispatch; }");
  const vulkan::Interface inputs(device.gpu(), vk::ShaderStageFlagBits::eCompute, 0, 4);
  const vk::raii::Pipeline pipeline =
      compute_pipeline(device.gpu(), inputs, compile_glsl("comp", "#version 450\nvoid main() {}"));
  const vulkan::Buffer records(device.gpu(), 64, vk::BufferUsageFlagBits::eIndirectBuffer);
  std::ranges::fill(records.as<std::uint32_t>(), 1);
  vulkan::Scratch scratch(device.context());
  for (const vulkan::Executor executor : executors()) {
    const vulkan::CommandSignature signature(device.context(), schema.table,
                                             {.executor = executor,
                                              .stages = VK_SHADER_STAGE_COMPUTE_BIT,
                                              .pipeline_layout = inputs.layout()});
    std::vector<vulkan::IndirectCall> calls;
    std::vector<std::uint64_t> allocations;
    const auto record_frame = [&](const Commands& commands) {
      const auto bind = [&](VkCommandBuffer /*commands*/) {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline);
      };
      const std::uint64_t before = heap_allocations();
      scratch.reset();
      calls.clear();
      while (calls.size() < 100) {
        calls.emplace_back(signature, vulkan::Execution{.max_count = 3,
                                                        .arguments = records.at(4),
                                                        .count = records.at(0),
                                                        .pipeline = *pipeline,
                                                        .scratch = &scratch,
                                                        .host = {records.bytes().subspan(4), 1},
                                                        .bind_state = bind});
      }
      prepare_calls(*commands, calls).or_throw();
      bind(*commands);
      for (vulkan::IndirectCall& call : calls) call.execute(*commands).or_throw();
      allocations.push_back(heap_allocations() - before);
    };
    for (int frame = 0; frame < 3; ++frame) device.run(record_frame);
    EXPECT_THAT(allocations, testing::ElementsAre(testing::Gt(0), 0, 0)) << name_of(executor);
  }
}

}  // namespace
}  // namespace cmdsig::test
