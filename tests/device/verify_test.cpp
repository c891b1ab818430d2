#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/device/device.hpp"
#include "tests/device/fixture.hpp"
#include "tests/support/contents.hpp"

namespace cmdsig::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

json check_named(const json& signature, const std::string& name) {
  for (const json& check : signature.at("checks")) {
    if (check.at("name") == name) return check;
  }
  throw std::out_of_range("no check " + name);
}

TEST(Verify, ProvesAllTwelveArgumentTypesAndSaysWhoReadEachField) {
  const Workspace folder;
  folder.write("all.cmdsig", R"(
    signature Indexed (topology = triangle_strip, stride = 96) {
      constant c (root_parameter = 0) { i32 bias; f32 scale[2]; }
      incrementing_constant id (root_parameter = 0, dest_offset = 3);
      cbv a (root_parameter = 1); srv b (root_parameter = 2); uav u (root_parameter = 3);
      vertex_buffer_view v (slot = 3); index_buffer_view ib; draw_indexed action;
    }
    signature Plain { draw action; tail { address mine; } }
    signature Compute { constant c (root_parameter = 0); dispatch action; }
    signature Mesh { constant c (root_parameter = 0); dispatch_mesh action; }
    signature Rays { constant c (root_parameter = 0); dispatch_rays action; })");
  const Outcome outcome = folder.cmdsig(validated({"verify", "all.cmdsig", "--format", "json"}));
  ASSERT_EQ(outcome.status, 0) << outcome;
  const json report = json::parse(outcome.out);
  ASSERT_EQ(report.at("signatures").size(), 5);
  for (const json& signature : report.at("signatures")) {
    for (const char* leg : {"cpp", "glsl", "hlsl"}) {
      EXPECT_EQ(check_named(signature, leg).at("status"), "pass") << signature;
    }
    const json execute = check_named(signature, "execute");
    const bool optional =
        !driver().everything && (signature.at("name") == "Mesh" || signature.at("name") == "Rays");
    if (optional && execute.at("status") == "skipped") {
      EXPECT_THAT(execute.at("reason").get<std::string>(), HasSubstr("the device has no"));
      continue;
    }
    EXPECT_EQ(execute.at("status"), "pass") << signature;
    EXPECT_FALSE(signature.at("fields").empty());
    for (const json& field : signature.at("fields")) {
      const std::string path = field.at("path");
      const bool view = path.starts_with("v.") || path.starts_with("ib.");
      const bool by_driver = signature.at("executor") == "generated" || path.starts_with("action.");
      const bool translated = path == "ib.format" && driver().name == "minimal";
      EXPECT_EQ(field.at("read_by"), translated  ? "shader"
                                     : by_driver ? "driver"
                                     : view      ? "host"
                                                 : "shader")
          << path;
    }
  }
  EXPECT_TRUE(!driver().everything || report.at("executor") == "generated")
      << report.at("executor");
}

/// Each name with the status of its `execute` check. All other checks must pass.
std::map<std::string, std::string> executions_of(const std::string& schema) {
  const Outcome outcome = Workspace().cmdsig(
      validated({"verify", source_path("tests/generated/schemas/" + schema), "--format", "json"}));
  EXPECT_EQ(outcome.status, 0) << outcome;
  std::map<std::string, std::string> statuses;
  const json report = json::parse(outcome.out);
  for (const json& each : report.at("signatures")) {
    for (const char* leg : {"cpp", "glsl", "hlsl"})
      EXPECT_EQ(check_named(each, leg).at("status"), "pass") << each;
    statuses[each.at("name")] = check_named(each, "execute").at("status");
  }
  return statuses;
}

TEST(Verify, ProvesEachCallOfAStructInItsPlace) {
  std::map<std::string, std::string> statuses = executions_of("calls.cmdsig");
  EXPECT_EQ(statuses.size(), 11U);
  if (!driver().everything) statuses.erase("Particles.tasks");
  EXPECT_THAT(statuses, testing::Each(testing::Pair(testing::_, "pass")));
}

TEST(Verify, ExecutesWhatOnlyVulkanHasOrSaysThatItDidNot) {
  const std::map<std::string, std::string> statuses = executions_of("tokens.cmdsig");
  EXPECT_EQ(statuses.size(), 8U);
  for (const auto& [name, status] : statuses) {
    if (name == "Stages" || name == "Paths.tasks") {
      EXPECT_EQ(status, "skipped") << name;
    } else if (driver().everything) {
      EXPECT_EQ(status, "pass") << name;
    }
  }
}

