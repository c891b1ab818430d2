// Runs the `sh` blocks of every page, in order, in a copy of the project, and the examples of
// --help. Holds the output that a page shows to what its commands print.
#include <cstdlib>
#include <regex>
#include <set>
#include <sstream>
#include <utility>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmdsig/text/strings.hpp>

#include "tests/support/workspace.hpp"

namespace cmdsig::test {
namespace {

namespace fs = std::filesystem;

/// A fenced block, which opens with its language and perhaps a file's name: "```glsl cull.comp".
struct Block {
  std::string language;
  std::string file;
  std::vector<std::string> lines;
  bool follows_a_block = false;  ///< With no prose between the two.
};

std::vector<Block> blocks_of(const std::string& page) {
  std::vector<Block> blocks;
  std::istringstream text(read_file(source_path(page)));
  bool inside = false;
  bool after_prose = true;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (!inside) continue;
      Block& block = blocks.emplace_back();
      std::istringstream(line.substr(3)) >> block.language >> block.file;
      block.follows_a_block = !std::exchange(after_prose, false);
    } else if (inside) {
      blocks.back().lines.push_back(line);
    } else if (!line.empty()) {
      after_prose = true;
    }
  }
  return blocks;
}

/// The lines of a page's code blocks in one language.
std::vector<std::string> block_lines(const std::string& page, const std::string& language) {
  std::vector<std::string> lines;
  for (const Block& block : blocks_of(page)) {
    if (block.language == language)
      lines.insert(lines.end(), block.lines.begin(), block.lines.end());
  }
  return lines;
}

std::string text_of(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

/// `bash -e` passes over a command after `!`, so that is spelled out as exit status 1.
std::string script_of(std::vector<std::string> lines) {
  const std::regex negated("^ *! (.*)");
  for (std::string& line : lines)
    line = std::regex_replace(line, negated, "status=0; $1 || status=$$?; test $$status = 1");
  return text_of(lines);
}

std::vector<std::string> pages() {
  std::vector<std::string> all = {"CONTRIBUTING.md", "README.md"};
  for (const char* folder : {"docs", "samples", "tests"}) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(source_path(folder))) {
      if (entry.path().extension() == ".md")
        all.push_back(entry.path().lexically_relative(source_path("")));
    }
  }
  std::sort(all.begin(), all.end());
  return all;
}

std::vector<std::string> pages_with_examples() {
  std::vector<std::string> some = pages();
  std::erase_if(some, [](const std::string& page) { return block_lines(page, "sh").empty(); });
  return some;
}

Workspace& with_our_programs(Workspace& folder) {
  folder.environment["PATH"] = built_program("") + ':' + std::getenv("PATH");
  folder.environment["PYTHONPATH"] = wgpu_folder();
  return folder;
}

/// Gives a page's commands the project, and the files that the page shows.
void prepare_for(const std::string& page, Workspace& copy) {
  for (const char* folder : {"docs", "samples", "schemas", "tests"}) {
    fs::create_directory_symlink(source_path(folder), copy.path(folder));
  }
  fs::create_directory(copy.path("build"));
  for (const char* part : {"bin", "cmake_install.cmake"}) {
    fs::create_symlink(build_path(part), copy.path("build") / part);
  }
  for (const Block& block : blocks_of(page)) {
    if (!block.file.empty()) copy.write(block.file, text_of(block.lines));
  }
  with_our_programs(copy);
}

std::string name_of_page(const testing::TestParamInfo<std::string>& page) {
  std::string name = page.param;
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

class Examples : public testing::TestWithParam<std::string> {};

TEST_P(Examples, RunAsTheyStand) {
  Workspace copy;
  prepare_for(GetParam(), copy);
  const Outcome outcome =
      copy.run({"bash", "-eux", "-o", "pipefail", "-c", script_of(block_lines(GetParam(), "sh"))});
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.err, testing::StartsWith("+")) << "no command ran";
}

INSTANTIATE_TEST_SUITE_P(Pages, Examples, testing::ValuesIn(pages_with_examples()), name_of_page);

/// One line of "...", after the first, stands for more output.
void expect_shown(const std::string& output, const std::vector<std::string>& shown) {
  const auto gap = std::find(shown.begin(), shown.end(), "...");
  if (gap == shown.begin() || gap == shown.end()) {
    EXPECT_EQ(output, text_of(shown));
    return;
  }
  const std::string before = text_of({shown.begin(), gap});
  const std::string after = text_of({gap + 1, shown.end()});
  EXPECT_THAT(output, testing::AllOf(testing::StartsWith(before), testing::EndsWith(after)));
  EXPECT_GT(output.size(), before.size() + after.size()) << "nothing is left out";
}

