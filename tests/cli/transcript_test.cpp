// Replays tests/cli/transcripts. Each file runs in an empty folder, with cmdsig on PATH and the
// project's root in $ROOT.
#include "tests/cli/transcript.hpp"

#include <algorithm>

#include <gmock/gmock.h>

#include <cmdsig/table/rules.hpp>

#include "tests/support/golden.hpp"

namespace cmdsig::test {
namespace {

// KiB of address space, as $CAP. Sanitizers reserve terabytes.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define CMDSIG_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define CMDSIG_SANITIZED
#endif
#endif
#ifdef CMDSIG_SANITIZED
constexpr const char* kMemoryCap = "unlimited";
#else
constexpr const char* kMemoryCap = "524288";
#endif

std::string transcript_path(const std::string& name) {
  return "tests/cli/transcripts/" + name + ".txt";
}

std::vector<std::string> transcript_names() {
  std::vector<std::string> names;
  for (const auto& file :
       std::filesystem::directory_iterator(source_path("tests/cli/transcripts"))) {
    names.push_back(file.path().stem());
  }
  std::sort(names.begin(), names.end());
  return names;
}

class Transcript : public testing::TestWithParam<std::string> {};

TEST_P(Transcript, Replays) {
  const std::string path = transcript_path(GetParam());
  std::vector<Step> steps = parse_transcript(read_file(source_path(path)));
  ASSERT_FALSE(steps.empty());
  Workspace folder;
  folder.environment = {{"PATH", built_program("") + ":" + std::getenv("PATH")},
                        {"ROOT", source_path(".")},
                        {"CAP", kMemoryCap},
                        {"NO_COLOR", ""},
                        {"LC_ALL", "C.UTF-8"}};
  for (Step& step : steps) {
    const Outcome run = folder.run({"bash", "-o", "pipefail", "-c", "exec 2>&1; " + step.command});
    const std::string output = indented(run.out, run.status);
    if (refreshing()) step.output = output;
    EXPECT_EQ(step.output, output) << path << ':' << step.line << '\n' << step.heading;
  }
  if (refreshing()) expect_golden(path, transcript_text(steps));
}

INSTANTIATE_TEST_SUITE_P(All, Transcript, testing::ValuesIn(transcript_names()),
                         [](const auto& each) { return each.param; });

TEST(Transcripts, HoldAMessageOfEveryRuleAboutSchemas) {
  std::string outputs;
  for (const std::string& name : transcript_names()) {
    for (const Step& step : parse_transcript(read_file(source_path(transcript_path(name))))) {
      outputs += step.output;
    }
  }
  for (const RuleInfo& rule : rules()) {
    if (rule.group > RuleGroup::kSignature) continue;
    EXPECT_NE(outputs.find(" [" + std::string(rule.name) + "]\n"), std::string::npos)
        << "no transcript shows " << rule.name;
  }
}

}  // namespace
}  // namespace cmdsig::test