TEST(VerifyOnce, FailsWhereACallsOffsetIsWrongInTheHeader) {
  const Workspace folder;
  folder.write("s.cmdsig", "struct S { u32 id; dispatch groups; }");
  ASSERT_EQ(folder.cmdsig({"generate", "s.cmdsig", "-o", "."}).status, 0);
  ASSERT_EQ(folder.run({"sed", "-i", "s/kGroupsOffset = 4/kGroupsOffset = 0/", "s.hpp"}).status, 0);
  const Outcome outcome = folder.cmdsig({"verify", "s.cmdsig", "--generated", "."});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out,
              testing::AllOf(HasSubstr("kGroupsOffset is 0, not 4"), HasSubstr("table    pass")));
}

TEST(Verify, TakesARootSignatureLargerThanThePushConstants) {
  const Workspace folder;
  folder.write("big.cmdsig",
               "signature Big { constant c (root_parameter = 0, count = 62); cbv v (root_parameter "
               "= 1); dispatch; }");
  const Outcome outcome = folder.cmdsig({"verify", "big.cmdsig", "--strict"});
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.out,
              HasSubstr("core executor; the driver read groups; the shader read c, v"));
}

struct Sabotage {
  std::string kind;  ///< As --emit and the check are called.
  std::string suffix;
  std::vector<std::pair<std::string, std::string>> edits;
  std::string named;
};

std::vector<Sabotage> sabotages() {
  const std::pair<std::string, std::string> swap = {"uint alpha;\n  uint beta;",
                                                    "uint beta;\n  uint alpha;"};
  const std::pair<std::string, std::string> swap_cpp = {"uint32_t alpha;\n  std::uint32_t beta;",
                                                        "uint32_t beta;\n  std::uint32_t alpha;"};
  return {
      {"cpp", ".hpp", {swap_cpp}, "alpha"},
      {"cpp",
       ".hpp",
       {swap_cpp, {"#pragma once", "#define static_assert(...) static_assert(true)"}},
       "`c.alpha` is"},
      {"cpp", ".hpp", {{"kDrawOffset = 8", "kDrawOffset = 12"}}, "kDrawOffset is 12, not 8"},
      {"glsl", ".glsl", {swap}, "that is the value of `c.beta`"},
      {"glsl",
       ".glsl",
       {{"  int base_vertex;", "  uint base_vertex;"}},
       "`draw.base_vertex` is not signed"},
      {"glsl",
       ".glsl",
       {{"record.draw.first_index = words[4]", "record.draw.first_index = words[3]"}},
       "the load helper: record 0: `draw.first_index`"},
      {"glsl",
       ".glsl",
       {{"cmdsig_slot < uint(capacity)", "cmdsig_slot <= uint(capacity)"}},
       "the append helper: byte"},
      {"hlsl", ".hlsli", {swap}, "the struct: record 0: `c.alpha`"},
      {"hlsl",
       ".hlsli",
       {{"  CmdsigDrawIndexed draw;\n", "  CmdsigDrawIndexed draw;\n  uint extra;\n"}},
       "the struct: record 0: `c.alpha`"},
      {"hlsl",
       ".hlsli",
       {{"words[1] = record.c.beta", "words[1] = record.c.alpha"}},
       "the store helper: record 0: `c.beta`"},
      {"table",
       ".table.json",
       {{R"("c.beta", "type": "u32")", R"("c.beta", "type": "f32")"}},
       "`c.beta` is not as the schema has it"},
  };
}

// What the driver does has no bearing on this, so it runs on one only.
TEST(VerifyOnce, FailsAndNamesTheFieldWhenAnyOneGeneratedFileIsWrong) {
  for (const Sabotage& sabotage : sabotages()) {
    const Workspace folder;
    folder.write("s.cmdsig",
                 "signature S { constant c (root_parameter = 0) { u32 alpha; u32 beta; } "
                 "draw_indexed draw; }");
    ASSERT_EQ(folder
                  .cmdsig({"generate", "s.cmdsig", "-o", "out", "--emit",
                           sabotage.kind == "table" ? "cpp,table" : sabotage.kind})
                  .status,
              0);
    std::string text = folder.read("out/s" + sabotage.suffix);
    for (const auto& [from, to] : sabotage.edits) {
      ASSERT_THAT(text, HasSubstr(from));
      text = replaced(text, from, to);
    }
    folder.write("out/s" + sabotage.suffix, text);
    const Outcome outcome =
        folder.cmdsig({"verify", "s.cmdsig", "--generated", "out", "--format", "json"});
    ASSERT_EQ(outcome.status, 1) << sabotage.named << '\n' << outcome;
    const json signature = json::parse(outcome.out).at("signatures").at(0);
    EXPECT_EQ(check_named(signature, sabotage.kind).at("status"), "fail");
    EXPECT_THAT(check_named(signature, sabotage.kind).at("reason").get<std::string>(),
                HasSubstr(sabotage.named));
    EXPECT_EQ(check_named(signature, "execute").at("status"), "skipped");
  }
}

