// Creates a command signature through the generated glue on vkd3d's ID3D12Device, executes one
// record of three, and prints how many thread groups ran.
#define INITGUID
#include <vkd3d_utils.h>

// Right after vkd3d's `min` and `max` macros, which the standard library cannot take.
#include "padded.d3d12.hpp"
#undef min
#undef max

#include <cstdio>
#include <vector>

#include "tests/support/vkd3d.hpp"

namespace {

using namespace d3d12;

/// Assembled by hand, so that this program needs neither FXC nor Wine.
std::vector<std::uint32_t> counting_shader() {
  // clang-format off
  return {
      0x43425844,                                           // DXBC
      0x5CCCF690, 0xF00243E9, 0xE6663917, 0xB56A6CD4,       // the checksum of what follows
      1, 156, 3, 44, 60, 76,                                // its version, size and three parts
      0x4E475349, 8, 0, 8,                                  // ISGN: no inputs
      0x4E47534F, 8, 0, 8,                                  // OSGN: no outputs
      0x58454853, 72, 0x00050050, 18,                       // SHEX: cs_5_0
      0x0100086A,                                           // dcl_globalFlags refactoringAllowed
      0x0300009D, 0x0011E000, 0,                            // dcl_uav_raw u0
      0x0400009B, 1, 1, 1,                                  // dcl_thread_group 1, 1, 1
      0x070000AD, 0x0011E000, 0, 0x4001, 0, 0x4001, 1,      // atomic_iadd u0, l(0), l(1)
      0x0100003E};                                          // ret
  // clang-format on
}

/// A compute list with the counting shader bound, and `counter` as its UAV.
ID3D12GraphicsCommandList* begin_counting(ID3D12Device* device, ID3D12Resource* counter) {
  D3D12_ROOT_PARAMETER uav{};
  uav.ParameterType = D3D12_ROOT_PARAMETER_TYPE_UAV;
  D3D12_COMPUTE_PIPELINE_STATE_DESC desc{};
  desc.pRootSignature = make_root_signature(device, 1, &uav);
  const std::vector<std::uint32_t> shader = counting_shader();
  desc.CS = {shader.data(), shader.size() * sizeof(shader[0])};
  ID3D12PipelineState* pipeline = nullptr;
  check(device->CreateComputePipelineState(&desc, IID_ID3D12PipelineState, out(pipeline)),
        "CreateComputePipelineState");
  ID3D12GraphicsCommandList* list = begin_list(device);
  list->SetPipelineState(pipeline);
  list->SetComputeRootSignature(desc.pRootSignature);
  list->SetComputeRootUnorderedAccessView(0, counter->GetGPUVirtualAddress());
  return list;
}

}  // namespace

int main() {
  ID3D12Device* device = open_device();
  ID3D12CommandSignature* signature = nullptr;
  check(PaddedD3D12::create(device, &signature), "CreateCommandSignature");

  Padded records[3] = {};
  records[0].groups = {1, 1, 1};
  records[1].groups = {9, 9, 9};
  records[2].groups = {2, 3, 7};
  ID3D12Resource* counter = make_buffer(device, sizeof(std::uint32_t));
  ID3D12GraphicsCommandList* list = begin_counting(device, counter);
  // vkd3d 1.2 executes only one dispatch a call, and ignores root arguments.
  list->ExecuteIndirect(signature, 1, make_buffer(device, sizeof(records), records),
                        UINT64{2} * PaddedD3D12::desc().ByteStride, nullptr, 0);
  submit_and_wait(device, list);

  std::printf("%u groups\n", *mapped<std::uint32_t>(counter));
  finish(0);
}
