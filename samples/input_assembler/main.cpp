// Draws a scene from one buffer whose records switch vertex and index views, and a ring that the
// device made and counted by itself. With --direct, the same scene through direct draws.
#include <cstring>
#include <deque>

#include <fmt/format.h>

#include <cmdsig/vulkan/device/pipelines.hpp>

#include "ring.vert.hpp"
#include "samples/common/canvas.hpp"
#include "samples/input_assembler/meshes.hpp"
#include "scene.frag.hpp"
#include "scene.table.hpp"
#include "scene.vert.hpp"

namespace scene {
namespace {

namespace gpu = cmdsig::vulkan;
using Stage = vk::ShaderStageFlagBits;
using Use = vk::BufferUsageFlagBits;

constexpr const cmdsig::Table& kTable = DrawMeshTable::kTable;
constexpr std::uint32_t kRingSegments = 32;
constexpr std::uint32_t kRingVertices = 6 * kRingSegments * kRingSegments;

/// The scene's buffers, found again by address.
class Uploads {
 public:
  explicit Uploads(const gpu::Gpu& gpu) : gpu_(gpu) {}

  template <typename T>
  const gpu::Buffer& add(const std::vector<T>& items) {
    const gpu::Buffer& buffer =
        buffers_.emplace_back(gpu_, items.size() * sizeof(T),
                              Use::eVertexBuffer | Use::eIndexBuffer | Use::eIndirectBuffer);
    std::memcpy(buffer.bytes().data(), items.data(), buffer.size());
    return buffer;
  }

  template <typename Vertex>
  cmdsig::VertexBufferView add_vertices(const std::vector<Vertex>& vertices) {
    const gpu::Buffer& buffer = add(vertices);
    return {buffer.address(), static_cast<std::uint32_t>(buffer.size()), Vertex::kStride};
  }

  cmdsig::IndexBufferView add_indices(const std::vector<std::uint32_t>& indices,
                                      std::uint32_t format) {
    const gpu::Buffer& buffer =
        format == cmdsig::kIndex32
            ? add(indices)
            : add(std::vector<std::uint16_t>(indices.begin(), indices.end()));
    return {buffer.address(), static_cast<std::uint32_t>(buffer.size()), format};
  }

  [[nodiscard]] gpu::BufferRef find(VkDeviceAddress address) const {
    const auto holds = [&](const gpu::Buffer& buffer) {
      return address - buffer.address() < buffer.size();
    };
    return std::find_if(buffers_.begin(), buffers_.end() - 1, holds)->find(address);
  }

 private:
  const gpu::Gpu& gpu_;
  std::deque<gpu::Buffer> buffers_;
};

std::vector<DrawMesh> make_records(Uploads& uploads) {
  std::vector<DrawMesh> records;
  for (const Model& model : make_temple()) {
    DrawMesh& record = records.emplace_back();
    record.vertices = uploads.add_vertices(model.vertices);
    record.instances = uploads.add_vertices(model.instances);
    record.indices = uploads.add_indices(model.indices, model.index_format);
    record.draw.index_count = static_cast<std::uint32_t>(model.indices.size());
    record.draw.instance_count = static_cast<std::uint32_t>(model.instances.size());
  }
  return records;
}

/// Vertices that only the device has seen, and their size in bytes that only the device knows.
struct Ring {
  explicit Ring(const gpu::Device& device)
      : vertices(device.gpu(), vk::DeviceSize{2} * kRingVertices * VertexSlot0::kStride,
                 Use::eTransformFeedbackBufferEXT | Use::eVertexBuffer, gpu::Memory::kDevice),
        counter(device.gpu(), sizeof(std::uint32_t),
                Use::eTransformFeedbackCounterBufferEXT | Use::eIndirectBuffer,
                gpu::Memory::kDevice) {
    cmdsig::Table no_inputs;
    no_inputs.topology = kTable.topology;
    const gpu::EmptyPass pass(device.gpu());
    const gpu::Interface inputs(device.gpu(), Stage::eVertex, 0, sizeof(kRingSegments));
    const vk::raii::Pipeline pipeline =
        graphics_pipeline(device.gpu(), inputs, std::array{gpu::Shader{Stage::eVertex, kRingVert}},
                          no_inputs, pass.handle());
    device.run([&](const vk::raii::CommandBuffer& commands) {
      const gpu::DirectDraws direct(device.context(), *commands);
      pass.begin(commands);
      commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
      commands.pushConstants<std::uint32_t>(inputs.layout(), Stage::eVertex, 0, kRingSegments);
      direct.begin_stream_output(vertices.at(), vertices.size());
      direct.draw(kRingVertices, 0);
      direct.end_stream_output(counter.at());
      commands.endRenderPass();
      direct.stream_output_barrier();
    });
  }

