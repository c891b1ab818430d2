#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#include <cstring>
#include <set>

#include <nlohmann/json.hpp>
#include <stb_image.h>

#include "culling.hpp"
#include "tests/device/fixture.hpp"

namespace cmdsig::test {
namespace {

struct Picture {
  int width = 0;
  int height = 0;
  Words pixels;

  [[nodiscard]] std::size_t colours() const {
    return std::set(pixels.begin(), pixels.end()).size();
  }
  /// The columns between the culling planes.
  [[nodiscard]] Words band() const {
    Words inside;
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      const int x = static_cast<int>(i) % width;
      if (x >= width / 4 && x < width * 3 / 4) inside.push_back(pixels[i]);
    }
    return inside;
  }
};

class Samples : public testing::Test {
 protected:
  Picture draw(const std::string& sample, std::vector<std::string> options) {
    options.insert(options.begin(), {built_program(sample), "--png", "out.png"});
    const Outcome outcome = folder_.run(validated(options));
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
    Picture picture;
    const std::unique_ptr<stbi_uc, void (*)(void*)> bytes(
        stbi_load(folder_.path("out.png").c_str(), &picture.width, &picture.height, nullptr, 4),
        stbi_image_free);
    picture.pixels.resize(static_cast<std::size_t>(picture.width) *
                          static_cast<std::size_t>(picture.height));
    std::memcpy(picture.pixels.data(), bytes.get(), picture.pixels.size() * kWordSize);
    return picture;
  }

  template <typename T>
  std::vector<T> dumped(const std::string& name) {
    const std::string bytes = folder_.read("dump/" + name);
    std::vector<T> items(bytes.size() / sizeof(T));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(items.data()));
    return items;
  }

  /// Culls the dumped triangles on the host, and compares with the records that the device kept.
  void expect_the_hosts_choice(std::size_t count) {
    const std::string first = nlohmann::json::parse(folder_.read("dump/resources.json"))
                                  .at("resources")
                                  .at(0)
                                  .at("address");
    std::multiset<std::uint64_t> kept;
    for (const culling::DrawTriangle& record : dumped<culling::DrawTriangle>("commands.bin")) {
      kept.insert((record.constants - std::stoull(first, nullptr, 16)) / sizeof(culling::Triangle));
    }
    const std::vector<culling::Triangle> triangles = dumped<culling::Triangle>("triangles.bin");
    ASSERT_EQ(triangles.size(), count);
    for (std::size_t i = 0; i < count; ++i) {
      const culling::Triangle& each = triangles[i];
      const double nearest_edge =
          (std::abs(double{each.offset[0]}) - 0.05) * each.projection[0] / (each.offset[2] + 1);
      const bool on_the_plane = std::abs(nearest_edge - 0.5) < 1e-6;  // Then rounding decides.
      const std::size_t times = kept.erase(i);
      ASSERT_TRUE(times == (nearest_edge < 0.5 ? 1U : 0U) || (on_the_plane && times <= 1))
          << "triangle " << i;
    }
    EXPECT_THAT(kept, testing::IsEmpty());
  }

  Workspace folder_;
};

TEST_F(Samples, CullingKeepsWhatTheHostKeepsAndItsDumpValidates) {
  for (const std::size_t count : {1UL, 1000UL, 100000UL}) {
    draw("gpu_culling", {"--triangles", std::to_string(count), "--frames", count > 1000 ? "1" : "5",
                         "--dump", "dump", "--shaders", count == 1000 ? "hlsl" : "glsl"});
    expect_the_hosts_choice(count);
    const Outcome validated =
        folder_.cmdsig({"validate", source_path("samples/gpu_culling/culling.cmdsig"),
                        "dump/commands.bin", "--resources", "dump/resources.json", "--strict"});
    EXPECT_EQ(validated.status, 0) << validated;
  }
}

TEST_F(Samples, CullingChangesNoPixelInsideTheBandWhateverTheLanguageAndExecutor) {
  const Picture whole = draw("gpu_culling", {"--frames", "4", "--no-cull"});
  EXPECT_GT(whole.colours(), 200);
  for (const vulkan::Executor executor : executors()) {
    for (const char* language : {"glsl", "hlsl"}) {
      const Picture culled = draw("gpu_culling", {"--frames", "4", "--shaders", language,
                                                  "--executor", std::string(name_of(executor))});
      EXPECT_TRUE(culled.band() == whole.band()) << language << ' ' << name_of(executor);
      EXPECT_LT(culled.colours(), whole.colours());
      EXPECT_EQ(culled.pixels.front(), 0xFF663300);
    }
  }
}

TEST_F(Samples, TheInputAssemblerSceneEqualsItsDirectDraws) {
  if (driver().portability) {
    EXPECT_THAT(folder_.run({built_program("input_assembler")}).err,
                testing::HasSubstr("the device has no transform feedback"));
    return;
  }
  const Picture direct = draw("input_assembler", {"--direct"});
  EXPECT_GT(direct.colours(), 500);
  for (const vulkan::Executor executor : executors()) {
    EXPECT_TRUE(draw("input_assembler", {"--executor", std::string(name_of(executor))}).pixels ==
                direct.pixels)
        << name_of(executor);
  }
}

}  // namespace
}  // namespace cmdsig::test
