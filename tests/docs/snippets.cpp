// Compiles the C++ blocks of the pages that have no test of their own. The build writes each block
// to the file that its opening fence names, and this gives it what the page leaves to the reader.
// Nothing here is run.
#include <string_view>

void log(std::string_view message);

// These blocks are whole files. They come first, so that they cannot lean on the headers below.
#include "check_buffer.cpp"
#include "compare_schemas.cpp"
#include "write_junit.cpp"

// The rest are statements. An #include among those does nothing, since it has been read here.
#include <cstring>
#include <fstream>

#include <wsl/winadapter.h>

// Outside Windows, this needs the adapter before it.
#include <d3d12.h>

#include "mesh.d3d12.hpp"
#include "mesh.vk.hpp"

void read_back(ID3D12GraphicsCommandList* list, ID3D12Resource* arguments, ID3D12Resource* readback,
               UINT size) {
#include "read_back.cpp"
}

void fill_record(std::byte* mapped, std::size_t i, std::uint64_t camera_address,
                 std::uint64_t index_address) {
#include "fill_record.cpp"
}

#pragma pack(push, 4)
struct MyCommand {
  UINT object[5];
  D3D12_GPU_VIRTUAL_ADDRESS cbv;
  D3D12_GPU_VIRTUAL_ADDRESS bones;
  D3D12_VERTEX_BUFFER_VIEW vertices;
  D3D12_INDEX_BUFFER_VIEW indices;
  D3D12_DRAW_INDEXED_ARGUMENTS args;
  UINT tail[2];
};
#pragma pack(pop)

#include "assert_struct.cpp"

HRESULT create_signature(ID3D12Device* device, ID3D12RootSignature* root_signature) {
#include "create_signature.cpp"
  return result;
}

void start_d3d12(ID3D12Device* device, ID3D12RootSignature* root_signature,
                 D3D12_GRAPHICS_PIPELINE_STATE_DESC& pipeline_desc) {
#include "start_d3d12.cpp"
}

#ifdef VK_EXT_device_generated_commands
void call_vulkan(VkDevice device, VkGraphicsPipelineCreateInfo& pipeline_info,
                 VkPipelineLayout pipeline_layout, VkShaderStageFlags stages,
                 VkIndirectCommandsLayoutEXT& layout, VkCommandBuffer commands, VkBuffer buffer,
                 VkDeviceSize counter_offset, std::uint32_t capacity) {
#include "call_vulkan.cpp"
}
#endif
