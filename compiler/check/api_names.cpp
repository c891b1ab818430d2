#include "compiler/check/api_names.hpp"

#include <cmdsig/text/strings.hpp>

#include "compiler/word_set.hpp"

namespace cmdsig::compiler {
namespace {

constexpr std::string_view kVulkanHeader = "vulkan.h";
constexpr std::string_view kD3d12Header = "d3d12.h";

/// Core types without their `Vk`. Engines name types of their own so too, such as `VkMesh`.
constexpr std::string_view kVulkanTypes =
    "AllocationCallbacks BaseInStructure BaseOutStructure BlendFactor BlendOp Bool32 BorderColor "
    "Buffer BufferCopy BufferCopy2 BufferImageCopy BufferImageCopy2 BufferMemoryBarrier "
    "BufferMemoryBarrier2 BufferView ChromaLocation ClearColorValue ClearDepthStencilValue "
    "ClearRect ClearValue CommandBuffer CommandBufferLevel CommandPool CompareOp ComponentMapping "
    "ComponentSwizzle ConformanceVersion CopyDescriptorSet DescriptorPool DescriptorPoolSize "
    "DescriptorSet DescriptorSetLayout DescriptorSetLayoutBinding DescriptorSetLayoutSupport "
    "DescriptorType Device DeviceAddress DeviceMemory DeviceSize DispatchIndirectCommand "
    "DrawIndexedIndirectCommand DrawIndirectCommand DriverId DynamicState Event Extent2D Extent3D "
    "Fence Filter Flags64 Format FormatProperties3 Framebuffer FrontFace Image ImageBlit "
    "ImageBlit2 ImageCopy ImageCopy2 ImageLayout ImageMemoryBarrier ImageMemoryBarrier2 "
    "ImageResolve ImageResolve2 ImageSubresource ImageSubresourceLayers ImageSubresourceRange "
    "ImageTiling ImageType ImageView ImageViewType IndexType Instance InternalAllocationType "
    "LogicOp MappedMemoryRange MemoryBarrier MemoryBarrier2 MemoryDedicatedRequirements MemoryHeap "
    "MemoryRequirements MemoryRequirements2 MemoryType ObjectType Offset2D Offset3D PhysicalDevice "
    "Pipeline PipelineBindPoint PipelineCache PipelineCacheHeaderVersion PipelineCreationFeedback "
    "PipelineLayout PointClippingBehavior PolygonMode PrimitiveTopology PrivateDataSlot "
    "PushConstantRange QueryPool QueryType Queue Rect2D RenderPass Result SampleMask Sampler "
    "SamplerAddressMode SamplerMipmapMode SamplerReductionMode Semaphore SemaphoreType "
    "ShaderModule SharingMode SpecializationMapEntry StencilOp StencilOpState StructureType "
    "SubresourceLayout SystemAllocationScope TessellationDomainOrigin VendorId VertexInputRate "
    "Viewport WriteDescriptorSet";

/// From windows.h, which d3d12.h includes.
constexpr std::string_view kWindowsNames =
    "Arc Beep BITMAP BOOL BYTE CHAR Chord CONTEXT DWORD Ellipse Escape FLOAT GUID HANDLE HRESULT "
    "IID INPUT INT INT32 IUnknown LONG LUID MSG Pie POINT Polygon Polyline RECT Rectangle SHORT "
    "SIZE Sleep UINT UINT32 UINT64 ULONG WORD";

constexpr std::string_view kVulkanMacros =
    "VK_FALSE VK_HEADER_VERSION VK_NULL_HANDLE VK_TRUE VK_WHOLE_SIZE";

bool is_vulkan_type(std::string_view name) {
  static const WordSet kListed(kVulkanTypes);
  const auto ends_so = [&](std::string_view suffix) { return name.ends_with(suffix); };
  return name.starts_with("Vk") &&
         (kListed.contains(name.substr(2)) || ends_so("KHR") || ends_so("EXT") || ends_so("NV"));
}

}  // namespace

std::string_view api_header_declaring(std::string_view name) {
  static const WordSet kWindows(kWindowsNames);
  // Both APIs keep these prefixes for themselves, and write what follows in capitals.
  const auto has_prefix = [&](std::string_view prefix) {
    return name.starts_with(prefix) && name == upper(name);
  };
  if (is_vulkan_type(name) || has_prefix("VK_")) return kVulkanHeader;
  const bool in_d3d12 = has_prefix("D3D12_") || has_prefix("D3D_") || has_prefix("DXGI_") ||
                        name.starts_with("ID3D12") || kWindows.contains(name);
  return in_d3d12 ? kD3d12Header : "";
}

std::string_view api_header_with_macro(std::string_view name) {
  static const WordSet kListed(kVulkanMacros);
  return name.starts_with("VK_") && kListed.contains(name) ? kVulkanHeader : "";
}

std::vector<std::string> listed_api_names() {
  std::vector<std::string> names;
  for (const std::string_view name : split(kVulkanTypes, " "))
    names.push_back("Vk" + std::string(name));
  for (const std::string_view words : {kWindowsNames, kVulkanMacros}) {
    for (const std::string_view name : split(words, " ")) names.emplace_back(name);
  }
  return names;
}

}  // namespace cmdsig::compiler
