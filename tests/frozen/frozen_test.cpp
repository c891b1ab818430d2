// What users of the first release stored, and what their scripts rely on. See README.md.
#include <algorithm>
#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "cli/files.hpp"
#include "cli/formats/profile_file.hpp"
#include "cli/formats/resources_file.hpp"
#include "cli/formats/table_file.hpp"
#include "cli/schema_input.hpp"
#include "tests/support/workspace.hpp"

namespace cmdsig::test {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::Optional;
using Words = std::vector<std::string>;

constexpr bool kBuiltWithVulkan = CMDSIG_VULKAN;

std::string v1(const std::string& name) { return source_path("tests/frozen/v1/" + name); }

compiler::File stored(const std::string& name) {
  return cli::read_file(v1(name), compiler::kMebibyte);
}

/// The words of each line that is no comment.
std::vector<Words> lines_of(const std::string& name) {
  std::vector<Words> lines;
  std::istringstream text(read_file(v1(name)));
  for (std::string line; std::getline(text, line);) {
    std::istringstream words(line);
    if (!line.starts_with('#'))
      lines.emplace_back(std::istream_iterator<std::string>(words),
                         std::istream_iterator<std::string>());
  }
  if (lines.empty()) throw std::runtime_error(name + " is empty");
  return lines;
}

void expect_same_table(const Table& now, const Table& then) {
  EXPECT_EQ(std::tie(now.name, now.stride, now.packed_size, now.push_size, now.topology),
            std::tie(then.name, then.stride, then.packed_size, then.push_size, then.topology));
  EXPECT_TRUE(std::ranges::equal(now.arguments, then.arguments)) << then.name;
  EXPECT_TRUE(std::ranges::equal(now.fields, then.fields)) << then.name;
  EXPECT_TRUE(std::ranges::equal(now.input, then.input)) << then.name;
  // A later release may check more.
  for (const Check& check : then.checks) {
    EXPECT_EQ(std::ranges::count(now.checks, check), 1) << info(check.rule).name;
  }
}

TEST(Frozen, BothSchemasGiveTheStoredTable) {
  const std::vector<OwnedTable> then = cli::read_tables(stored("generated/frame.table.json"));
  ASSERT_EQ(then.size(), 5U);
  for (const char* name : {"frame.cmdsig", "frame.json"}) {
    const compiler::Compilation schema = cli::load_schema(v1(name), {});
    const std::vector<Table> now = compiler::tables(*schema.layout);
    ASSERT_EQ(now.size(), then.size());
    for (std::size_t i = 0; i < now.size(); ++i) expect_same_table(now[i], then[i].view());
  }
}

TEST(Frozen, ResourcesOpenWhole) {
  const buffer::Resources read = cli::read_resources(stored("resources.json"));
  EXPECT_THAT(read.resources, ElementsAre(FieldsAre("heap", 0x7f3a00010000U, 4096U, nullptr),
                                          FieldsAre("indices", 0x20000U, 12U, testing::NotNull())));
  EXPECT_THAT(read.bindings.index_buffer, Optional(FieldsAre(0x20000U, 12U, 57U)));
  EXPECT_THAT(read.bindings.vertex_buffers[1], Optional(FieldsAre(0x7f3a00010800U, 8U, 4U)));
}

TEST(Frozen, AProfileOpensWhole) {
  const buffer::Profile read = cli::read_profile(stored("profile.json"));
  EXPECT_THAT(read.max_groups, ElementsAre(70001, 70002, 70003));
  EXPECT_THAT(read.max_mesh_groups, ElementsAre(70004, 70005, 70006));
  EXPECT_THAT((std::array{read.max_groups_1d, read.max_mesh_groups_1d, read.max_mesh_groups_total,
                          read.max_rays, read.max_ray_stride, read.max_vertex_stride}),
              ElementsAre(80000, 90000, 5000000, 2000000000, 8192, 4096));
  EXPECT_EQ(read.first_instance, true);
}

TEST(Frozen, RecordsPackToTheStoredBuffer) {
  for (const char* records : {"records.json", "records.csv"}) {
    const Outcome packed = Workspace().cmdsig({"pack", v1("generated/frame.table.json"),
                                               v1(records), "-o", "-", "--strict", "--signature",
                                               "Mesh", "--resources", v1("resources.json")});
    EXPECT_EQ(packed.out, read_file(v1("frame.bin"))) << packed.err;
  }
}

TEST(Frozen, RulesKeepTheirNamesAndShaderBits) {
  for (const Words& line : lines_of("rules.txt")) {
    const RuleInfo* rule = find_rule(line[0]);
    ASSERT_NE(rule, nullptr) << line[0];
    EXPECT_TRUE(line.size() == 1 || rule->shader_bit == std::stoul(line[1])) << line[0];
  }
}

TEST(Frozen, CommandsKeepTheirOptions) {
  for (const Words& line : lines_of("options.txt")) {
    std::string help = Workspace().cmdsig({line[0], "--help"}).out;
    std::ranges::replace_if(
        help, [](char c) { return c == ',' || c == '|' || c == ';' || c == '\n'; }, ' ');
    for (const std::string& word : line)
      EXPECT_THAT(help, testing::HasSubstr(' ' + word + ' ')) << line[0];
  }
}

TEST(Frozen, ResultsKeepTheirExitCodesAndKeys) {
  const Workspace folder;
  std::filesystem::copy(v1(""), folder.path());
  folder.write("wrong.cmdsig", "signature S { draw a; draw b; }");
  std::optional<nlohmann::json> result;
  for (const Words& line : lines_of("results.txt")) {
    if (line[0].starts_with('/')) {
      for (const std::string& key : line) {
        EXPECT_TRUE(!result || result->contains(nlohmann::json::json_pointer(key))) << key;
      }
      continue;
    }
    result.reset();
    const bool needs_a_device = line[1] == "verify" || line[1] == "run" || line[1] == "devices";
    const Outcome outcome = folder.cmdsig({line.begin() + 1, line.end()});
    const int status = needs_a_device && !kBuiltWithVulkan ? 3 : std::stoi(line[0]);
    EXPECT_EQ(outcome.status, status) << line[1] << ": " << outcome;
    if (status < 2) result = nlohmann::json::parse(outcome.out);
  }
}

}  // namespace
}  // namespace cmdsig::test
