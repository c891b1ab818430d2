#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include <cmdsig/compiler/convert.hpp>
#include <cmdsig/compiler/describe.hpp>
#include <cmdsig/compiler/diff.hpp>
#include <cmdsig/compiler/shader_check.hpp>
#include <cmdsig/formats.hpp>
#include <cmdsig/formats/frames.hpp>
#include <cmdsig/formats/records.hpp>
#include <cmdsig/report/survey.hpp>
#include <cmdsig/table/validity.hpp>

#include "tests/support/memory_buffers.hpp"
#include "tests/support/schema.hpp"

namespace cmdsig::fuzz {
namespace {

void promise(bool kept, const char* what) {
  if (!kept) throw std::logic_error(what);
}

File file_of(std::string_view input) { return {"input", "input", std::string(input)}; }

std::span<const std::byte> as_buffer(std::string_view input) {
  return std::as_bytes(std::span(input));
}

/// A refusal must say why.
template <typename Contents>
std::optional<Contents> unless_refused(Checked<Contents> read) {
  promise(read.value || !read.diagnostics.empty(), "a refusal has no reason");
  return std::move(read.value);
}

const compiler::Layout& known_layout() {
  static const test::Schema kSchema(R"schema(
    input_layout V { POSITION R32G32_FLOAT; COLOR R16_UINT (slot = 1, instance_step = 3); }
    signature A (stride = 64, input = V, topology = triangle_strip) {
      constant c (root_parameter = 0) { f32 f (max = 1); }
      cbv b (root_parameter = 1); index_buffer_view i; draw_indexed d; tail { u32 n (max = 9); } }
    signature B (input = V, topology = line_list) { vertex_buffer_view v (slot = 1); draw d; }
    signature C { srv s (root_parameter = 0, element_stride = 12); dispatch_mesh d; }
    signature D { constant c (root_parameter = 0); dispatch_rays d; }
    root_signature R = "RootConstants(num32BitConstants=3, b0), DescriptorTable(SRV(t0), UAV(u0))";
    signature E (root = R) {
      constant c (root_parameter = 0) { f32 f[2]; u32 n; } dispatch d; })schema");
  return *kSchema.compilation.layout;
}

const std::vector<Table>& known_tables() {
  static const std::vector<Table> kTables = compiler::tables(known_layout());
  return kTables;
}

void check_conversions(std::string_view input, const compiler::Layout& layout) {
  test::MemoryLoader nothing;
  for (const compiler::Syntax to : {compiler::Syntax::kJson, compiler::Syntax::kDsl}) {
    const Checked<std::string> text =
        compiler::convert({"test.cmdsig", "test.cmdsig", std::string(input)}, nothing, to);
    promise(text.value.has_value(), "a schema that compiles does not convert");
    const compiler::Compilation again = test::compile(*text.value);
    promise(again.layout != nullptr, "a converted schema is refused");
    for (const compiler::Change& change : diff(layout, *again.layout)) {
      promise(!change.breaks_buffers && !change.breaks_code, "a converted schema is another");
    }
  }
}

/// Whatever compiles must convert, be described and emit, and its table must read back as it was.
bool schema(std::string_view input) {
  const compiler::Compilation compilation = test::compile(std::string(input));
  promise(compilation.layout || !compilation.diagnostics.empty(), "a refusal has no reason");
  if (!compilation.layout) return false;
  check_conversions(input, *compilation.layout);
  using enum compiler::DescriptionFormat;
  for (const compiler::DescriptionFormat format : {kText, kJson, kSvg}) {
    promise(!describe(*compilation.layout, format).empty(), "a layout has no description");
  }
  const std::vector<Table> tables = compiler::tables(*compilation.layout);
  for (const compiler::Output& output : compiler::outputs()) {
    const std::string text = output.emit(*compilation.layout);
    if (output.name != "table") continue;
    const std::vector<OwnedTable> read = formats::read_tables(file_of(text)).value.value();
    promise(read.size() == tables.size(), "a table was lost");
    for (std::size_t i = 0; i < read.size(); ++i) {
      promise(std::ranges::equal(read[i].fields, tables[i].fields) &&
                  std::ranges::equal(read[i].checks, tables[i].checks),
              "a table reads back as another");
    }
  }
  return true;
}

bool root_signature(std::string_view input) {
  if (input.find_first_of("\"\\") != std::string_view::npos) return false;
  std::string text(input);
  std::ranges::replace(text, '\n', ' ');
  return schema("root_signature R = \"" + text +
                "\"; signature S (root = R) { constant c (root_parameter = 0); dispatch d; }");
}

/// The libraries must take any table that was accepted.
bool table(std::string_view input) {
  if (!formats::is_table_file(file_of(input))) return false;
  const auto tables = unless_refused(formats::read_tables(file_of(input)));
  if (!tables) return false;
  std::vector<Table> views;
  for (const OwnedTable& each : *tables) views.push_back(each.view());
  for (const Table& each : views) {
    const buffer::Report report = buffer::validate(each, as_buffer(input));
    promise(report.records <= input.size() / each.packed_size, "too many records");
    const std::vector<Table> calls = calls_of(views, each.record_name());
    promise(!find_defect(with_other_calls(each, calls).view()), "a whole record is malformed");
    if (!calls.empty())
      std::ignore = buffer::validate(calls, buffer::MemorySource(as_buffer(input)));
  }
  return true;
}

bool resources(std::string_view input) {
  test::MemoryBuffers no_files;
  const auto known = unless_refused(formats::read_resources(file_of(input), no_files));
  if (!known) return false;
  const buffer::AddressMap map(known->resources);
  for (const buffer::Resource& each : known->resources) {
    promise(each.size == 0 || map.contains(each.address, each.size), "a resource was lost");
  }
  return true;
}

bool profile(std::string_view input) {
  const auto read = unless_refused(formats::read_profile(file_of(input)));
  if (!read) return false;
  const std::string text = formats::profile_text(*read, "");
  promise(formats::profile_text(formats::read_profile(file_of(text)).value.value(), "") == text,
          "a profile changed");
  return true;
}

/// Every file that it names holds the input itself. Any frame that is accepted must be checked, and
/// be saved as one that has the same findings.
bool frame(std::string_view input) {
  test::MemoryBuffers files;
  files.files = {{"commands.bin", std::string(input)}, {"draws.bin", std::string(input)}};
  const auto read = unless_refused(formats::read_frame(file_of(input), files));
  if (!read) return false;
  std::string json;
  formats::write_frame(*read, "saved.bin", appending_to(files.files["saved.bin"]),
                       appending_to(json));
  const buffer::Frame saved = formats::read_frame(file_of(json), files).value.value();
  const auto counts_in = [&](const buffer::Frame& each, std::size_t call) {
    return buffer::PreparedCall(each.device, each.resources, each.calls.at(call),
                                {.hints = input.size() % 4 == 1})
        .validate()
        .counts;
  };
  for (std::size_t i = 0; i < read->calls.size(); ++i)
    promise(counts_in(*read, i) == counts_in(saved, i), "a saved frame has other findings");
  return true;
}

bool records(std::string_view input) {
  static const std::vector<buffer::Resource> kResources = {{"heap", 0x10000, 4096}};
  const auto radix = static_cast<formats::Radix>(input.size() % 3);
  const auto bytes = unless_refused(
      formats::read_records(file_of(input), known_tables().front(), {kResources, radix}));
  return bytes && !bytes->empty();
}

/// A dump or a list is read with a table and without one.
bool numbers(std::string_view input) {
  const auto radix = static_cast<formats::Radix>(input.size() % 3);
  const auto words = unless_refused(formats::read_words(file_of(input), radix));
  return records(input) || (words && !words->empty());
}

/// Whatever the bytes, the schema that `inspect` offers must compile, and have the stride that it
/// found.
bool survey(std::string_view input) {
  const buffer::Survey found = buffer::survey(buffer::MemorySource(as_buffer(input)));
  promise(!report::survey_as_json(found, "").empty(), "a survey has no JSON");
  promise(!report::survey_as_html(found, "", input.size(), nullptr).empty(),
          "a survey has no page");
  const std::string text = report::survey_as_text(found, "", input.size());
  const std::size_t schema = text.find("struct Record");
  if (schema == std::string::npos) return false;
  const compiler::Compilation compiled = test::compile(text.substr(schema));
  promise(compiled.layout &&
              compiler::tables(*compiled.layout).front().stride == found.shape.value().stride,
          "the schema of a survey is wrong");
  return true;
}

/// `printed` stands for the output of spirv-cross or dxc, which for a corrupt shader is anything.
bool compares(std::string_view bytes, std::string_view printed) {
  const auto tool = [&] { return std::string(printed); };
  Diagnostics diagnostics;
  try {
    const compiler::ShaderCoverage coverage =
        compare_shader({"input", bytes, "", tool, tool}, select(known_layout(), ""), diagnostics);
    promise(!coverage.compared.empty() || diagnostics.errors() != 0, "nothing compared passes");
    return !coverage.compared.empty();
  } catch (const GiveUp&) {
    return false;
  }
}

bool reflection(std::string_view input) { return compares("\x03\x02\x23\x07", input); }

bool container(std::string_view input) { return compares(input, "; Resource Bindings:"); }

bool dxil_listing(std::string_view input) {
  // The least container that holds a compute shader's DXIL.
  constexpr std::array<std::uint32_t, 12> kWords = {0x43425844, 0, 0,  0,          0, 1,
                                                    48,         1, 36, 0x4C495844, 4, 0x50060};
  std::string bytes(sizeof(kWords), '\0');
  std::memcpy(bytes.data(), kWords.data(), bytes.size());
  return compares(bytes, input);
}

/// The page must account for every record, and be whole.
void check_page(const report::SheetInput& input, const buffer::Report& found) {
  const auto sheet = std::make_shared<report::Sheet>(
      report::SheetMaker(report::SheetMaker::Page::kOneBuffer).make(input, found));
  promise(sheet->all.size() == found.records, "the strip lacks a record");
  std::string page;
  report::write_html({.buffers = {{.file = "input", .report = found, .sheet = sheet}}},
                     appending_to(page));
  promise(page.ends_with("</html>\n"), "a page is cut short");
}

/// The first byte picks the table and the call. The rest is the records, and the indices too.
bool validator(std::string_view input) {
  if (input.empty()) return false;
  const auto choice = static_cast<unsigned char>(input.front());
  const std::span<const std::byte> bytes = as_buffer(input.substr(1));
  buffer::Resources known = {{{"self", 256, 4096, std::make_shared<buffer::MemorySource>(bytes)}},
                             {}};
  known.bindings.vertex_buffers[0] = {256, 800, 8};
  // Hints are most of the time, so most inputs go without.
  buffer::Options options{
      .target = Target::kBoth, .max_findings = 0, .hints = input.size() % 4 == 1};
  if ((choice & 4U) != 0) options.resources = &known;
  if ((choice & 8U) != 0) options.call = {.offset = 4, .count_offset = 0};
  if ((choice & 16U) != 0) options.call.max_count = choice / 32U;
  const Table& checked = known_tables()[choice % 4U];
  const buffer::Report report = buffer::validate(checked, bytes, options);
  promise(report.findings.size() == report.errors + report.warnings, "a finding was lost");
  check_page({checked, {&checked, 1}, buffer::MemorySource(bytes), options}, report);
  return report.records != 0;
}

constexpr auto kTargets = std::to_array<FuzzTarget>({
    {"dsl", schema},
    {"json_schema", schema},
    {"root_signature", root_signature},
    {"table", table},
    {"resources", resources},
    {"profile", profile},
    {"frame", frame},
    {"records", records},
    {"csv", records},
    {"hex_dump", numbers},
    {"number_list", numbers},
    {"survey", survey},
    {"reflection", reflection},
    {"container", container},
    {"dxil_listing", dxil_listing},
    {"validator", validator},
});

}  // namespace

std::span<const FuzzTarget> targets() { return kTargets; }

}  // namespace cmdsig::fuzz
