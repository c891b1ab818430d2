/// D3D12 for small programs that run on vkd3d. They release nothing, and end at the first failure.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <cstring>

#define INITGUID
#include <vkd3d_utils.h>
// The standard library cannot take vkd3d's macros.
#undef min
#undef max

namespace d3d12 {

[[noreturn]] inline void finish(int status) {
  std::fflush(stdout);
  std::_Exit(status);  // Nothing is released, so the driver's threads are still running.
}

inline void check(HRESULT result, const char* what) {
  if (SUCCEEDED(result)) return;
  std::printf("%s failed with 0x%08X\n", what, static_cast<unsigned>(result));
  finish(1);
}

template <typename Interface>
void** out(Interface*& pointer) {
  return reinterpret_cast<void**>(&pointer);
}

[[nodiscard]] inline ID3D12Device* open_device() {
  ID3D12Device* device = nullptr;
  check(D3D12CreateDevice(nullptr, D3D_FEATURE_LEVEL_11_0, IID_ID3D12Device, out(device)),
        "D3D12CreateDevice");
  return device;
}

template <typename T>
[[nodiscard]] T* mapped(ID3D12Resource* buffer) {
  T* contents = nullptr;
  check(buffer->Map(0, nullptr, out(contents)), "Map");
  return contents;
}

/// Readable by the host. It holds `size` bytes of `contents`, or zeros.
[[nodiscard]] inline ID3D12Resource* make_buffer(ID3D12Device* device, UINT64 size,
                                                 const void* contents = nullptr) {
  const D3D12_HEAP_PROPERTIES heap = {D3D12_HEAP_TYPE_CUSTOM, D3D12_CPU_PAGE_PROPERTY_WRITE_BACK,
                                      D3D12_MEMORY_POOL_L0, 0, 0};
  D3D12_RESOURCE_DESC desc{};
  desc.Dimension = D3D12_RESOURCE_DIMENSION_BUFFER;
  desc.Width = size;
  desc.Height = desc.DepthOrArraySize = desc.MipLevels = 1;
  desc.SampleDesc.Count = 1;
  desc.Layout = D3D12_TEXTURE_LAYOUT_ROW_MAJOR;
  desc.Flags = D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS;
  ID3D12Resource* buffer = nullptr;
  check(device->CreateCommittedResource(&heap, D3D12_HEAP_FLAG_NONE, &desc,
                                        D3D12_RESOURCE_STATE_COMMON, nullptr, IID_ID3D12Resource,
                                        out(buffer)),
        "CreateCommittedResource");
  void* bytes = mapped<void>(buffer);
  std::memset(bytes, 0, size);
  if (contents != nullptr) std::memcpy(bytes, contents, size);
  buffer->Unmap(0, nullptr);
  return buffer;
}

[[nodiscard]] inline ID3D12RootSignature* make_root_signature(
    ID3D12Device* device, UINT count, const D3D12_ROOT_PARAMETER* parameters) {
  const D3D12_ROOT_SIGNATURE_DESC desc = {count, parameters, 0, nullptr,
                                          D3D12_ROOT_SIGNATURE_FLAG_NONE};
  ID3DBlob* blob = nullptr;
  check(D3D12SerializeRootSignature(&desc, D3D_ROOT_SIGNATURE_VERSION_1_0, &blob, nullptr),
        "D3D12SerializeRootSignature");
  ID3D12RootSignature* root = nullptr;
  check(device->CreateRootSignature(0, blob->GetBufferPointer(), blob->GetBufferSize(),
                                    IID_ID3D12RootSignature, out(root)),
        "CreateRootSignature");
  return root;
}

[[nodiscard]] inline ID3D12GraphicsCommandList* begin_list(ID3D12Device* device) {
  constexpr auto kDirect = D3D12_COMMAND_LIST_TYPE_DIRECT;
  ID3D12CommandAllocator* allocator = nullptr;
  check(device->CreateCommandAllocator(kDirect, IID_ID3D12CommandAllocator, out(allocator)),
        "CreateCommandAllocator");
  ID3D12GraphicsCommandList* list = nullptr;
  check(device->CreateCommandList(0, kDirect, allocator, nullptr, IID_ID3D12GraphicsCommandList,
                                  out(list)),
        "CreateCommandList");
  return list;
}

inline void submit_and_wait(ID3D12Device* device, ID3D12GraphicsCommandList* list) {
  check(list->Close(), "Close");
  const D3D12_COMMAND_QUEUE_DESC desc{};
  ID3D12CommandQueue* queue = nullptr;
  check(device->CreateCommandQueue(&desc, IID_ID3D12CommandQueue, out(queue)),
        "CreateCommandQueue");
  ID3D12Fence* fence = nullptr;
  check(device->CreateFence(0, D3D12_FENCE_FLAG_NONE, IID_ID3D12Fence, out(fence)), "CreateFence");
  ID3D12CommandList* lists[] = {list};
  queue->ExecuteCommandLists(1, lists);
  check(queue->Signal(fence, 1), "Signal");
  HANDLE done = vkd3d_create_event();
  check(fence->SetEventOnCompletion(1, done), "SetEventOnCompletion");
  vkd3d_wait_event(done, VKD3D_INFINITE);
}

}  // namespace d3d12
