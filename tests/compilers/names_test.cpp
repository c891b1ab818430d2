// Names and semantics through cmdsig, DXC and FXC. cmdsig warns if and only if one of them refuses.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmdsig/text/strings.hpp>

#include "compiler/check/hlsl_names.hpp"
#include "tests/compilers/compilers.hpp"
#include "tests/compilers/every_helper.hpp"
#include "tests/support/schema.hpp"

namespace cmdsig::test {
namespace {

/// A schema that cmdsig refuses outright has no HLSL, and is passed over.
void expect_agreement(const std::vector<std::string>& schemas) {
  const Workspace folder;
  std::vector<std::pair<std::string, bool>> warned;
  std::vector<std::string> dxc_jobs;
  std::vector<std::string> fxc_jobs;
  for (const std::string& schema : schemas) {
    const compiler::Compilation result = compile(schema);
    if (!result.layout) continue;
    const std::string file = fmt::format("{}.hlsl", warned.size());
    const compiler::Layout& layout = *result.layout;
    folder.write(file + 'i', compiler::find_output("hlsl")->emit(layout));
    const bool vertex = !layout.input_layouts.empty();
    folder.write(file, vertex ? shader_using(*layout.input_layouts[0], file + 'i')
                              : shaders_using(layout.signatures[0]->record, file + 'i')[0]);
    // Only with -spirv does DXC have the namespace vk.
    dxc_jobs.push_back((vertex ? "-T vs_6_8 " : "-spirv -T cs_6_8 ") + file);
    fxc_jobs.push_back((vertex ? "-T vs_5_1 " : "-T cs_5_1 ") + file);
    warned.emplace_back(schema, !result.diagnostics.empty());
  }
  ASSERT_GT(2 * warned.size(), schemas.size());
  const std::vector<Compiled> dxc = compile_each(Compiler::kDxc, folder, dxc_jobs);
  const std::vector<Compiled> fxc = compile_each(Compiler::kFxc, folder, fxc_jobs);
  for (std::size_t i = 0; i < warned.size(); ++i) {
    EXPECT_EQ(warned[i].second, !dxc[i].succeeded || !fxc[i].succeeded)
        << warned[i].first << '\n'
        << dxc[i].messages << fxc[i].messages;
  }
}

TEST(HlslNames, GetAWarningWhereACompilerRefusesThem) {
  std::vector<std::string_view> names = compiler::names_refused_in_hlsl();
  for (const std::string_view name : split("Asm DECL Pass pAsS Technique STRING Technique10 "
                                           "Texture Vertices Payload Passes four rest lanes",
                                           " "))
    names.push_back(name);
  std::vector<std::string> schemas;
  for (const std::string_view name : names) {
    schemas.push_back(fmt::format("signature S {{ draw; tail {{ u32 {}; }} }}", name));
    schemas.push_back(
        fmt::format("struct {0} {{ u32 a; }} signature S {{ draw; tail {{ {0} b; }} }}", name));
  }
  expect_agreement(schemas);
}

TEST(HlslSemantics, GetAWarningWhereACompilerRefusesThem) {
  std::vector<std::string> schemas;
  for (const std::string_view semantic :
       split("POSITION DEPTH PSIZE VFACE DECL PASS SV SVX SV_Anything sv_target SV_Barycentrics "
             "SV_ClipDistance SV_Coverage "
             "SV_CullDistance SV_CullPrimitive SV_Depth SV_DepthLessEqual SV_DispatchThreadID "
             "SV_DomainLocation SV_GroupID "
             "SV_GroupIndex SV_GSInstanceID SV_InnerCoverage SV_InsideTessFactor SV_InstanceID "
             "SV_IsFrontFace "
             "SV_OutputControlPointID SV_Position SV_PrimitiveID SV_RenderTargetArrayIndex "
             "SV_SampleIndex SV_ShadingRate "
             "SV_StartInstanceLocation SV_StartVertexLocation SV_StencilRef SV_TessFactor "
             "SV_VertexID SV_ViewID "
             "SV_ViewportArrayIndex",
             " ")) {
    schemas.push_back(fmt::format("input_layout V {{ {} R32_UINT; }}", semantic));
  }
  expect_agreement(schemas);
}

}  // namespace
}  // namespace cmdsig::test
