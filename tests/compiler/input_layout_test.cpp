// Expected values are from the D3D11.3 functional specification, 4.4.6 and 8.4.
#include <gmock/gmock.h>

#include <cmdsig/text/strings.hpp>

#include "tests/support/primitives.hpp"
#include "tests/support/schema.hpp"

namespace cmdsig::test {
namespace {

using testing::ElementsAre;

std::vector<std::uint32_t> element_offsets(const std::string& elements) {
  const Schema schema("input_layout V {" + elements + "} signature S (input = V) { draw; }");
  std::vector<std::uint32_t> offsets;
  for (const InputElement& element : schema.table.input) offsets.push_back(element.offset);
  return offsets;
}

TEST(InputLayout, AppendingAlignsToTheWholeElementUpToFour) {
  EXPECT_THAT(element_offsets("A R8_UINT; B R8G8_UINT; C R8_UINT; D R8G8B8A8_UNORM;"
                              "E R16_FLOAT; F R32G32B32A32_FLOAT;"),
              ElementsAre(0, 2, 4, 8, 12, 16));
}

TEST(InputLayout, EachSlotAppendsOnItsOwn) {
  EXPECT_THAT(element_offsets("A R32G32_FLOAT; B R32_FLOAT (slot = 31); C R32_FLOAT;"
                              "D R32_FLOAT (slot = 31);"),
              ElementsAre(0, 0, 8, 4));
}

TEST(InputLayout, AppendingFollowsThePreviousElementAndMayOverlap) {
  EXPECT_THAT(
      element_offsets("A R32G32_FLOAT (offset = 8); B R32G32_FLOAT (offset = 0); C R32_UINT;"),
      ElementsAre(8, 0, 8));
}

TEST(InputLayout, EveryFormatIsAsLargeAsItsNameSays) {
  ASSERT_EQ(vertex_formats().size(), 47U);  // 44 that feature level 11.0 requires, and 3 optional.
  for (const VertexFormat& format : vertex_formats()) {
    const std::string name(format.name);
    std::uint32_t bits = 0;
    std::uint32_t channels = 0;
    for (std::size_t i = 0; name[i] != '_'; ++i) {
      if (!is_letter(name[i])) continue;
      bits += static_cast<std::uint32_t>(std::stoul(name.substr(i + 1)));
      channels += name[i] == 'X' ? 0U : 1U;
    }
    EXPECT_THAT(element_offsets("A " + name + "; B R8_UINT;"), ElementsAre(0, bits / 8)) << name;
    EXPECT_EQ(format.components, channels) << name;
  }
}

TEST(InputLayout, EveryTopologyCountsItsPrimitives) {
  for (const auto& [name, in_13_vertices] : kPrimitivesIn13Vertices) {
    const Schema schema("signature S (topology = " + name + ") { draw; }");
    EXPECT_EQ(info(schema.table.topology).primitives(13), in_13_vertices) << name;
  }
}

}  // namespace
}  // namespace cmdsig::test
