#include "compiler/check/hlsl_names.hpp"

#include <cmdsig/text/strings.hpp>

#include "compiler/word_set.hpp"

namespace cmdsig::compiler {
namespace {

constexpr std::string_view kFxcWordsInAnyCase = "asm decl pass technique";

/// Its keywords and its predefined macros.
constexpr std::string_view kFxcWords =
    "D3D10_COMPILER D3DX D3DX_VERSION DIRECT3D HLSL_VERSION RasterizerOrderedBuffer "
    "RasterizerOrderedByteAddressBuffer RasterizerOrderedStructuredBuffer "
    "RasterizerOrderedTexture1D RasterizerOrderedTexture1DArray RasterizerOrderedTexture2D "
    "RasterizerOrderedTexture2DArray RasterizerOrderedTexture3D String pixelshader vertexshader";

/// What DXC declares globally, and its modifiers. A member may have these names.
constexpr std::string_view kDxcGlobals =
    "ALL_MEMORY BARRIER_SEMANTIC_FLAG BuiltInTriangleIntersectionAttributes "
    "CANDIDATE_NON_OPAQUE_TRIANGLE CANDIDATE_PROCEDURAL_PRIMITIVE CANDIDATE_TYPE COMMITTED_NOTHING "
    "COMMITTED_PROCEDURAL_PRIMITIVE_HIT COMMITTED_STATUS COMMITTED_TRIANGLE_HIT DEVICE_SCOPE "
    "DispatchNodeInputRecord EmptyNodeInput EmptyNodeOutput EmptyNodeOutputArray FeedbackTexture2D "
    "FeedbackTexture2DArray GROUP_SCOPE GROUP_SHARED_MEMORY GROUP_SYNC GlobalRootSignature "
    "GroupNodeInputRecords GroupNodeOutputRecords HIT_KIND_NONE HIT_KIND_TRIANGLE_BACK_FACE "
    "HIT_KIND_TRIANGLE_FRONT_FACE LocalRootSignature MEMORY_TYPE_FLAG NODE_INPUT_MEMORY "
    "NODE_OUTPUT_MEMORY NodeOutput NodeOutputArray ProceduralPrimitiveHitGroup RAYQUERY_FLAG "
    "RAYQUERY_FLAG_ALLOW_OPACITY_MICROMAPS RAYQUERY_FLAG_NONE "
    "RAYTRACING_PIPELINE_FLAG_ALLOW_OPACITY_MICROMAPS RAYTRACING_PIPELINE_FLAG_NONE "
    "RAYTRACING_PIPELINE_FLAG_SKIP_TRIANGLES RAY_FLAG RAY_FLAG_ACCEPT_FIRST_HIT_AND_END_SEARCH "
    "RAY_FLAG_CULL_BACK_FACING_TRIANGLES RAY_FLAG_CULL_FRONT_FACING_TRIANGLES "
    "RAY_FLAG_CULL_NON_OPAQUE RAY_FLAG_CULL_OPAQUE RAY_FLAG_FORCE_NON_OPAQUE "
    "RAY_FLAG_FORCE_OMM_2_STATE RAY_FLAG_FORCE_OPAQUE RAY_FLAG_NONE "
    "RAY_FLAG_SKIP_CLOSEST_HIT_SHADER RAY_FLAG_SKIP_PROCEDURAL_PRIMITIVES RAY_FLAG_SKIP_TRIANGLES "
    "REORDER_SCOPE RWDispatchNodeInputRecord RWGroupNodeInputRecords RWThreadNodeInputRecord "
    "RaytracingPipelineConfig RaytracingPipelineConfig1 RaytracingShaderConfig "
    "ResourceDescriptorHeap SAMPLER_FEEDBACK_MIN_MIP SAMPLER_FEEDBACK_MIP_REGION_USED "
    "STATE_OBJECT_FLAG_ALLOW_STATE_OBJECT_ADDITIONS SamplerDescriptorHeap StateObjectConfig "
    "SubobjectToExportsAssociation ThreadNodeInputRecord ThreadNodeOutputRecords TriangleHitGroup "
    "UAV_MEMORY center dx indices int8_t4_packed payload primitives reordercoherent "
    "uint8_t4_packed vertices vk";

/// The system values that both take on a vertex shader's input.
constexpr std::string_view kVertexSystemValues =
    "sv_clipdistance sv_culldistance sv_instanceid sv_position sv_rendertargetarrayindex "
    "sv_vertexid sv_viewportarrayindex";

}  // namespace

std::string_view hlsl_compiler_refusing(std::string_view name, NameUse use) {
  static const WordSet kAnyCase(kFxcWordsInAnyCase);
  static const WordSet kFxc(kFxcWords);
  static const WordSet kDxc(kDxcGlobals);
  if (kFxc.contains(name) || kAnyCase.contains(lower(name))) return "FXC";
  return use == NameUse::kType && kDxc.contains(name) ? "DXC" : "";
}

std::vector<std::string_view> names_refused_in_hlsl() {
  std::vector<std::string_view> all;
  for (const std::string_view words : {kFxcWordsInAnyCase, kFxcWords, kDxcGlobals}) {
    for (const std::string_view word : split(words, " ")) all.push_back(word);
  }
  return all;
}

bool is_refused_vertex_semantic(std::string_view semantic) {
  static const WordSet kTaken(kVertexSystemValues);
  const std::string name = lower(semantic);
  return name.starts_with("sv_") && !kTaken.contains(name);
}

}  // namespace cmdsig::compiler
