// Records as people, spreadsheets and RenderDoc write them.
#include "tests/formats/fixture.hpp"

namespace cmdsig::test {
namespace {

const std::string kHeader =
    "scale.x,camera,draw.index_count,draw.instance_count,draw.first_index,draw.base_vertex,"
    "draw.first_instance\n";
const std::string kCsv =
    kHeader + "0.5,0x7f3a00010000,3,1,0,0,0\n-1.25,0x7f3a00010100,1200,2,30,-5,0\n";

const std::string kJson = R"({"version": 1, "records": [
  {"scale.x": 0.5, "camera": "scene", "draw.index_count": 3, "draw.instance_count": 1,
   "draw.first_index": 0, "draw.base_vertex": 0, "draw.first_instance": 0},
  {"scale": {"x": -1.25}, "camera": "scene+0x100", "#why": "nested, with D3D12's names",
   "draw": {"IndexCountPerInstance": 1200, "InstanceCount": 2, "StartIndexLocation": 30,
            "BaseVertexLocation": -5, "StartInstanceLocation": 0}}]})";

/// As RenderDoc exports the generated buffer format.
const std::string kRenderDoc =
    "Element, scale.x, camera.lo, camera.hi, draw.index_count, draw.instance_count, "
    "draw.first_index, draw.base_vertex, draw.first_instance\r\n"
    "0,  0.50, 00010000, 00007F3A, 3, 1, 0,  0, 0\r\n"
    "1, -1.25, 00010100, 00007F3A, 1200, 2, 30, -5, 0\r\n"
    "2, ---, ---, ---, ---, ---, ---, ---, ---\r\n";

class Pack : public BufferCommands {
 protected:
  Outcome pack(const std::string& text, const std::vector<std::string>& options = {}) {
    std::vector<std::string> command = {"pack",        "s.cmdsig",      "-", "-o", "-",
                                        "--resources", "resources.json"};
    command.insert(command.end(), options.begin(), options.end());
    return here.cmdsig(command, text);
  }

  void expect_good(const std::string& text, const std::vector<std::string>& options = {}) {
    const Outcome outcome = pack(text, options);
    EXPECT_EQ(outcome.out, good) << text << outcome.err;
  }
};

TEST_F(Pack, ReadsCsvAsSpreadsheetsSaveIt) {
  expect_good(kCsv);
  expect_good("\xEF\xBB\xBF" + with_all(kCsv, '\n', "\r\n"));
  expect_good(with_all(kCsv, '\n', "\r"));
  expect_good(utf16_with_mark(with_all(kCsv, ',', "\t")));
  expect_good("sep=;\n" +
              replaced(replaced(with_all(kCsv, ',', ";"), "0.5", "0,5"), "1.25", "1,25"));
  expect_good("Frame 12, main pass\n,,\n" + with_all(kCsv, '\n', ",,\n,,,\n"));
  expect_good(replaced(kCsv, "draw.index_count", " \"Draw.Index Count\" "));
  expect_good(replaced(kCsv, "1200", "1200.00"));
  expect_good(replaced(kCsv, "1200", "\u00A01200\u00A0"));
  expect_good(replaced(kCsv, "0x7f3a00010100", "scene + 256"));
  expect_good(replaced(kCsv, "\n-1.25", "\n" + kHeader + "-1.25"));
  expect_good(replaced(replaced(kCsv, "\n", ",#note\n"), "-5,0", "-5,0,\"culled, then back\""));
}

TEST_F(Pack, LeavesOutASpareColumnWithAWarning) {
  const std::string noted = replaced(replaced(kCsv, "\n", ",Notes\n"), "-5,0", "-5,0,culled");
  const Outcome outcome = pack(noted);
  EXPECT_EQ(outcome.out, good);
  EXPECT_THAT(outcome.err, HasSubstr("no field `Notes`, so this column is left out"));
  EXPECT_EQ(pack(noted, {"--allow", "unknown-column", "--strict"}).out, good);
  expect_refusal(pack(noted, {"--strict"}), 1, "[unknown-column]");
}

TEST_F(Pack, ReadsTheFloatsThatPythonsJsonWrites) {
  for (const auto& [text, bits] :
       {std::pair{"NaN", 0x7FC00000U}, {"Infinity", 0x7F800000U}, {"-Infinity", 0xFF800000U}}) {
    EXPECT_EQ(pack(replaced(kJson, "0.5", text)).out, bytes_from({bits}) + good.substr(4)) << text;
  }
}

TEST_F(Pack, ReadsJsonFlatOrNested) {
  expect_good(kJson);
  expect_good(utf16_with_mark(kJson));
}

TEST_F(Pack, ReadsRenderDocsExportOfAFormat) { expect_good(kRenderDoc); }

TEST_F(Pack, TakesRenderDocsAddressesForHexEvenWithNoLetters) {
  EXPECT_EQ(pack(replaced(replaced(kRenderDoc, "00010000", "12345600"), "00010100", "22345600"))
                .out.substr(4, 4),
            bytes_from({0x12345600}));
}

TEST_F(Pack, ReadsRenderDocsArrayOfOneWithNoIndex) {
  here.write(
      "s.cmdsig",
      "signature S { constant c (root_parameter = 0) { u32 one[1]; u32 two[2]; } dispatch g; }");
  const std::string csv =
      "Element, records.c.one, records.c.two[0], records.c.two[1], records.g.x, records.g.y, "
      "records.g.z\n0, 7, 8, 9, 1, 2, 3\n";
  EXPECT_EQ(pack(csv).out, bytes_from({7, 8, 9, 1, 2, 3}));
  expect_refusal(pack(replaced(csv, "two[0]", "two")), 1, "has no field `records.c.two`");
}

