// The D3D12 glue of four schemas, included together and read back through Microsoft's structs. The
// test includes d3d12.h first, and defines NEW_D3D12 where that knows every argument type.
#include "common.d3d12.hpp"
#include "compute.d3d12.hpp"
#include "mesh.d3d12.hpp"
#include "scene.d3d12.hpp"

#define CHECK(condition) \
  if (!(condition)) return __LINE__

int main() {
  const D3D12_COMMAND_SIGNATURE_DESC desc = scene::DrawSkinnedD3D12::desc();
  const D3D12_INDIRECT_ARGUMENT_DESC* arguments = desc.pArgumentDescs;
  CHECK(desc.ByteStride == 192 && desc.NumArgumentDescs == 6 && desc.NodeMask == 0);
  CHECK(compute::BlurD3D12::desc().NodeMask == 2);
  CHECK(arguments[0].Type == D3D12_INDIRECT_ARGUMENT_TYPE_CONSTANT);
  CHECK(arguments[1].Constant.RootParameterIndex == 1);
  CHECK(arguments[1].Constant.DestOffsetIn32BitValues == 9);
  CHECK(arguments[0].Constant.Num32BitValuesToSet == 8);
  CHECK(arguments[3].UnorderedAccessView.RootParameterIndex == 3);
  CHECK(arguments[4].VertexBuffer.Slot == 3);
  CHECK(arguments[5].Type == D3D12_INDIRECT_ARGUMENT_TYPE_DRAW);
  CHECK(scene::DrawMeshletsD3D12::arguments()[1].Type ==
        D3D12_INDIRECT_ARGUMENT_TYPE_DISPATCH_MESH);
  CHECK(compute::TraceD3D12::arguments()[1].Type == D3D12_INDIRECT_ARGUMENT_TYPE_DISPATCH_RAYS);
#ifdef NEW_D3D12
  CHECK(arguments[2].Type == D3D12_INDIRECT_ARGUMENT_TYPE_INCREMENTING_CONSTANT);
  CHECK(arguments[2].IncrementingConstant.RootParameterIndex == 1);
  CHECK(arguments[2].IncrementingConstant.DestOffsetIn32BitValues == 11);
#endif
  CHECK(scene::DrawSkinnedD3D12::kTopology == D3D_PRIMITIVE_TOPOLOGY_TRIANGLESTRIP);
  CHECK(std::memcmp(&cmdsig::kCommandSignatureIid, &IID_ID3D12CommandSignature, sizeof(IID)) == 0);

  const D3D12_INPUT_LAYOUT_DESC input = engine::gpu::SkinnedD3D12::kDesc;
  const D3D12_INPUT_ELEMENT_DESC& last = input.pInputElementDescs[5];
  CHECK(input.NumElements == 6 && input.pInputElementDescs[4].SemanticIndex == 1);
  CHECK(last.Format == DXGI_FORMAT_R32G32_UINT && last.InputSlot == 3);
  CHECK(last.AlignedByteOffset == 8 && last.InstanceDataStepRate == 2);

  demo::DrawMesh record{};
  record.indices =
      cmdsig::from_d3d12(D3D12_INDEX_BUFFER_VIEW{0x500000010, 6, DXGI_FORMAT_R16_UINT});
  CHECK(record.indices.address == 0x500000010 && record.indices.format == cmdsig::kIndex16);
  record.draw.base_vertex = -7;
  CHECK(cmdsig::to_d3d12(record.draw).BaseVertexLocation == -7);
  compute::Trace trace{};
  trace.rays.hit.stride = 64;
  CHECK(cmdsig::to_d3d12(trace.rays).HitGroupTable.StrideInBytes == 64);
  return 0;
}
