// The expected lines follow Microsoft's "Parsing C command-line arguments".
#include <gtest/gtest.h>

#include "cli/platform/windows_quoting.hpp"

namespace cmdsig::test {
namespace {

using cli::platform::windows_command_line;

TEST(WindowsQuoting, LeavesPlainWordsAlone) {
  EXPECT_EQ(windows_command_line({"dxc", R"(-Ic:\a\\b\)"}), R"(dxc -Ic:\a\\b\)");
}

TEST(WindowsQuoting, KeepsSpacesAndEmptyWords) {
  EXPECT_EQ(windows_command_line({R"(c:\my tools\dxc)", "", "a\tb"}),
            "\"c:\\my tools\\dxc\" \"\" \"a\tb\"");
}

TEST(WindowsQuoting, DoublesBackslashesOnlyBeforeAQuote) {
  EXPECT_EQ(windows_command_line({"x", R"(a\"b)", R"(my folder\)", R"(a\\b c)"}),
            R"(x "a\\\"b" "my folder\\" "a\\b c")");
}

}  // namespace
}  // namespace cmdsig::test
