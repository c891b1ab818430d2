// The engine around step 4 of docs/tutorial.md, on vkd3d. It reads cull.dxbc and draw.dxbc from the
// current folder, and prints what each frame drew.
// Usage: tutorial_d3d12 OBJECTS...
#include <cstdio>
#include <fstream>
#include <functional>
#include <iterator>
#include <set>
#include <string>

#include "draws.hpp"
#include "tests/docs/tutorial/frames.hpp"
#include "tests/support/vkd3d.hpp"

// It needs D3D12's header first.
#include "draws.d3d12.hpp"

namespace tutorial {
namespace {

using namespace d3d12;

constexpr UINT kSky = 77;

void require(bool holds, const char* what) {
  if (holds) return;
  std::printf("failed: %s\n", what);
  finish(1);
}

/// The command list as the page's code sees it. It passes each call on, and adds what vkd3d 1.2
/// lacks: the checks of the records' state, and the meaning of a record's root constant.
// NOLINTBEGIN(readability-identifier-naming): these are D3D12's names.
struct ID3D12GraphicsCommandList {
  ::ID3D12GraphicsCommandList* real;
  D3D12_RESOURCE_STATES state = D3D12_RESOURCE_STATE_COMMON;
  UINT object = kSky;  ///< Root parameter 0.

  void ResourceBarrier(UINT count, const D3D12_RESOURCE_BARRIER* barrier) {
    require(count == 1 && barrier->Transition.StateBefore == state, "a barrier's StateBefore");
    state = barrier->Transition.StateAfter;
    real->ResourceBarrier(count, barrier);
  }
  void CopyBufferRegion(ID3D12Resource* to, UINT64 to_offset, ID3D12Resource* from,
                        UINT64 from_offset, UINT64 size) const {
    require(state == D3D12_RESOURCE_STATE_COPY_DEST, "the state for a copy");
    real->CopyBufferRegion(to, to_offset, from, from_offset, size);
  }
  void Dispatch(UINT x, UINT y, UINT z) const {
    require(state == D3D12_RESOURCE_STATE_UNORDERED_ACCESS, "the state for culling");
    real->Dispatch(x, y, z);
  }
  void IASetPrimitiveTopology(D3D_PRIMITIVE_TOPOLOGY topology) const {
    real->IASetPrimitiveTopology(topology);
  }
  void ExecuteIndirect(ID3D12CommandSignature* signature, UINT max_count, ID3D12Resource* records,
                       UINT64 offset, ID3D12Resource* count, UINT64 count_offset) {
    require(state == D3D12_RESOURCE_STATE_INDIRECT_ARGUMENT, "the state for ExecuteIndirect");
    // vkd3d 1.2 reads the draw from the record's first byte, whatever comes before it.
    real->ExecuteIndirect(signature, max_count, records, offset + Draw::kDrawOffset, count,
                          count_offset);
    object = 0;
  }
  void SetGraphicsRoot32BitConstant(UINT parameter, UINT value, UINT offset) {
    if (parameter == 0 && offset == 0) object = value;
    real->SetGraphicsRoot32BitConstant(parameter, value, offset);
  }
};
// NOLINTEND(readability-identifier-naming)

struct Scene {
  using Step = std::function<void(ID3D12GraphicsCommandList*)>;

