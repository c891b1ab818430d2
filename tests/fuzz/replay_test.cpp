// Runs each fuzz target on its corpus, with no fuzzer.
#include <random>

#include <gtest/gtest.h>

#include "tests/fuzz/targets.hpp"
#include "tests/support/workspace.hpp"

namespace cmdsig::test {
namespace {

class Corpus : public testing::TestWithParam<fuzz::FuzzTarget> {};

TEST_P(Corpus, IsHandledWholeCutShortAndChanged) {
  const fuzz::FuzzTarget& target = GetParam();
  int seeds = 0;
  for (const auto& entry : std::filesystem::directory_iterator(
           source_path("tests/fuzz/corpus/" + std::string(target.name)))) {
    SCOPED_TRACE(entry.path());
    const std::string input = read_file(entry.path());
    const bool is_seed = !entry.path().filename().string().starts_with("fault");
    EXPECT_TRUE(target.run(input) || !is_seed);
    seeds += is_seed ? 1 : 0;
    std::mt19937 random(1);
    for (int i = 0; i < 40; ++i) {
      std::string changed = input;
      changed[random() % input.size()] = input[random() % input.size()];
      EXPECT_NO_THROW(target.run(changed)) << changed;
      EXPECT_NO_THROW(target.run(input.substr(0, random() % input.size())));
    }
  }
  EXPECT_GT(seeds, 0);
}

INSTANTIATE_TEST_SUITE_P(Fuzz, Corpus,
                         testing::ValuesIn(fuzz::targets().begin(), fuzz::targets().end()),
                         [](const auto& each) { return std::string(each.param.name); });

}  // namespace
}  // namespace cmdsig::test
