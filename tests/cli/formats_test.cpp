// The JSON Schemas in schemas/, applied by python-jsonschema to what cmdsig ships, writes and
// refuses.
#include <gtest/gtest.h>

#include <cmdsig/formats.hpp>

#include "tests/support/workspace.hpp"

namespace cmdsig::test {
namespace {

class JsonSchema : public testing::Test {
 protected:
  /// Keeps a document, and what the validator should say of it.
  void add(const std::string& text, bool valid) {
    files_.push_back(std::to_string(files_.size()) + ".json");
    folder_.write(files_.back(), text);
    verdicts_ += files_.back() + (valid ? " valid\n" : " invalid\n");
  }

  /// A document that both cmdsig and the validator must take, or both refuse. It is the last
  /// argument of `command`.
  void add_for_both(std::vector<std::string> command, const std::string& text, bool valid) {
    add(text, valid);
    command.push_back(files_.back());
    const Outcome outcome = folder_.cmdsig(command);
    EXPECT_EQ(outcome.status, valid ? 0 : 1) << text << '\n' << outcome;
  }

  std::string output_of(const std::vector<std::string>& command) {
    const Outcome outcome = folder_.cmdsig(command);
    EXPECT_EQ(outcome.status, 0) << outcome;
    return outcome.out;
  }

  void expect_verdicts(const std::string& format) {
    std::vector<std::string> command = {"/usr/bin/python3",
                                        source_path("tests/cli/validate_json.py"),
                                        source_path("schemas/" + format + ".schema.json")};
    command.insert(command.end(), files_.begin(), files_.end());
    const Outcome outcome = folder_.run(command);
    EXPECT_EQ(outcome.status, 0) << outcome;
    EXPECT_EQ(outcome.out, verdicts_) << outcome.err;
  }

  void SetUp() override { folder_.write("zeros.bin", std::string(192, '\0')); }

  static std::vector<std::string> shipped_schemas() {
    std::vector<std::string> paths;
    for (const char* folder : {"schemas", "tests/generated/schemas"}) {
      for (const auto& file : std::filesystem::directory_iterator(source_path(folder))) {
        if (!file.path().string().ends_with(".schema.json")) paths.push_back(file.path());
      }
    }
    return paths;
  }

  Workspace folder_;
  std::string mesh_ = source_path("schemas/mesh.cmdsig");

 private:
  std::vector<std::string> files_;
  std::string verdicts_;
};

TEST_F(JsonSchema, DescribesSchemas) {
  for (const std::string& path : shipped_schemas()) {
    add(output_of({"convert", path, "--to", "json"}), true);
    if (path.ends_with(".json")) add(read_file(path), true);
  }
  for (
      const char* wrong :
      {R"({"arguments": [{"type": "draw"}], "strid": 16})",
       R"({"arguments": [{"type": "draw"}], "stride": 18})", R"({"arguments": []})",
       R"({"arguments": [{"type": "drew"}]})", R"({"arguments": [{"type": "draw", "slot": 1}]})",
       R"({"arguments": [{"type": "cbv"}, {"type": "draw"}]})",
       R"({"arguments": [{"type": "vertex_buffer_view", "slot": 32}, {"type": "draw"}]})",
       R"({"structs": [{"name": "2D", "fields": [{"name": "x", "type": "u32"}]}]})",
       R"({"input_layouts": [{"name": "V", "elements": [{"semantic": "A", "format": "D32_FLOAT"}]}]})",
       R"({"version": 2, "signatures": []})"}) {
    add_for_both({"check"}, wrong, false);
  }
  expect_verdicts("schema");
}

TEST_F(JsonSchema, ListsEveryArgumentTypeFormatAndTopology) {
  const std::string text = read_file(source_path("schemas/schema.schema.json"));
  const auto expect_listed = [&](const auto& known) {
    for (const auto& each : known) {
      EXPECT_NE(text.find('"' + std::string(each.name) + '"'), std::string::npos) << each.name;
    }
  };
  expect_listed(argument_types());
  expect_listed(vertex_formats());
  expect_listed(topologies());
}

TEST_F(JsonSchema, DescribesTables) {
  for (const std::string& path : shipped_schemas()) {
    output_of({"generate", path, "-o", ".", "--emit", "table"});
    add(folder_.read(std::filesystem::path(path).stem().string() + ".table.json"), true);
  }
  add(R"({"version": 1, "tables": [{"name": "S", "stride": 16}]})", false);
  expect_verdicts("table");
}

TEST_F(JsonSchema, DescribesResources) {
  const std::vector<std::string> command = {"validate", mesh_, "zeros.bin", "--resources"};
  add_for_both(command, R"({"$schema": "resources.schema.json", "version": 1,
    "resources": [{"name": "indices", "address": "0x10000", "size": 192, "file": "zeros.bin"}],
    "bindings": {"index_buffer": {"address": 65536, "size": 192, "format": "R16_UINT"},
                 "vertex_buffers": [{"slot": 1, "address": "0x10000", "size": 64, "stride": 4}]}})",
               true);
  add_for_both(command, R"({"resources": [{"name": "a", "size": 4}]})", false);
  add_for_both(command, R"({"resources": [{"name": "a", "address": "far", "size": 4}]})", false);
  add_for_both(command,
               R"({"bindings": {"index_buffer": {"address": 4, "size": 4, "format": "R8_UINT"}}})",
               false);
  expect_verdicts("resources");
}

TEST_F(JsonSchema, DescribesRecords) {
  folder_.write("dirty.bin", std::string(95, '\0') + '\x7F' + std::string(96, '\xFF'));
  add(output_of({"dump", mesh_, "zeros.bin", "--format", "json"}), true);
  add(folder_.cmdsig({"dump", mesh_, "dirty.bin", "--format", "json"}).out, true);
  const std::vector<std::string> command = {
      "pack", source_path("schemas/common.cmdsig"), "--signature", "Dispatch", "-o", "out.bin"};
  add_for_both(command, R"([{"groups": {"x": 1, "y": "0x10", "z": 1}}])", true);
  add_for_both(command, R"({"records": [7]})", false);
  add_for_both(command, R"({"rows": []})", false);
  expect_verdicts("records");
}

TEST_F(JsonSchema, DescribesFrames) {
  const std::string frozen = source_path("tests/frozen/frames-v1");
  add(read_file(frozen + "/frame.json"), true);
  std::ignore = folder_.cmdsig({"extract", frozen, "-o", "saved"});
  add(folder_.read("saved/frame.json"), true);
  add(R"({"calls": []})", false);
  add(R"({"api": "vulkan", "calls": [], "profile": {"max_group": 1}})", false);
  add(R"({"api": "vulkan", "calls": [], "tables": [{"stride": 16}]})", false);
  add(R"({"api": "vulkan", "calls": [{"table": 0, "max_count": 1,
          "records": {"file": "../a.bin", "size": 4}}]})",
      false);
  expect_verdicts("frame");
}

TEST_F(JsonSchema, DescribesProfiles) {
  const std::vector<std::string> command = {"validate", mesh_, "zeros.bin", "--profile"};
  add_for_both(command, formats::profile_text({.first_instance = true}, "A device"), true);
  add_for_both(command, R"({"max_groups": [1, 2]})", false);
  add_for_both(command, R"({"max_group": 1})", false);
  add_for_both(command, R"({"ray_table_alignment": 0})", false);
  expect_verdicts("profile");
}

}  // namespace
}  // namespace cmdsig::test
