// The layer and `watch`, on lavapipe.
#include <cmdsig/text/strings.hpp>

#include "tests/watch/scenes.hpp"

namespace cmdsig::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Arguments = std::vector<std::string>;

class Watch : public testing::Test {
 protected:
  [[nodiscard]] Outcome watch(Arguments options, const Arguments& scene) const {
    options.insert(options.begin(), "watch");
    options.insert(options.end(), {"--", built_program("planted")});
    options.insert(options.end(), scene.begin(), scene.end());
    return here_.cmdsig(options);
  }

  [[nodiscard]] Report watched(Arguments options, const Arguments& scene, int status) const {
    options.insert(options.end(), {"--format", "json"});
    return report_of(watch(options, scene), status);
  }

  [[nodiscard]] Outcome unwatched(Arguments scene) const {
    scene.insert(scene.begin(), built_program("planted"));
    return here_.run(scene);
  }

  Workspace here_;
};

class WatchScene : public Watch, public testing::WithParamInterface<PlantedScene> {};

TEST_P(WatchScene, FindsEachFaultAtItsRecordAndNothingInACleanRun) {
  const PlantedScene& scene = GetParam();
  expect_all_and_only(watched({"-o", "frame"}, {scene.name}, 1), scene, false);
  expect_all_and_only(report_of(here_.cmdsig({"validate", "frame", "--format", "json"}), 1), scene,
                      false);
  expect_all_and_only(watched({}, {scene.name}, 1), scene, false);
  expect_all_and_only(watched({"--strict"}, {scene.name, "--clean"}, 0), scene, true);
}

// The output is the Khronos layer's messages, and then a hash of all that was computed.
TEST_P(WatchScene, ChangesNoResultAndAddsNoMessageFromTheKhronosLayer) {
  const std::string before = unwatched({GetParam().name, "--khronos"}).out;
  const std::string after = watch({}, {GetParam().name, "--khronos"}).out;
  ASSERT_THAT(before, HasSubstr("Khronos: "));  // It does not like the layout of our image.
  ASSERT_THAT(before, Not(testing::EndsWith("\n0\n")));
  EXPECT_THAT(split(after, "\n"), testing::IsSubsetOf(split(before, "\n")));
  EXPECT_THAT(after, testing::EndsWith(before.substr(before.rfind('\n', before.size() - 2))));
}

std::vector<PlantedScene> watched_scenes() {
  std::vector<PlantedScene> all = kCapturedScenes;
  all.push_back(kResubmitted);
  all.push_back({"destroyed", 1, {"0 2 index-range"}});
  return all;
}

INSTANTIATE_TEST_SUITE_P(Core, WatchScene, testing::ValuesIn(watched_scenes()), name_of_scene);

class WatchNewerScene : public WatchScene {
 protected:
  void SetUp() override { use_newer_driver(here_); }
};

TEST_P(WatchNewerScene, FindsEachFaultWithoutRunningItAndChangesNoCleanResult) {
  const PlantedScene& scene = GetParam();
  expect_all_and_only(watched({"--hold"}, {scene.name}, 1), scene, false);
  const Outcome clean = watch({"--strict"}, {scene.name, "--clean"});
  EXPECT_EQ(clean.status, 0) << clean;
  EXPECT_EQ(clean.out, unwatched({scene.name, "--clean"}).out);
}

INSTANTIATE_TEST_SUITE_P(
    Newer, WatchNewerScene,
    testing::Values(
        PlantedScene{"hang", 2, {"0 0 dispatch-limit", "1 0 absurd-count", "1 0 instance-range"}},
        PlantedScene{"meshes", 2, {"1 1 mesh-limit"}},
        PlantedScene{"rays", 2, {"0 0 ray-alignment", "0 0 address-range", "1 0 ray-limit"}},
        PlantedScene{"generated",
                     1,
                     {"0 0 value-range", "0 1 index-range", "0 2 index-format", "0 3 address-range",
                      "0 4 vertex-stride-short", "0 5 instance-range"}}),
    name_of_scene);

using WatchFrames = WatchNewerScene;

TEST_F(WatchFrames, AreCountedByPresentsAndTheFirstFaultyOneIsSaved) {
  EXPECT_THAT(watch({"-o", "frame"}, {"presents"}).err, HasSubstr("planted: frame 2, call 1 ("));
  expect_all_and_only(report_of(here_.cmdsig({"validate", "frame", "--format", "json"}), 1),
                      {"", 2, {"1 1 index-range"}}, false);
  EXPECT_EQ(watch({"-o", "frame"}, {"presents", "--clean"}).status, 0);
  EXPECT_THAT(here_.cmdsig({"validate", "frame"}).out, HasSubstr("in 2 calls: 0 errors"));
}

