// Runs the `sh` blocks of every page, in order, in a copy of the project.
#include <cstdlib>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/workspace.hpp"

namespace cmdsig::test {
namespace {

namespace fs = std::filesystem;

std::string shell_blocks(const std::string& page) {
  constexpr std::string_view kOpening = "```sh\n";
  std::string script;
  for (std::size_t at = page.find(kOpening); at != std::string::npos;
       at = page.find(kOpening, at)) {
    at += kOpening.size();
    script += page.substr(at, page.find("```", at) - at);
  }
  return script;
}

std::vector<std::string> pages_with_examples() {
  std::vector<std::string> pages = {"README.md"};
  for (const char* folder : {"docs", "samples", "schemas"}) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(source_path(folder))) {
      if (entry.path().extension() != ".md" || shell_blocks(read_file(entry.path())).empty()) {
        continue;
      }
      pages.push_back(entry.path().lexically_relative(source_path("")));
    }
  }
  std::sort(pages.begin(), pages.end());
  return pages;
}

class Examples : public testing::TestWithParam<std::string> {};

TEST_P(Examples, RunAsTheyStand) {
  Workspace copy;
  for (const char* folder : {"docs", "samples", "schemas", "tests"}) {
    fs::create_directory_symlink(source_path(folder), copy.path(folder));
  }
  fs::create_directory(copy.path("build"));
  for (const char* part : {"bin", "cmake_install.cmake"}) {
    fs::create_symlink(fs::path(CMDSIG_BUILD_DIR) / part, copy.path("build") / part);
  }
  copy.environment["PATH"] = built_program("") + ':' + std::getenv("PATH");
  const Outcome outcome =
      copy.run({"bash", "-eux", "-c", shell_blocks(read_file(source_path(GetParam())))});
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.err, testing::StartsWith("+")) << "no command ran";
}

INSTANTIATE_TEST_SUITE_P(Pages, Examples, testing::ValuesIn(pages_with_examples()),
                         [](const auto& page) {
                           std::string name = page.param;
                           std::replace_if(
                               name.begin(), name.end(),
                               [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
                           return name;
                         });

}  // namespace
}  // namespace cmdsig::test