TEST_F(Pack, TakesTheShortColumnsOfOurRenderDocFormat) {
  here.write("s.cmdsig", "struct P { f32 x; } struct S { P at; dispatch g; draw d; }");
  ASSERT_EQ(here.cmdsig({"generate", "s.cmdsig", "-o", ".", "--emit", "renderdoc"}).status, 0);
  EXPECT_THAT(here.read("s.renderdoc.txt"),
              testing::HasSubstr("// S\nP at;\nCmdsigDispatch g;\nuint vertex_count;\n"));
  EXPECT_EQ(pack("Element, at.x, g.x, g.y, g.z, vertex_count, instance_count, first_vertex, "
                 "first_instance\n0, 0.00, 1, 2, 3, 4, 5, 6, 7\n")
                .out,
            bytes_from({0, 1, 2, 3, 4, 5, 6, 7}));
}

TEST_F(Pack, TakesAMembersNameAloneWhereItIsTheOnlyOne) {
  const std::string rows = kCsv.substr(kHeader.size());
  expect_good("x,camera,indexCount,instanceCount,firstIndex,vertexOffset,firstInstance\n" + rows);
  expect_good(
      with_all("x,camera,IndexCountPerInstance,InstanceCount,StartIndexLocation,BaseVertexLocation,"
               "StartInstanceLocation\n" +
                   rows,
               ',', "  "));
  expect_good(replaced(replaced(kCsv, "\n", ",x\n"), "-5,0", "-5,0,culled"));
  here.write("s.cmdsig", "struct S { dispatch a; dispatch b; }");
  expect_refusal(pack("x,y,z,b.x,b.y,b.z\n1,2,3,4,5,6\n"), 1, "has no field `x`");
}

TEST_F(Pack, NamesARepeatedColumnOnce) {
  const Outcome outcome = pack(replaced(kCsv, "first_index", "indexCount"));
  expect_refusal(outcome, 1, "1:53: error: `draw.index_count` is given twice");
  EXPECT_EQ(outcome.err.find("error"), outcome.err.rfind("error"));
}

TEST_F(Pack, ReadsRowsWithNoHeaderFieldByField) { expect_good(kCsv.substr(kHeader.size())); }

TEST_F(Pack, ReadsRenderDocsExportOfPlainWords) {
  expect_good(
      "Element, data.x, data.y, data.z, data.w\r\n"
      "0, 3F000000, 00010000, 00007F3A, 00000003\r\n"
      "1, 00000001, 00000000, 00000000, 00000000\r\n"
      "2, 00000000, BFA00000, 00010100, 00007F3A\r\n"
      "3, 000004B0, 00000002, 0000001E, FFFFFFFB\r\n"
      "4, 00000000, 00000000, ---, ---\r\n");
}

TEST_F(Pack, AsksWhereHexAndDecimalCannotBeToldApart) {
  // A spreadsheet has taken the zeros off the front.
  const std::string stripped =
      replaced(replaced(kRenderDoc, "00010000", "10000"), "00010100", "10100");
  expect_refusal(pack(stripped), 1, "`10000` in the column `camera.lo` could be hex or decimal");
  expect_good(stripped, {"--numbers", "hex"});
  expect_good(replaced(replaced(kRenderDoc, "00010000", "65536"), "00010100", "65792"),
              {"--numbers", "decimal"});
}

TEST_F(Pack, RefusesWhatItWouldHaveToGuess) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {replaced(kCsv, "1200", "\"1,200\""), "without separators"},
      {replaced(kCsv, "1200", "1.200"), "without separators"},
      {replaced(kCsv, "0x7f3a00010100", "1.39887E+14"), "a spreadsheet may have rounded it"},
      {replaced(kCsv, "1200", "4294967296"), "from 0 to 4294967295"},
      {replaced(kCsv, "1200", "-1"), "from 0 to 4294967295"},
      {replaced(kCsv, "-5", "2147483648"), "to 2147483647"},
      {replaced(kCsv, "0.5", "1e39"), "a 32-bit float"},
      {replaced(kCsv, "1200", ""), "not empty"},
      {replaced(kCsv, "0.5", "0,5"), "has no column"},
      {replaced(kCsv, ",-5,0", ""), "has no `draw.base_vertex`"},
      {replaced(kCsv, "camera", "camra"), "did you mean `camera`?"},
      {replaced(kCsv, "\n", ",$paddin\n"), "has no field `$paddin`"},
      {replaced(kJson, R"("#why")", R"("list": [], "#why")"), "has no field `list`"},
      {replaced(kCsv, "first_index", "index_count"), "given twice"},
      {"a,b,c,d,e,f,g\n" + kCsv.substr(kHeader.size()), "start with a header"},
      {replaced(replaced(with_all(kCsv, ',', ";"), "0.5", "0,5"), "-1.25", "1.250"),
       "beside `0,5`, the mark in `1.250` may part thousands"},
      {replaced(with_all(kCsv, ',', ";"), "-1.25", "1,250"), "beside `0.5`, the mark in `1,250`"},
      {replaced(kRenderDoc, "2, ---", "2, 0.5"), "ends inside this record"},
      {replaced(kJson, "scene+", "sky+"), "one resource of that name"},
      {replaced(kJson, "\"version\": 1", "\"version\": 2"), "records file version 2"},
  };
  for (const auto& [text, message] : cases) {
    const Outcome outcome = pack(text);
    expect_refusal(outcome, 1, message);
    EXPECT_EQ(outcome.out, "");
  }
}

}  // namespace
}  // namespace cmdsig::test