TEST(VerifyOnce, ASkippedCheckFailsOnlyUnderStrict) {
  const Workspace folder;
  folder.write("s.cmdsig", "signature S { draw; }");
  ASSERT_EQ(folder.cmdsig({"generate", "s.cmdsig", "-o", ".", "--emit", "cpp"}).status, 0);
  const Outcome lenient = folder.cmdsig({"verify", "s.cmdsig", "--generated", "."});
  EXPECT_EQ(lenient.status, 0);
  EXPECT_THAT(lenient.out, HasSubstr("checks: 1 pass, 0 fail, 3 skipped"));
  EXPECT_EQ(folder.cmdsig({"verify", "s.cmdsig", "--generated", ".", "--strict"}).status, 1);
  EXPECT_EQ(folder.cmdsig({"verify", "s.cmdsig", "--generated", "nowhere"}).status, 2);
}

TEST(VerifyOnce, SaysWhichLanguagesItDidNotCheck) {
  const Workspace folder;
  folder.write("s.cmdsig", "signature S { dispatch; }");
  ASSERT_EQ(folder.cmdsig({"generate", "s.cmdsig", "-o", ".", "--emit", "rust,wgsl"}).status, 0);
  EXPECT_THAT(folder.cmdsig({"verify", "s.cmdsig", "--generated", "."}).err,
              HasSubstr("verify checks C++, HLSL and GLSL, and not s.wgsl"));
  ASSERT_EQ(folder.cmdsig({"generate", "s.cmdsig", "-o", "."}).status, 0);
  const Outcome outcome = folder.cmdsig({"verify", "s.cmdsig", "--generated", ".", "--strict"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("not checked: s.wgsl, s.rs\n"));
}

TEST(VerifyOnce, WithoutADriverOrALoaderSaysWhatToInstallAndTheRestWorks) {
  Workspace folder;
  folder.write("s.cmdsig", "signature S { draw; }");
  folder.write("empty.bin", "");
  for (const char* name : {"libvulkan.so", "libvulkan.so.1"}) {
    folder.write(fmt::format("broken/{}", name), "not a library");
  }
  for (const auto& [variable, value, lack] : {std::tuple{"VK_ICD_FILENAMES", "none.json", "driver"},
                                              {"LD_LIBRARY_PATH", "broken", "loader"}}) {
    folder.environment = {{variable, folder.path(value)}};
    for (const Outcome& outcome :
         {folder.cmdsig({"verify", "s.cmdsig"}), folder.cmdsig({"run", "s.cmdsig", "empty.bin"}),
          folder.cmdsig({"devices"})}) {
      EXPECT_EQ(outcome.status, 3);
      EXPECT_THAT(outcome.err, HasSubstr(fmt::format("there is no Vulkan {}", lack)));
      EXPECT_THAT(outcome.err, HasSubstr("apt install libvulkan1 mesa-vulkan-drivers"));
    }
    EXPECT_EQ(folder.cmdsig({"generate", "s.cmdsig", "-o", "."}).status, 0);
    EXPECT_EQ(folder.cmdsig({"validate", "s.cmdsig", "empty.bin"}).status, 0);
  }
}

TEST(VerifyOnce, AMissingCrashingOrSilentCompilerIsNotBlamedOnTheSchema) {
  const Workspace folder;
  folder.write("s.cmdsig", "signature S { dispatch; }");
  folder.write("crashes", "#!/bin/sh\nkill -SEGV $$\n");
  std::filesystem::permissions(folder.path("crashes"), std::filesystem::perms::owner_all);
  for (const auto& [option, program, message] :
       {std::tuple{"--glsl-compiler", "no-such-compiler", "cannot run `no-such-compiler`"},
        {"--hlsl-compiler", "./crashes", "`./crashes` crashed"},
        {"--hlsl-compiler", "true", "did not write whole SPIR-V"},
        {"--cxx", "no-such-compiler", "name one with --cxx"}}) {
    const Outcome outcome = folder.cmdsig({"verify", "s.cmdsig", option, program});
    EXPECT_EQ(outcome.status, 3) << outcome;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(VerifyOnce, ALostDeviceAndAFailedAllocationSayWhatToLower) {
  const auto message = [](const auto& thrown) {
    try {
      cli::guard_device_errors([&]() -> cli::Exit { throw thrown; });
    } catch (const cli::Failure& failure) {
      return std::to_string(static_cast<int>(failure.exit)) + ' ' + failure.what() + ": " +
             failure.fix;
    }
    return std::string();
  };
  EXPECT_THAT(message(vk::DeviceLostError("submit")),
              testing::ContainsRegex("^3 the device was lost.*--max-count"));
  EXPECT_THAT(message(vk::OutOfDeviceMemoryError("allocate")),
              testing::ContainsRegex("^3 .*out of memory.*--memory-budget"));
}

TEST(VerifyOnce, TheTimeOutCoversTheDriversCompiler) {
  std::promise<void> overran;
  std::once_flag once;
  const vulkan::Device device(
      {.timeout = {}, .on_timeout = [&] { std::call_once(once, [&] { overran.set_value(); }); }});
  const std::future<void> told = overran.get_future();
  std::future_status seen = std::future_status::timeout;
  device.within_timeout([&] { seen = told.wait_for(std::chrono::minutes(1)); });
  EXPECT_EQ(seen, std::future_status::ready);
}

TEST(VerifyOnce, FillsALongArrayInALoop) {
  const Outcome outcome = Workspace().cmdsig(
      {"verify", "-", "--strict"},
      "struct P { i32 a; address b; } signature S { dispatch; tail { P p[22]; } }");
  EXPECT_EQ(outcome.status, 0) << outcome;
}

TEST(VerifyOnce, TakesSlangForHlsl) {
  const Outcome outcome = Workspace().cmdsig(
      {"verify", source_path("schemas/mesh.cmdsig"), "--strict", "--hlsl-compiler", slangc_path()});
  EXPECT_EQ(outcome.status, 0) << outcome;
}

TEST(VerifyOnce, TakesDxcForHlsl) {
  if (!std::filesystem::exists(linux_dxc_path()))
    GTEST_SKIP() << "see the test microsoft_compilers";
  for (const char* schema : {"schemas/mesh.cmdsig", "tests/generated/schemas/scene.cmdsig"}) {
    const Outcome outcome =
        Workspace().cmdsig({"verify", source_path(schema), "--hlsl-compiler", linux_dxc_path()});
    EXPECT_EQ(outcome.status, 0) << outcome;
    EXPECT_THAT(outcome.out, testing::Not(testing::ContainsRegex("hlsl +skipped")));
  }
}

TEST(VerifyOnce, TakesGlslcForBothLanguages) {
  const Outcome outcome =
      Workspace().cmdsig({"verify", source_path("schemas/mesh.cmdsig"), "--strict",
                          "--glsl-compiler", "glslc", "--hlsl-compiler", "glslc"});
  EXPECT_EQ(outcome.status, 0) << outcome;
}

TEST(Devices, ListsExecutorsAndWritesAProfileThatValidateReads) {
  const Workspace folder;
  const Outcome listed =
      folder.cmdsig({"devices", "--format", "json", "--write-profile", "gpu.json"});
  ASSERT_EQ(listed.status, 0) << listed;
  const json executors = json::parse(listed.out).at("devices").at(0).at("executors");
  EXPECT_EQ(executors.back(), "core");
  EXPECT_TRUE(!driver().generated_commands || executors.front() == "generated");
  // The probes need drawIndirectFirstInstance, so any usable device silences this warning.
  folder.write("s.cmdsig", "signature S { draw; }");
  folder.write("a.bin", bytes_from({3, 1, 0, 4}));
  EXPECT_EQ(
      folder.cmdsig({"validate", "s.cmdsig", "a.bin", "--target", "vulkan", "--strict"}).status, 1);
  EXPECT_EQ(folder
                .cmdsig({"validate", "s.cmdsig", "a.bin", "--target", "vulkan", "--strict",
                         "--profile", "gpu.json"})
                .status,
            0);
  EXPECT_EQ(folder.cmdsig({"devices", "--device", "no such device"}).status, 3);
}

}  // namespace
}  // namespace cmdsig::test
