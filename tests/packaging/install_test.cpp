#include <regex>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/packaging/project.hpp"

namespace cmdsig::test {
namespace {

using testing::HasSubstr;

void expect_the_main_job(const Project& project, const std::string& program) {
  project.write("job/s.cmdsig", "signature S { constant c (root_parameter = 0); dispatch; }");
  project.write("job/a.bin", std::string(32, '\0'));
  EXPECT_THAT(project.must({program, "layout", "job/s.cmdsig"}), HasSubstr("stride 16"));
  project.must({program, "generate", "job/s.cmdsig", "-o", "job"});
  EXPECT_THAT(project.must({program, "validate", "job/s.table.json", "job/a.bin"}),
              HasSubstr("checked 2 records"));
  project.must({program, "verify", "job/s.cmdsig", "--generated", "job", "--strict"});
  project.must(
      {program, "watch", "--strict", "--", built_program("planted"), "secondary", "--clean"});
}

/// The working tree as a repository of its own, with no build folder and so no unpacked headers.
std::string snapshot(const Project& project) {
  for (const char* part : {"CMakeLists.txt", "cli", "cmake", "compiler", "runtime"}) {
    std::filesystem::create_directories(project.path("origin"));
    std::filesystem::copy(source_path(part), project.path("origin") / part,
                          std::filesystem::copy_options::recursive);
  }
  project.must({"git", "init", "--initial-branch=main", "origin"});
  project.must({"git", "-C", "origin", "add", "."});
  project.must({"git", "-C", "origin", "-c", "user.name=test", "-c",
                "user.email=test@example.invalid", "commit", "-m", "Snapshot"});
  return project.path("origin");
}

/// Builds the sample with cmdsig's sources in place of its package. Returns the program.
std::string build_with_sources(const Project& project, const std::string& lines,
                               std::vector<std::string> options) {
  std::filesystem::copy(source_path("samples/cmake_consumer"), project.path("game"));
  std::string lists = project.read("game/CMakeLists.txt");
  const std::string_view find = "find_package(cmdsig REQUIRED)";
  project.write("game/CMakeLists.txt",
                lists.replace(lists.find(find), find.size(), lines) +
                    "file(GENERATE OUTPUT tool CONTENT $<TARGET_FILE:cmdsig::cmdsig>)\n");
  options.insert(options.begin(), {"cmake", "-S", "game", "-B", "out", "-G", "Ninja",
                                   "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"});
  project.must(options);
  project.must({"cmake", "--build", "out", "--parallel", "2"});
  EXPECT_THAT(project.must({project.path("out/engine")}), HasSubstr("a record takes 28 bytes"));
  return project.read("out/tool");
}

TEST(Install, FromAGitUrlWithTheSystemsVulkanHeaders) {
  const Project project;
  const std::string lines = fmt::format(
      "include(FetchContent)\nFetchContent_Declare(cmdsig GIT_REPOSITORY file://{} GIT_TAG main)\n"
      "FetchContent_MakeAvailable(cmdsig)",
      snapshot(project));
  const std::string program =
      build_with_sources(project, lines, {"-DCMDSIG_WERROR=ON", "-DCMDSIG_LAYER=ON"});
  std::filesystem::remove_all(project.path("out/_deps/cmdsig-src"));
  expect_the_main_job(project, program);
}

// The test above has built the program from its sources, so this one borrows ours.
TEST(Install, AsASubdirectoryWithNoVulkan) {
  const Project project;
  build_with_sources(
      project,
      fmt::format("add_subdirectory({} cmdsig EXCLUDE_FROM_ALL)\ntarget_link_libraries(engine "
                  "PRIVATE cmdsig::buffer)",
                  snapshot(project)),
      {"-DCMDSIG_VULKAN=OFF", "-DCMDSIG_EXECUTABLE=" + built_program("cmdsig")});
}

TEST(Install, FromBothArchives) {
  const Project project;
  const std::string config = build_path("CPackConfig.cmake");
  project.must({"cpack", "--config", config, "-G", "TGZ;DEB", "-B", project.path("packages")});
  std::filesystem::create_directories(project.path("tgz"));
  for (const auto& entry : std::filesystem::directory_iterator(project.path("packages"))) {
    if (entry.path().extension() == ".gz") {
      project.must({"tar", "-xf", entry.path(), "-C", "tgz", "--strip-components=1"});
    }
    if (entry.path().extension() != ".deb") continue;
    project.must({"dpkg-deb", "-x", entry.path(), "deb"});
    EXPECT_THAT(project.must({"dpkg-deb", "-f", entry.path(), "Depends"}),
                testing::AllOf(HasSubstr("libc6"), testing::Not(HasSubstr("vulkan"))));
  }
  for (const char* prefix : {"tgz", "deb/usr"}) {
    expect_the_main_job(project, project.path(prefix) / "bin/cmdsig");
    const std::string notices = std::string(prefix) + "/share/doc/cmdsig/third-party/";
    EXPECT_THAT(project.read(notices + "fmt.txt"), HasSubstr("Zverovich"));
    EXPECT_THAT(project.read(notices + "json.txt"), HasSubstr("Lohmann"));
    EXPECT_THAT(project.read(notices + "cli11.txt"), HasSubstr("Cincinnati"));
    EXPECT_THAT(project.read(notices + "vulkan.txt"), HasSubstr("Khronos"));
  }
}

TEST(Install, GivesTheLibrariesToAnotherProject) {
  const Project project;
  project.write_lists("game", R"(
    find_package(cmdsig REQUIRED COMPONENTS buffer compiler vulkan)
    cmdsig_generate(TARGET records SCHEMAS s.cmdsig EMIT cpp-table)
    add_executable(engine main.cpp)
    target_link_libraries(engine PRIVATE records cmdsig::buffer cmdsig::compiler cmdsig::vulkan))");
  project.write("game/s.cmdsig",
                "signature S { constant (root_parameter = 0, dest_offset = 5); dispatch; }");
  project.write("game/main.cpp", R"(
    #include <cstdio>
    #include <cmdsig/buffer.hpp>
    #include <cmdsig/compiler.hpp>
    #include <cmdsig/vulkan.hpp>
    #include "s.table.hpp"
    int main() {
      const unsigned words[] = {0, 70000, 1, 1};
      std::printf("%s; %u; %s", cmdsig::buffer::validate(STable::kTable, std::as_bytes(std::span(words))).findings.at(0).field.c_str(),
                  cmdsig::vulkan::pack_root_arguments(STable::kTable).push_size, cmdsig::compiler::outputs()[0].name.data());
    })");
  project.must({"cmake", "-S", "game", "-B", "out", "-G", "Ninja",
                "-DCMAKE_PREFIX_PATH=" + project.install()});
  project.must({"cmake", "--build", "out"});
  EXPECT_EQ(project.must({project.path("out/engine")}), "groups.x; 4; cpp");
}

TEST(Install, LetsAnEngineReadATableAndWriteAReport) {
  const Project project;
  const std::string prefix = project.install();
  project.write_lists("game", R"(
    find_package(cmdsig REQUIRED COMPONENTS formats report)
    add_executable(engine main.cpp)
    target_link_libraries(engine PRIVATE cmdsig::compiler cmdsig::formats cmdsig::report))");
  project.write("game/main.cpp", R"(
    #include <cstdio>
    #include <cmdsig/compiler/convert.hpp>
    #include <cmdsig/compiler/describe.hpp>
    #include <cmdsig/compiler/diff.hpp>
    #include <cmdsig/formats.hpp>
    #include <cmdsig/report.hpp>
    using namespace cmdsig;
    struct NoFiles final : Loader {
      std::optional<File> load(const std::string&, std::size_t) override { return {}; }
    };
    int main() {
      NoFiles loader;
      const File dsl{"s", "s", "signature S { dispatch d; }"};
      const File json{"s", "s", *compiler::convert(dsl, loader, compiler::Syntax::kJson).value};
      const auto layout = compiler::compile(json, loader).layout;
      std::string text = compiler::describe(*layout, compiler::DescriptionFormat::kText, "S");
      const auto tables = formats::read_tables({"t", "t", compiler::find_output("table")->emit(*layout)});
      const unsigned words[] = {70000, 1, 1};
      const auto found = buffer::validate(tables.value->at(0).view(), std::as_bytes(std::span(words)));
      report::write_junit({.buffers = {{"frame", found}}}, appending_to(text));
      std::puts(text.c_str());
      return static_cast<int>(compiler::diff(*layout, *compiler::compile(dsl, loader).layout).size());
    })");
  project.must(
      {"cmake", "-S", "game", "-B", "out", "-G", "Ninja", "-DCMAKE_PREFIX_PATH=" + prefix});
  project.must({"cmake", "--build", "out"});
  EXPECT_THAT(
      project.must({project.path("out/engine")}),
      testing::AllOf(testing::StartsWith("S: compute, stride 12"), HasSubstr("`d.x` is 70000")));
}

TEST(Install, LetsAnEngineSaveAFrameAsTheManualShows) {
  const Project project;
  const std::string prefix = project.install();
  const std::string page = read_file(source_path("docs/frames.md"));
  const std::size_t start = page.find("```cpp\n") + 7;
  project.write("game/main.cpp", page.substr(start, page.find("```", start) - start) + R"(
    int main() {
      const unsigned records[] = {36, 1, 0, 0, 0, 36, 1, 2990, 0, 0};
      save_draws(records, 2, 2, 6000);
    })");
  project.write("game/draws.cmdsig", "signature Draw { draw_indexed draw; }");
  project.write_lists("game", R"(
    find_package(cmdsig REQUIRED COMPONENTS formats)
    cmdsig_generate(TARGET records SCHEMAS draws.cmdsig EMIT cpp-table)
    add_executable(engine main.cpp)
    target_link_libraries(engine PRIVATE records cmdsig::formats))");
  project.must(
      {"cmake", "-S", "game", "-B", "out", "-G", "Ninja", "-DCMAKE_PREFIX_PATH=" + prefix});
  project.must({"cmake", "--build", "out"});
  project.must({project.path("out/engine")});
  EXPECT_THAT(
      project.cmdsig({"validate", "frames/level1"}).err,
      HasSubstr("call 0 (opaque): record 1, byte 20: error: draw reads indices 2990..3025"));
}

TEST(Install, HasHeadersThatNeedNoneLeftOut) {
  const Project project;
  const std::filesystem::path folder = project.install() + "/include";
  const std::regex ours("#include [<\"]((cmdsig|runtime|compiler|fmt|nlohmann)/[^>\"]*)");
  std::size_t seen = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file()) continue;
    const std::string text = read_file(entry.path());
    for (std::sregex_iterator match(text.begin(), text.end(), ours), end; match != end;
         ++match, ++seen) {
      EXPECT_TRUE(std::filesystem::exists(folder / match->str(1))) << entry.path() << match->str(1);
    }
  }
  EXPECT_NE(seen, 0U);
}

TEST(Install, HasAManualPageAndCompletion) {
  Project project;
  const std::string prefix = project.install();
  EXPECT_THAT(read_file(prefix + "/share/man/man1/cmdsig.1"),
              testing::AllOf(HasSubstr(".SS validate"), HasSubstr("\\-\\-count\\-offset")));
  project.environment["PREFIX"] = prefix;
  const auto complete = [&](const std::string& words) {
    return project.must(
        {"bash", "-c",
         R"(source "$PREFIX/share/bash-completion/completions/cmdsig"; COMP_WORDS=(cmdsig $0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                            _cmdsig "$PREFIX/bin/cmdsig" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[*]}")",
         words});
  };
  EXPECT_EQ(complete("v"), "validate verify version");
  EXPECT_EQ(complete("help w"), "watch");
  EXPECT_EQ(complete("inspect --format h"), "html");
  EXPECT_EQ(complete("validate --count"), "--count-offset --count-buffer");
  EXPECT_EQ(complete("validate --format j"), "json junit");
  EXPECT_EQ(complete("explain index-r"), "index-range");
}

}  // namespace
}  // namespace cmdsig::test