TEST_F(Watch, NamesTheCallAsTheProgramDoes) {
  EXPECT_THAT(watch({}, {"secondary"}).err,
              HasSubstr("planted: frame 0, call 2 (vkCmdDrawIndexedIndirect on `records` with "
                        "`opaque` in `outer > inner`): record 1, byte 20: error: draw reads "
                        "indices 280..309 but `indices` holds 300 [index-range]\n"));
}

TEST_F(Watch, GoesByTheFeaturesThatTheProgramEnabled) {
  EXPECT_THAT(faults_in(watched({}, {"every-kind", "--first-instance"}, 1)),
              AllOf(testing::SizeIs(9), Not(testing::Contains("1 7 first-instance"))));
}

TEST_F(Watch, NamesTheCause) {
  EXPECT_EQ(watched({}, {"wrong-struct"}, 1)["hints"][0]["action"], "draw");
  EXPECT_EQ(watched({"--no-hints"}, {"wrong-struct"}, 1)["hints"], Report::array());
  EXPECT_EQ(watch({"--strict"}, {"wrong-struct", "--clean"}).status, 0);
}

TEST_F(Watch, PrintsARepeatOnceWithItsCount) {
  const Outcome outcome = watch({"--format", "json"}, {"repeated"});
  EXPECT_EQ(split(outcome.err, "error: draw reads").size(), 2U) << outcome;
  EXPECT_THAT(outcome.err, HasSubstr("record 1, byte 20: seen 2000 times [index-range]"));
  const Report report = report_of(outcome, 1);
  EXPECT_EQ(report["findings"][0]["times"], 2000);
  EXPECT_EQ(report["records"], 6000);
}

TEST_F(Watch, SaysHowManyFindingsItDidNotList) {
  EXPECT_THAT(watch({"--max-findings", "1"}, {"wrong-struct"}).err,
              AllOf(HasSubstr("7 more of [first-instance]"), HasSubstr("11 errors")));
  EXPECT_THAT(watch({"--max-findings", "1"}, {"suspended"}).err,
              HasSubstr("later calls broke [index-range] 2 more times"));
}

TEST_F(Watch, FollowsSeveralDevicesThreadsAndProcesses) {
  const Report report = watched({}, {"repeated", "--threads"}, 1);
  EXPECT_EQ(report["findings"][0]["times"], 6000);
  EXPECT_EQ(report["frames"][0]["calls"], 6000);
  const Outcome two =
      here_.cmdsig({"watch", "--", "sh", "-c", R"("$0" secondary & "$0" suspended; wait)",
                    built_program("planted")});
  EXPECT_THAT(two.err, HasSubstr("sh: checked 14 records in 6 calls: 5 errors"));
}

TEST_F(Watch, KeepsWhatItFoundBeforeAKill) {
  const Report report = watched({"-o", "frame"}, {"killed"}, 1);
  EXPECT_THAT(faults_in(report), testing::ElementsAre("0 1 index-range"));
  EXPECT_EQ(report["frames"][0]["failure"], "the program was ended by signal 9");
  EXPECT_EQ(report["frames"][0]["skipped"][0]["calls"], 1);
  EXPECT_THAT(here_.cmdsig({"validate", "frame"}).err, HasSubstr("[index-range]"));
  EXPECT_EQ(watch({}, {"killed", "--clean"}).status, 1);
}

TEST_F(Watch, ChecksWhatAProgramLeavesBehindAsItExits) {
  expect_all_and_only(watched({}, {"abandoned"}, 1), {"", 1, {"0 1 index-range"}}, false);
}

TEST_F(Watch, CountsWhatItCouldNotCheck) {
  EXPECT_THAT(watch({}, {"conditional"}).err,
              HasSubstr("1 call not checked: conditional rendering"));
  EXPECT_EQ(watch({}, {"conditional"}).status, 0);
  EXPECT_EQ(watch({"--strict"}, {"conditional"}).status, 1);
  const Outcome starved = watch({"--memory", "0"}, {"every-kind"});
  EXPECT_THAT(starved.err, HasSubstr("10 calls not checked: the layer's memory was used up"));
  EXPECT_EQ(starved.out, unwatched({"every-kind"}).out);
}

