// The pages of docs/ that the program writes, or that repeat what the code holds.
#include <gmock/gmock.h>

#include <cmdsig/compiler/limits.hpp>
#include <cmdsig/table/rules.hpp>
#include <cmdsig/text/strings.hpp>

#include "tests/support/golden.hpp"

namespace cmdsig::test {
namespace {

using testing::HasSubstr;

TEST(Pages, RulesAreTheRuleTable) {
  expect_golden("docs/rules.md", Workspace().cmdsig({"explain", "--format", "markdown"}).out);
}

TEST(Pages, RulesHaveOneHeadingAGroupAndOneRowEach) {
  const std::string page = Workspace().cmdsig({"explain", "--format", "markdown"}).out;
  const auto times = [&](const std::string& text) { return split(page, text).size() - 1; };
  for (const std::string title :
       {"Files", "Names", "Signatures", "Buffers", "Every record", "Live records"}) {
    EXPECT_EQ(times("\n## " + title + '\n'), 1U) << title;
  }
  for (const RuleInfo& rule : rules())
    EXPECT_EQ(times("\n| `" + std::string(rule.name) + "` |"), 1U) << rule.name;
}

TEST(Pages, ThePictureIsCurrent) {
  const Outcome picture = Workspace().cmdsig(
      {"layout", source_path("schemas/mesh.cmdsig"), "--signature", "DrawMesh", "--format", "svg"});
  expect_golden("docs/images/layout.svg", picture.out);
}

TEST(Pages, TheLanguageReferenceStatesTheLimits) {
  using namespace compiler;
  std::string page = read_file(source_path("docs/language.md"));
  std::erase(page, ',');
  const std::vector<std::pair<std::string, std::uint64_t>> limits = {
      {"a schema with its imports", kMaxSchemaSize / kMebibyte},
      {"values in it: names numbers and blocks", kMaxValues},
      {"depth of brackets and of structs", kMaxNesting},
      {"depth of imports", kMaxImportDepth},
      {"import statements", kMaxImports},
      {"length of a name", kMaxNameLength},
      {"declarations of one kind in a file", kMaxDeclarations},
      {"a stride or a struct", kMaxStride},
      {"length of an array or a list", kMaxArrayLength},
      {"arguments of a signature", kMaxArguments},
      {"a root signature with `--allow root-cost`", kMaxRootWords},
      {"a schema written out field by field", kMaxExpansion / kMebibyte},
      {"errors reported in a run", kMaxErrors}};
  for (const auto& [what, value] : limits) {
    EXPECT_THAT(page, HasSubstr("| " + what + " | " + std::to_string(value) + " "));
  }
  EXPECT_THAT(page, HasSubstr("argument counts as " + plural(kArgumentCost, "byte")));
  EXPECT_THAT(page,
              HasSubstr("field as " + plural(kFieldCost, "byte") + " plus the length of its path"));
}

/// The first word of each line of the `Subcommands` section of --help.
std::vector<std::string> listed_commands() {
  const std::string help = Workspace().cmdsig({"--help"}).out;
  const std::size_t begin = help.find('\n', lower(help).find("subcommands:")) + 1;
  const std::string list = help.substr(begin, help.find("\n\n", begin) - begin);
  std::vector<std::string> commands;
  for (const std::string_view line : split(list, "\n")) {
    if (line.size() > 2 && line[2] != ' ') {
      commands.emplace_back(line.substr(2, line.find(' ', 2) - 2));
    }
  }
  return commands;
}

TEST(Pages, EveryCommandHasAnExampleInItsHelpAndIsInTheManual) {
  const std::string page = read_file(source_path("docs/commands.md"));
  const std::vector<std::string> commands = listed_commands();
  EXPECT_THAT(commands,
              testing::IsSupersetOf({"check", "layout", "generate", "validate", "dump", "pack",
                                     "diff", "convert", "verify", "run", "devices", "explain"}));
  for (const std::string& command : commands) {
    const Outcome help = Workspace().cmdsig({command, "--help"});
    EXPECT_EQ(help.status, 0) << help;
    EXPECT_THAT(help.out, HasSubstr("  cmdsig " + command));
    EXPECT_THAT(page, HasSubstr("| `" + command));
  }
}

}  // namespace
}  // namespace cmdsig::test
