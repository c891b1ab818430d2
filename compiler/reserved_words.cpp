#include "compiler/reserved_words.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include <cmdsig/text/strings.hpp>

#include "compiler/word_set.hpp"

namespace cmdsig::compiler {
namespace {

constexpr std::string_view kCppWords =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
    "char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr "
    "constinit continue decltype default delete do double dynamic_cast else enum explicit export "
    "extern false float for friend goto if inline int long mutable namespace new noexcept not "
    "not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires "
    "return short signed sizeof static static_assert static_cast struct switch template this "
    "thread_local throw true try typedef typeid typename typeof union unsigned using virtual void "
    "volatile wchar_t while xor xor_eq NULL SIZE_MAX INT32_MAX INT32_MIN UINT32_MAX UINT64_MAX";

constexpr std::string_view kHlslWords =
    "asm_fragment cbuffer centroid column_major compile compile_fragment discard fxgroup "
    "globallycoherent groupshared in inout interface line lineadj linear matrix nointerpolation "
    "noperspective out packoffset pass pixelfragment point precise row_major sample sampler "
    "sampler_state shared snorm stateblock stateblock_state string tbuffer technique technique10 "
    "technique11 texture triangle triangleadj uniform unorm vector vertexfragment "
    "AppendStructuredBuffer BlendState Buffer ByteAddressBuffer CompileShader ComputeShader "
    "ConstantBuffer ConsumeStructuredBuffer DepthStencilState DepthStencilView DomainShader "
    "GeometryShader HullShader InputPatch LineStream OutputPatch PixelShader PointStream "
    "RasterizerState RayDesc RayQuery RaytracingAccelerationStructure RenderTargetView RWBuffer "
    "RWByteAddressBuffer RWStructuredBuffer SamplerComparisonState SamplerState StructuredBuffer "
    "SubpassInput SubpassInputMS TextureBuffer TriangleStream VertexShader This";

// `length` is no keyword, but glslang takes `.length` for the array method.
constexpr std::string_view kGlslWords =
    "active atomic_uint attribute buffer cast coherent common devicecoherent external filter fixed "
    "flat highp input invariant layout length lowp mediump noinline nonprivate nonuniformEXT "
    "output partition patch precision queuefamilycoherent readonly resource restrict "
    "samplerShadow shadercallcoherent smooth subgroupcoherent subroutine superp varying "
    "workgroupcoherent writeonly accelerationStructureEXT rayQueryEXT VULKAN "
    "pervertexEXT pervertexNV perprimitiveEXT perprimitiveNV perviewNV taskNV taskPayloadSharedEXT "
    "rayPayloadEXT rayPayloadInEXT hitAttributeEXT callableDataEXT callableDataInEXT";

/// Functions, namespaces and local names in generated code, which a type would hide.
constexpr std::string_view kUsedByGeneratedCode =
    "asfloat asint asuint atomicAdd broken capacity counter counter_offset cmdsig floatBitsToUint "
    "i main max min offset record records root slot std uintBitsToFloat value "
    "words";

constexpr std::string_view kSystemMacros =
    "ABSOLUTE CALLBACK CONST DELETE DIFFERENCE EOF ERROR FALSE FAR IGNORE IN INFINITE INFINITY "
    "NAN NEAR OPAQUE OPTIONAL OUT RELATIVE TRANSPARENT TRUE VOID DrawState DrawText cdecl "
    "environ errno exception_code exception_info far hyper i386 linux near pascal small stderr "
    "stdin stdout unix";

constexpr std::string_view kMacro = "macro";

/// Each word with its owner, or kMacro.
const std::unordered_map<std::string_view, std::string_view>& owners() {
  static const auto kOwners = [] {
    std::unordered_map<std::string_view, std::string_view> all(512);
    for (const auto& [words, owner] : {std::pair{kCppWords, std::string_view("C++")},
                                       {kHlslWords, "HLSL"},
                                       {kGlslWords, "GLSL"},
                                       {kSystemMacros, kMacro}}) {
      for (const std::string_view word : split(words, " ")) all.emplace(word, owner);
    }
    return all;
  }();
  return kOwners;
}

/// Removes the first of `options` that starts `text`. An empty option makes the part optional.
bool take(std::string_view& text, std::initializer_list<std::string_view> options) {
  for (const std::string_view option : options) {
    if (!option.empty() && !(text.starts_with(option.front()) && text.starts_with(option))) {
      continue;
    }
    text.remove_prefix(option.size());
    return true;
  }
  return false;
}

/// Whether `text` is `N` or `NxM`, of 1 to 4.
bool is_shape(std::string_view text) {
  const auto side = [&] { return take(text, {"1", "2", "3", "4"}); };
  return side() && (text.empty() || (take(text, {"x"}) && side() && text.empty()));
}

bool is_hlsl_type(std::string_view name) {
  std::string_view number = name;
  if (take(number, {"bool", "int", "uint", "dword", "half", "float", "double", "min16float",
                    "min10float", "min16int", "min12int", "min16uint"}) &&
      take(number, {"8_t", "16_t", "32_t", "64_t", ""}) && (number.empty() || is_shape(number))) {
    return true;
  }
  return take(name, {"RW", ""}) && take(name, {"Texture"}) &&
         take(name, {"1D", "2D", "3D", "Cube"}) && take(name, {"MS", ""}) &&
         take(name, {"Array", ""}) && name.empty();
}

bool is_glsl_type(std::string_view name) {
  const auto digit_or_capital = [](char c) { return is_digit(c) || (c >= 'A' && c <= 'Z'); };
  if (std::none_of(name.begin(), name.end(), digit_or_capital)) return false;
  std::string_view number = name;
  if (take(number, {"b", "d", "f", "h", "i", "u", ""}) &&
      take(number, {"8", "16", "32", "64", ""}) && take(number, {"vec", "mat"}) &&
      is_shape(number) && !number.starts_with('1')) {
    return true;
  }
  if (!name.starts_with("image")) take(name, {"i", "u", "f16"});
  if (take(name, {"subpassInput"})) return name.empty() || name == "MS";
  return take(name, {"sampler", "image", "texture"}) &&
         take(name, {"1D", "2D", "3D", "Cube", "CUBE", "Buffer"}) &&
         take(name, {"Rect", "MS", ""}) && take(name, {"Array", ""}) &&
         take(name, {"Shadow", ""}) && name.empty();
}

}  // namespace

std::string_view reserved_by(std::string_view name) {
  const auto found = owners().find(name);
  if (found != owners().end() && found->second != kMacro) return found->second;
  const bool leading = name.size() > 1 && name[0] == '_' && name[1] >= 'A' && name[1] <= 'Z';
  if (leading || name.find("__") != std::string_view::npos) return "C++";
  if (is_hlsl_type(name)) return "HLSL";
  if (is_glsl_type(name) || name.starts_with("gl_") || name.starts_with("GL_")) return "GLSL";
  return take(name, {"cmdsig_", "Cmdsig", "CMDSIG_", "_padding"}) ? "cmdsig" : "";
}

std::string_view reserved_for_types_by(std::string_view name) {
  static const WordSet kUsed(kUsedByGeneratedCode);
  if (const std::string_view owner = reserved_by(name); !owner.empty()) return owner;
  // With a suffix, a final underscore would become two.
  if (name.starts_with('_') || name.ends_with('_')) return "C++";
  return kUsed.contains(name) ? "cmdsig" : "";
}

bool is_system_macro(std::string_view name) {
  const auto found = owners().find(name);
  return found != owners().end() && found->second == kMacro;
}

}  // namespace cmdsig::compiler