  UINT object_count = 0;
  UINT capacity = kCapacity;
  UINT sky_object = kSky;
  ID3D12Resource* records = nullptr;
  ID3D12Resource* zero = nullptr;
  ID3D12RootSignature* root_signature = nullptr;
  ID3D12CommandSignature* signature = nullptr;
  Step bind_culling;
  Step bind_drawing;
  Step draw_sky;
};

#include "frame_d3d12.cpp"

/// Constants at b0, and then a UAV at u0 if there are two parameters.
ID3D12RootSignature* make_root(ID3D12Device* device, UINT constants, UINT parameter_count) {
  D3D12_ROOT_PARAMETER parameters[2] = {};
  parameters[0].ParameterType = D3D12_ROOT_PARAMETER_TYPE_32BIT_CONSTANTS;
  parameters[0].Constants.Num32BitValues = constants;
  parameters[1].ParameterType = D3D12_ROOT_PARAMETER_TYPE_UAV;
  return make_root_signature(device, parameter_count, parameters);
}

std::string read_shader(const char* name) {
  std::ifstream file(name, std::ios::binary);
  require(file.is_open(), name);
  return {std::istreambuf_iterator<char>(file), {}};
}

void add_culling(ID3D12Device* device, Scene& scene) {
  const std::string code = read_shader("cull.dxbc");
  D3D12_COMPUTE_PIPELINE_STATE_DESC desc{};
  desc.pRootSignature = make_root(device, 2, 2);
  desc.CS = {code.data(), code.size()};
  ID3D12PipelineState* pipeline = nullptr;
  check(device->CreateComputePipelineState(&desc, IID_ID3D12PipelineState, out(pipeline)),
        "CreateComputePipelineState");
  scene.bind_culling = [&scene, pipeline,
                        root = desc.pRootSignature](ID3D12GraphicsCommandList* list) {
    const UINT constants[] = {scene.object_count, scene.capacity};
    list->real->SetPipelineState(pipeline);
    list->real->SetComputeRootSignature(root);
    list->real->SetComputeRoot32BitConstants(0, 2, constants, 0);
    list->real->SetComputeRootUnorderedAccessView(1, scene.records->GetGPUVirtualAddress());
  };
}

void add_drawing(ID3D12Device* device, Scene& scene) {
  const std::string code = read_shader("draw.dxbc");
  D3D12_GRAPHICS_PIPELINE_STATE_DESC
  desc{};  // NOLINT(bugprone-invalid-enum-default-initialization)
  desc.pRootSignature = scene.root_signature;
  desc.VS = {code.data(), code.size()};
  desc.SampleMask = ~0U;
  desc.RasterizerState.FillMode = D3D12_FILL_MODE_SOLID;
  desc.RasterizerState.CullMode = D3D12_CULL_MODE_NONE;
  desc.PrimitiveTopologyType = DrawD3D12::kTopologyType;
  desc.SampleDesc.Count = 1;
  ID3D12PipelineState* pipeline = nullptr;
  check(device->CreateGraphicsPipelineState(&desc, IID_ID3D12PipelineState, out(pipeline)),
        "CreateGraphicsPipelineState");
  constexpr UINT kIndexBytes = sizeof(UINT) * 3 * kMostObjects;
  const D3D12_INDEX_BUFFER_VIEW indices = {make_buffer(device, kIndexBytes)->GetGPUVirtualAddress(),
                                           kIndexBytes, DXGI_FORMAT_R32_UINT};
  scene.bind_drawing = [&scene, pipeline, indices](ID3D12GraphicsCommandList* list) {
    const D3D12_VIEWPORT viewport = {0, 0, 1, 1, 0, 1};
    const D3D12_RECT scissor = {0, 0, 1, 1};
    list->real->SetPipelineState(pipeline);
    list->real->SetGraphicsRootSignature(scene.root_signature);
    list->real->RSSetViewports(1, &viewport);
    list->real->RSSetScissorRects(1, &scissor);
    list->real->IASetIndexBuffer(&indices);
  };
  scene.draw_sky = [](ID3D12GraphicsCommandList* list) {
    require(list->object == kSky, "the root constant after ExecuteIndirect");
  };
}

/// Returns how many triangles the device drew.
UINT draw_frame(ID3D12Device* device, const Scene& scene) {
  constexpr auto kStatistics = D3D12_QUERY_TYPE_PIPELINE_STATISTICS;
  ID3D12GraphicsCommandList list{begin_list(device)};
  const D3D12_QUERY_HEAP_DESC desc = {D3D12_QUERY_HEAP_TYPE_PIPELINE_STATISTICS, 1, 0};
  ID3D12QueryHeap* queries = nullptr;
  check(device->CreateQueryHeap(&desc, IID_ID3D12QueryHeap, out(queries)), "CreateQueryHeap");
  ID3D12Resource* statistics = make_buffer(device, sizeof(D3D12_QUERY_DATA_PIPELINE_STATISTICS));

  list.real->BeginQuery(queries, kStatistics, 0);
  record_frame(&list, scene);
  list.real->EndQuery(queries, kStatistics, 0);
  list.real->ResolveQueryData(queries, kStatistics, 0, 1, statistics, 0);
  submit_and_wait(device, list.real);
  return static_cast<UINT>(mapped<D3D12_QUERY_DATA_PIPELINE_STATISTICS>(statistics)->IAPrimitives);
}

void check_records(const Scene& scene, UINT drawn) {
  require(drawn <= kCapacity, "no more draws than records");
  const auto* records = mapped<Draw>(scene.records);
  std::set<UINT> seen;
  for (UINT i = 0; i < drawn; ++i) {
    const UINT object = records[i].object;
    require(object < scene.object_count && object % 2 == 1 && seen.insert(object).second,
            "each record is another visible object");
    require(records[i].draw.firstIndex == 3 * object, "each record draws its object's mesh");
  }
}

[[noreturn]] void draw_frames(const std::vector<std::uint32_t>& frames) {
  ID3D12Device* device = open_device();
  Scene scene;
  scene.records = make_buffer(device, cmdsig::buffer_size_with_counter<Draw>(kCapacity));
  scene.zero = make_buffer(device, 4);
  scene.root_signature = make_root(device, 1, 1);
  check(create_signature(device, scene), "CreateCommandSignature");
  add_culling(device, scene);
  add_drawing(device, scene);
  for (const UINT objects : frames) {
    scene.object_count = objects;
    const UINT drawn = draw_frame(device, scene);
    check_records(scene, drawn);
    std::printf("drew %u of %u objects\n", drawn, objects);
  }
  finish(0);
}

}  // namespace
}  // namespace tutorial

int main(int argc, char** argv) try {
  tutorial::draw_frames(tutorial::frames_of({argv + 1, argv + argc}));
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