// The copies of 2,000 frames fit only if the memory is used again.
TEST_F(Watch, StaysWithinASmallBudget) {
  const Report report = watched({"--memory", "1", "--strict"}, {"repeated", "--clean"}, 0);
  expect_all_and_only(report, {"", 2000, {}}, true);
  EXPECT_EQ(report.at("unchecked"), Report::array());
}

TEST_F(Watch, SaysThatItSawNoCall) {
  EXPECT_THAT(watch({}, {"nothing"}).err, HasSubstr("saw no indirect call"));
  EXPECT_EQ(watch({}, {"nothing"}).status, 0);
  EXPECT_EQ(watch({"--strict"}, {"nothing"}).status, 1);
  EXPECT_THAT(here_.cmdsig({"watch", "-o", "frame", "true"}).err,
              AllOf(HasSubstr("made no Vulkan device"), HasSubstr("no frame to save")));
}

TEST_F(Watch, TakesNamesAndBoundsFromASchemaAndRulesToAllow) {
  here_.write("s.cmdsig", "struct Mesh { draw_indexed near; u32 lod (max = 3); u32 spare[2]; }");
  const Report report = watched({"--schema", "s.cmdsig"}, {"every-kind", "--clean"}, 1);
  EXPECT_THAT(faults_in(report),
              testing::ElementsAre("3 0 value-range", "3 1 value-range", "3 2 value-range"));
  EXPECT_EQ(report["findings"][0]["field"], "lod");
  EXPECT_THAT(watch({"--schema", "s.cmdsig"}, {"secondary"}).err,
              HasSubstr("--schema added nothing"));
  EXPECT_EQ(watch({"--allow", "index-range,dispatch-limit"}, {"secondary"}).status, 0);
}

TEST_F(Watch, WritesReportsForCi) {
  here_.write("report.xml", watch({"--format", "junit"}, {"killed"}).out);
  EXPECT_EQ(here_.run({"xmllint", "--xpath", "count(//failure)", "report.xml"}).out, "2\n");
  EXPECT_EQ(watched({}, {"secondary"}, 1)["findings"][0]["frame"], 0);
  EXPECT_EQ(
      Report::parse(watch({"--format", "sarif"}, {"secondary"}).out)["runs"][0]["results"].size(),
      2U);
}

TEST_F(Watch, LeavesTheProgramItsArgumentsAndStreams) {
  const Outcome outcome =
      here_.cmdsig({"watch", "--", "sh", "-c", R"(cat; printf '<%s>' "$@"; exit 3)", "sh", "[a,b]",
                    "--", "", "$HOME", "--help"},
                   "in ");
  EXPECT_EQ(outcome.out, "in <[a,b]><--><><$HOME><--help>");
  EXPECT_THAT(outcome.err, HasSubstr("error: the program ended with status 3"));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(here_.cmdsig({"watch", "--", "./missing"}).status, 2);
  EXPECT_EQ(here_.cmdsig({"watch"}).status, 2);
}

TEST_F(Watch, PassesOnARequestToEndAndStillReports) {
  const Outcome outcome =
      here_.cmdsig({"watch", "--", "sh", "-c", R"("$0" secondary; kill $PPID; exec sleep 100)",
                    built_program("planted")});
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("ended by signal 15"), HasSubstr("2 errors")));
}

TEST_F(Watch, IsNotNeededToUseTheLayer) {
  here_.environment = {{"VK_ADD_LAYER_PATH", built_program("")},
                       {"VK_INSTANCE_LAYERS", "VK_LAYER_CMDSIG_watch"}};
  const Outcome outcome = unwatched({"repeated"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("error: draw reads"), HasSubstr("seen 2000 times"),
                                 HasSubstr("checked 6000 records in 2000 calls: 1 error")));
  here_.environment.insert(
      {{"CMDSIG_LOG", "log.txt"}, {"CMDSIG_FRAME", "frame"}, {"CMDSIG_ALLOW", "indx-range"}});
  EXPECT_EQ(unwatched({"abandoned"}).err, "");
  EXPECT_THAT(here_.read("log.txt"),
              AllOf(HasSubstr("[index-range]"), HasSubstr("no rule with `indx-range`")));
  EXPECT_EQ(here_.cmdsig({"validate", "frame"}).status, 1);
}

}  // namespace
}  // namespace cmdsig::test