  gpu::Buffer vertices;
  gpu::Buffer counter;
};

void bind(const gpu::DirectDraws& direct, const Uploads& uploads, std::uint32_t slot,
          const cmdsig::VertexBufferView& view) {
  direct.bind_vertex_buffer(slot, uploads.find(view.address), view.size, view.stride);
}

void draw_directly(const gpu::DirectDraws& direct, const Uploads& uploads, const DrawMesh& record) {
  bind(direct, uploads, DrawMesh::kVerticesSlot, record.vertices);
  bind(direct, uploads, DrawMesh::kInstancesSlot, record.instances);
  direct.bind_index_buffer(uploads.find(record.indices.address), record.indices.format);
  if (record.draw.instance_count == 1) return direct.draw_indexed(record.draw.index_count, 0, 0);
  direct.draw_indexed_instanced(record.draw.index_count, record.draw.instance_count, 0, 0, 0);
}

void draw_scene(const samples::Common& common, bool directly) {
  gpu::Device device(common.device);
  if (!device.gpu().features.transform_feedback) {
    throw gpu::Error(gpu::Error::Kind::kUnsupported, "the device has no transform feedback");
  }
  const samples::Canvas canvas(device);
  Uploads uploads(device.gpu());
  const std::vector<DrawMesh> records = make_records(uploads);
  const gpu::Buffer& arguments = uploads.add(records);
  const Ring ring(device);
  const auto ring_size = static_cast<std::uint32_t>(ring.vertices.size());
  const cmdsig::VertexBufferView ring_place = uploads.add_vertices(std::vector{ring_instance()});

  const gpu::Interface inputs(device.gpu(), Stage::eVertex, 0, sizeof(Camera));
  const std::array shaders = {gpu::Shader{Stage::eVertex, kSceneVert},
                              gpu::Shader{Stage::eFragment, kSceneFrag}};
  const vk::raii::Pipeline pipeline =
      graphics_pipeline(device.gpu(), inputs, shaders, kTable, canvas.pass());
  const gpu::CommandSignature signature(
      device.context(), kTable,
      {.executor = common.executor,
       .stages = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT,
       .find_buffer = [&](VkDeviceAddress address) { return uploads.find(address); }});
  gpu::Scratch scratch(device.context());
  device.run([&](const vk::raii::CommandBuffer& commands) {
    const auto bind_state = [&](VkCommandBuffer /*commands*/) {
      samples::set_viewport(commands);
      commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
      commands.pushConstants<Camera>(inputs.layout(), Stage::eVertex, 0,
                                     std::bit_cast<Camera>(samples::perspective(0.7F, 1, 40)));
    };
    gpu::IndirectCall meshes(signature, {.max_count = static_cast<std::uint32_t>(records.size()),
                                         .arguments = arguments.at(),
                                         .pipeline = *pipeline,
                                         .scratch = &scratch,
                                         .host = {arguments.bytes()},
                                         .bind_state = std::ref(bind_state)});
    prepare_calls(*commands, meshes).or_throw();
    canvas.begin(commands, {0.62F, 0.78F, 0.94F, 1});
    bind_state(*commands);
    const gpu::DirectDraws direct(device.context(), *commands);
    // The ring is first, since Mesa 22 miscounts a DrawAuto that follows an indirect draw.
    bind(direct, uploads, VertexSlot1::kSlot, ring_place);
    if (directly) {
      direct.bind_vertex_buffer(VertexSlot0::kSlot, ring.vertices.at(), ring_size,
                                VertexSlot0::kStride);
      direct.draw(kRingVertices, 0);
      for (const DrawMesh& record : records) draw_directly(direct, uploads, record);
    } else {
      direct.draw_auto(ring.vertices.at(), ring_size, ring.counter.at(), VertexSlot0::kStride);
      meshes.execute(*commands).or_throw();
    }
    commands.endRenderPass();
  });
  fmt::print(
      "drew {} meshes and a ring {} on {} [{}]\n", records.size(),
      directly ? "directly" : fmt::format("with the {} executor", name_of(signature.executor())),
      device.report().name, device.report().kind);
  if (!common.png.empty()) canvas.save(common.png);
  samples::check_messages(device);
}

}  // namespace
}  // namespace scene

int main(int argc, char** argv) {
  bool directly = false;
  return samples::run_sample(
      argc, argv, "Draws a scene from records that switch vertex and index views.",
      {{"--direct", "Draw it with direct draws, for comparison", &directly}},
      [&](const samples::Common& common) { scene::draw_scene(common, directly); });
}
