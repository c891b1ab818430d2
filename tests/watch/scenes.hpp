/// What the program in planted/ does wrong, and how to read a report on it.
#pragma once

#include <ostream>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/skip.hpp"
#include "tests/support/workspace.hpp"

namespace cmdsig::test {

using Report = nlohmann::json;
/// Each is a call, a record and a rule, as in "1 3 index-value".
using Faults = std::vector<std::string>;

struct PlantedScene {
  std::string name;
  std::uint64_t calls;
  Faults faults;

  friend std::ostream& operator<<(std::ostream& out, const PlantedScene& scene) {
    return out << scene.name;
  }
};

/// Those that both `watch` and RenderDoc can follow.
inline const std::vector<PlantedScene> kCapturedScenes = {
    {"every-kind",
     10,
     {"0 0 dispatch-limit", "1 1 index-range", "1 3 index-value", "1 5 instance-range",
      "1 6 partial-primitive", "1 7 first-instance", "2 2 vertex-range", "3 2 index-range",
      "4 null count-clamped", "7 0 vertex-range"}},
    {"dynamic-input",
     4,
     {"0 0 vertex-range", "1 1 index-range", "2 0 index-value", "3 1 vertex-range"}},
    {"suspended", 3, {"0 0 index-range", "1 1 index-range", "2 2 index-range"}},
    {"secondary", 3, {"0 0 dispatch-limit", "2 1 index-range"}}};

/// RenderDoc corrupts its heap when it replays this one on Mesa 22.
inline const PlantedScene kResubmitted = {"resubmitted", 3, {"0 2 index-range", "1 0 index-range"}};

/// For a fixture's SetUp(). Without that driver the test is skipped, or in CI fails.
inline void use_newer_driver(Workspace& here) {
  const std::string driver = source_path("build/deps/lavapipe.json");
  if (!HAS_GENERATED_COMMANDS || !std::filesystem::exists(driver))
    skip_unless_in_ci("there is no newer lavapipe; see scripts/unpack-deps");
  here.environment["VK_ICD_FILENAMES"] = driver;
}

inline std::string name_of_scene(const testing::TestParamInfo<PlantedScene>& each) {
  std::string name = each.param.name;
  std::erase(name, '-');
  return name;
}

inline Faults faults_in(const Report& report) {
  Faults faults;
  for (const Report& each : report.at("findings")) {
    faults.push_back(fmt::format("{} {} {}", each.at("call").dump(), each.at("record").dump(),
                                 each.at("rule").get<std::string>()));
  }
  return faults;
}

/// Checks the exit status of a command that was given --format json.
inline Report report_of(const Outcome& outcome, int status) {
  EXPECT_EQ(outcome.status, status) << outcome;
  return Report::parse(outcome.out);
}

/// Nothing is skipped, and no hint is given for faults that have no common cause.
inline void expect_all_and_only(const Report& report, const PlantedScene& scene, bool is_clean) {
  EXPECT_EQ(faults_in(report), is_clean ? Faults() : scene.faults);
  EXPECT_EQ(report.at("hints"), Report::array());
  EXPECT_EQ(report.at("frames").at(0).at("calls"), scene.calls);
  EXPECT_EQ(report.at("frames").at(0).at("skipped"), Report::array());
}

}  // namespace cmdsig::test