/// On these pages, a block right after an `sh` block is what a terminal shows of those commands.
class ShownOutput : public testing::TestWithParam<std::string> {};

TEST_P(ShownOutput, IsWhatTheCommandsPrint) {
  Workspace copy;
  prepare_for(GetParam(), copy);
  const std::vector<Block> blocks = blocks_of(GetParam());
  int compared = 0;
  for (std::size_t i = 0; i + 1 < blocks.size(); ++i) {
    if (blocks[i].language != "sh") continue;
    const Outcome outcome = copy.run(
        {"bash", "-eu", "-o", "pipefail", "-c", "exec 2>&1\n" + script_of(blocks[i].lines)});
    ASSERT_EQ(outcome.status, 0) << text_of(blocks[i].lines) << outcome;
    if (!blocks[i + 1].follows_a_block) continue;
    expect_shown(outcome.out, blocks[i + 1].lines);
    ++compared;
  }
  EXPECT_GT(compared, 0);
}

INSTANTIATE_TEST_SUITE_P(Pages, ShownOutput,
                         testing::Values("README.md", "docs/tutorial.md",
                                         "samples/padding_bug/README.md"),
                         name_of_page);

// A test cannot start the build that it is part of. Those commands stand in `bash` blocks, and CI
// runs them.
TEST(Pages, ShowNoCommandThatNothingRuns) {
  const std::string ci = read_file(source_path(".ci/run")) + read_file(source_path("scripts/test"));
  for (const std::string& page : pages()) {
    for (const std::string& line : block_lines(page, "bash")) {
      EXPECT_THAT(ci, testing::HasSubstr('\n' + std::string(trim(line.substr(0, line.find('#'))))))
          << page;
    }
    for (const std::string& line : block_lines(page, "text")) {
      EXPECT_THAT(line,
                  testing::Not(testing::ContainsRegex(R"(^(\$ |cmdsig |cmake |ctest |scripts/))")))
          << page;
    }
  }
}

TEST(Pages, ShowNoCppThatNothingCompiles) {
  const std::set<std::string> tested_elsewhere = {
      "README.md",              // ShownOutput
      "docs/frames.md",         // tests/packaging/install_test.cpp
      "docs/tutorial.md",       // tutorial_test.cpp
      "docs/vulkan-library.md"  // tests/device/manual_test.cpp
  };
  std::set<std::string> names;
  const std::string snippets = read_file(source_path("tests/docs/snippets.cpp"));
  for (const std::string& page : pages()) {
    for (const Block& block : blocks_of(page)) {
      if (block.language != "cpp" || tested_elsewhere.contains(page)) continue;
      EXPECT_THAT(snippets, testing::HasSubstr("#include \"" + block.file + '"'))
          << page << " must name this block, and snippets.cpp include it:\n"
          << text_of(block.lines);
      EXPECT_TRUE(names.insert(block.file).second) << "two blocks are named " << block.file;
    }
  }
}

TEST(Help, ExamplesRunAsTheyStand) {
  Workspace folder;
  const auto frozen = [](const std::string& name) {
    return read_file(source_path("tests/frozen/v1/" + name));
  };
  folder.write("mesh.cmdsig", read_file(source_path("schemas/mesh.cmdsig")));
  folder.write("old.cmdsig", folder.read("mesh.cmdsig"));
  folder.write("frame.bin", std::string(192, '\0'));
  for (const char* name : {"resources.json", "indices.bin"}) folder.write(name, frozen(name));
  const Outcome outcome = with_our_programs(folder).run({"bash", "-e", "-o", "pipefail", "-c", R"(
    cmdsig dump mesh.cmdsig frame.bin --format csv -o records.csv
    printf '#!/bin/sh\nexec planted secondary --clean --capture' > game && chmod +x game
    renderdoccmd capture --wait-for-exit --capture-file "$PWD/made" planted secondary --capture >&2
    mv made_capture.rdc game.rdc
    for command in $(cmdsig --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p'); do
      cmdsig $command --help | grep '^  cmdsig ' | bash -e > /dev/null
      echo -n "$command "
    done)"});
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.out,
              testing::AllOf(testing::StartsWith("check "), testing::EndsWith("explain ")));
}

}  // namespace
}  // namespace cmdsig::test
