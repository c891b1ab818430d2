// One schema as editors save it. The C library's iconv makes each form.
#include <gmock/gmock.h>

#include "tests/compiler/outputs.hpp"
#include "tests/support/contents.hpp"
#include "tests/support/workspace.hpp"

namespace cmdsig::test {
namespace {

constexpr const char* kByteOrderMark = "\xEF\xBB\xBF";

std::string schema_about(const std::string& doc) {
  return "/// " + doc + "\nsignature S {\n  draw;  // naïve\n}\n";
}

std::string encoded(const std::string& utf8, const std::string& encoding) {
  const Outcome iconv = Workspace().run({"iconv", "-f", "UTF-8", "-t", encoding}, utf8);
  if (iconv.status != 0) throw std::runtime_error(iconv.err);
  return iconv.out;
}

TEST(Encoding, UnicodeInEveryFormWithOrWithoutAMark) {
  const std::string clean = schema_about("Größe 大小 😀");
  const std::string expected = all_outputs(clean);
  ASSERT_THAT(expected, testing::HasSubstr("/// Größe 大小 😀\n"));
  for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    EXPECT_EQ(all_outputs(encoded(clean, encoding)), expected) << encoding;
    EXPECT_EQ(all_outputs(encoded(kByteOrderMark + with_all(clean, '\n', "\r\n"), encoding)),
              expected)
        << encoding;
  }
}

TEST(Encoding, Windows1252InComments) {
  const std::string clean = schema_about("“Größe” – 5 €…");
  EXPECT_EQ(all_outputs(encoded(clean, "WINDOWS-1252")), all_outputs(clean));
  EXPECT_THAT(compile(encoded(clean, "WINDOWS-1252")).diagnostics, testing::IsEmpty());
}

TEST(Encoding, AnotherCodePageIsWarnedOfOnlyWhereItWouldReachTheCode) {
  for (const auto& [text, encoding] : {std::pair{"Один объект", "CP1251"},
                                       {"ひとつの物体", "CP932"},
                                       {"一个物体", "GBK"},
                                       {"하나의 물체", "CP949"}}) {
    const std::string rest = text + std::string("\nsignature S { draw; }");
    EXPECT_THAT(compile(encoded("/// " + rest, encoding)).diagnostics,
                testing::ElementsAre(testing::Field(&Diagnostic::rule, Rule::kCodePage)))
        << encoding;
    EXPECT_THAT(compile(encoded("// " + rest, encoding)).diagnostics, testing::IsEmpty());
    EXPECT_THAT(compile("/// " + rest).diagnostics, testing::IsEmpty());
  }
}

TEST(Encoding, WhatAWebPageOrAnOldToolLeavesBehind) {
  EXPECT_EQ(all_outputs("signature\u00A0S\u200B {\f draw; }\n\x1A"),
            all_outputs("signature S { draw; }"));
}

TEST(Encoding, LineEndsDoNotMoveAnError) {
  for (const char* end : {"\n", "\r\n", "\r", "\r\r\n"}) {
    const auto wrong = compile(kByteOrderMark + with_all("signature S {\n\n  drew;\n}", '\n', end));
    ASSERT_EQ(wrong.diagnostics.size(), 1U);
    EXPECT_EQ(wrong.diagnostics[0].location.line, 3U);
    EXPECT_EQ(wrong.diagnostics[0].location.column, 3U);
    EXPECT_EQ(wrong.diagnostics[0].location.snippet, "  drew;");
  }
}

TEST(Encoding, EveryTruncationIsCompiledOrRefusedWithAMessage) {
  for (const char* path : {"schemas/mesh.cmdsig", "schemas/microsoft_indexed_draw.json"}) {
    const std::string whole = read_file(source_path(path));
    for (std::size_t size = 0; size < whole.size(); ++size) {
      const compiler::Compilation cut = compile(whole.substr(0, size));
      EXPECT_NE(cut.layout == nullptr, cut.diagnostics.empty()) << path << " cut to " << size;
    }
  }
}

}  // namespace
}  // namespace cmdsig::test
