/// One schema and one buffer for the tests of `validate`, `dump` and `pack`.
#pragma once

#include <string>

#include <gmock/gmock.h>

#include "tests/support/contents.hpp"
#include "tests/support/workspace.hpp"

namespace cmdsig::test {

using testing::HasSubstr;

[[nodiscard]] inline std::string utf16_with_mark(std::string_view ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes.append({c, '\0'});
  return bytes;
}

/// The program must have ended with `status` and said `what`.
inline void expect_refusal(const Outcome& outcome, int status, const std::string& what) {
  EXPECT_EQ(outcome.status, status) << outcome;
  EXPECT_THAT(outcome.err, HasSubstr(what));
}

class BufferCommands : public testing::Test {
 protected:
  BufferCommands() {
    here.write("s.cmdsig", R"(signature S (stride = 36) {
        constant scale (root_parameter = 0) { f32 x; }
        cbv camera (root_parameter = 1);
        draw_indexed draw; })");
    here.write("resources.json",
               R"({"resources": [{"name": "scene", "address": "0x7f3a00010000", "size": 512}]})");
    here.write("good.bin", good);
    here.write("bad.bin", bad);
  }

  const std::string good = bytes_from({0x3F000000, 0x10000, 0x7F3A, 3, 1, 0, 0, 0, 0,  //
                                       0xBFA00000, 0x10100, 0x7F3A, 1200, 2, 30, 0xFFFFFFFB, 0, 0});
  /// Its second CBV is 64 bytes too far.
  const std::string bad = good.substr(0, 40) + bytes_from({0x10140}) + good.substr(44);
  Workspace here;
};

}  // namespace cmdsig::test
