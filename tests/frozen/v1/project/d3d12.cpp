// The D3D12 glue. It must compile and link, and is not run.
#include <wsl/winadapter.h>
// After the adapter, and before the glue.
#include <directx/d3d12.h>

#include "frame.d3d12.hpp"

static_assert(frozen::MeshD3D12::kTopology == D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
static_assert(frozen::VertexD3D12::kDesc.NumElements == 3);
static_assert(frozen::VertexD3D12::kElements[2].InstanceDataStepRate == 2);

UINT use_d3d12(ID3D12Device* device, ID3D12RootSignature* root, frozen::Mesh& mesh) {
  ID3D12CommandSignature* signature = nullptr;
  frozen::MeshD3D12::create(device, root, &signature);
  frozen::PatchesD3D12::create(device, &signature);
  mesh.draw = cmdsig::from_d3d12(cmdsig::to_d3d12(mesh.draw));
  return frozen::MeshD3D12::desc().ByteStride +
         frozen::MeshD3D12::arguments()[0].Constant.Num32BitValuesToSet;
}
