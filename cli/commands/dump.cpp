#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/files.hpp"
#include "cli/formats/cells.hpp"
#include "cli/formats/csv.hpp"
#include "cli/inputs.hpp"
#include "cli/outputs.hpp"
#include "cli/report/diagnostics.hpp"
#include "cli/report/results.hpp"
#include "compiler/syntax/numbers.hpp"
#include "compiler/text.hpp"
#include "compiler/text_table.hpp"

namespace cmdsig::cli::commands {
namespace {

/// From `first` up to `end`.
struct RecordRange {
  std::uint64_t first;
  std::uint64_t end;
};

RecordRange chosen_range(const std::string& text, std::uint64_t records) {
  if (text.empty()) return {0, records};
  const std::vector<std::string_view> ends = compiler::split(text, "..");
  const auto first = ends.front().empty() ? 0 : compiler::parse_unsigned(ends.front());
  const auto last = ends.back().empty() ? ~std::uint64_t{0} : compiler::parse_unsigned(ends.back());
  if (ends.size() > 2 || !first || !last || *first > *last) {
    throw Failure(Exit::kUsage, compiler::quote(text) + " is not a range of records",
                  "write 7, 7..9, 7.. or ..9");
  }
  if (*first >= records) {
    throw Failure(Exit::kUsage,
                  fmt::format("there is no record {}: the buffer has {}", *first, records),
                  "records count from 0");
  }
  return {*first, std::min(*last, records - 1) + 1};
}

struct DumpedRecord {
  std::uint64_t index;
  std::vector<std::string> values;  ///< One for each field.
  std::string padding;
  std::span<const buffer::Finding> findings;

  [[nodiscard]] std::string faults() const {
    std::string text;
    for (const buffer::Finding& finding : findings) {
      text +=
          fmt::format("{}{}: {}", text.empty() ? "" : ", ", finding.field, info(finding.rule).name);
    }
    return text;
  }
};

/// Turns a page of records at a time into text, so that a buffer of any size can be dumped.
class DumpWriter {
 public:
  DumpWriter(const Cells& cells, Format format)
      : cells_(cells), fields_(cells.table().fields), format_(format) {}

  [[nodiscard]] std::string head() const {
    if (format_ == Format::kJson) {
      return fmt::format("{{\n  \"version\": {},\n  \"signature\": \"{}\",\n  \"records\": [",
                         kRecordsVersion, cells_.table().name);
    }
    return format_ == Format::kCsv ? fmt::format("{}\n", fmt::join(header(), ",")) : "";
  }

  std::string page(std::span<const DumpedRecord> records) {
    if (format_ == Format::kText) {
      return (std::exchange(started_, true) ? "\n" : "") + table(records);
    }
    std::string text;
    for (const DumpedRecord& record : records) {
      text += format_ == Format::kJson ? json(record) : csv(record);
    }
    return text;
  }

  [[nodiscard]] std::string foot() const {
    if (format_ == Format::kJson) return "\n  ]\n}\n";
    return format_ == Format::kText && !started_ ? "0 records\n" : "";
  }

 private:
  [[nodiscard]] std::vector<std::string> header() const {
    const std::size_t skip = format_ == Format::kText ? 1 : 0;  // People need no `$`.
    std::vector<std::string> names = {std::string(kRecordKey.substr(skip))};
    for (const Field& field : fields_) names.emplace_back(field.path);
    if (cells_.has_padding()) names.emplace_back(kPaddingKey.substr(skip));
    names.emplace_back(kFaultsKey.substr(skip));
    return names;
  }

  [[nodiscard]] std::vector<std::string> row(const DumpedRecord& record) const {
    std::vector<std::string> cells = {std::to_string(record.index)};
    cells.insert(cells.end(), record.values.begin(), record.values.end());
    if (cells_.has_padding()) cells.push_back(record.padding);
    cells.push_back(record.faults());
    return cells;
  }

  [[nodiscard]] std::string table(std::span<const DumpedRecord> records) const {
    compiler::TextTable table{header()};
    for (const DumpedRecord& record : records) {
      std::vector<std::string>& cells = table.rows.emplace_back(row(record));
      for (std::size_t i = 0; i < fields_.size(); ++i) {
        const auto at_fault = [&](const buffer::Finding& finding) {
          return finding.field == fields_[i].path;
        };
        if (std::any_of(record.findings.begin(), record.findings.end(), at_fault)) {
          cells[i + 1] += '!';
        }
      }
    }
    return table.as_text();
  }

  [[nodiscard]] std::string csv(const DumpedRecord& record) const {
    std::vector<std::string> cells = row(record);
    for (std::string& cell : cells) cell = csv_cell(cell);
    return fmt::format("{}\n", fmt::join(cells, ","));
  }

  /// Values are printable, so only these two need escaping.
  static std::string json_string(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' || c == '\\' ? 1 : 0, '\\') += c;
    return quoted + '"';
  }

  std::string json(const DumpedRecord& record) {
    std::string text = fmt::format("{}\n    {{\"{}\": {}", std::exchange(started_, true) ? "," : "",
                                   kRecordKey, record.index);
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      std::string value = record.values[i];
      if (value == "-0") value = "-0.0";
      // Other readers would round a number above 2^53, and JSON has no NaN or infinity.
      constexpr std::size_t kExactDigits = 15;
      const bool number = fields_[i].type != FieldType::kAddress &&
                          compiler::is_digit(value.back()) &&
                          (fields_[i].type != FieldType::kU64 || value.size() <= kExactDigits);
      text += fmt::format(", \"{}\": {}", fields_[i].path, number ? value : json_string(value));
    }
    if (!record.padding.empty()) {
      text += fmt::format(R"(, "{}": "{}")", kPaddingKey, record.padding);
    }
    for (const buffer::Finding& finding : record.findings) {
      if (&finding == record.findings.data()) text += fmt::format(", \"{}\": [", kFaultsKey);
      text +=
          fmt::format(R"({{"field": "{}", "rule": "{}"}}{})", finding.field,
                      info(finding.rule).name, &finding == &record.findings.back() ? "]" : ", ");
    }
    return text + '}';
  }

  const Cells& cells_;
  std::span<const Field> fields_;
  Format format_;
  bool started_ = false;
};

std::string dump_page(const BufferInputs& inputs, const Cells& cells, const buffer::Source& source,
                      RecordRange range, DumpWriter& writer) {
  const Table& table = inputs.table();
  buffer::Options validation = inputs.validation();
  const std::uint64_t start = validation.call.offset + range.first * table.stride;
  validation.call = {.offset = start,
                     .max_count = static_cast<std::uint32_t>(range.end - range.first)};
  validation.max_findings = 0;
  validation.hints = false;
  const buffer::Report report = buffer::validate(table, source, validation);

  std::vector<std::byte> scratch;
  const std::uint64_t size =
      std::min((range.end - range.first) * table.stride, source.size() - start);
  const std::span<const std::byte> page =
      source.read(start, static_cast<std::size_t>(size), scratch);
  std::vector<DumpedRecord> records;
  auto finding = std::find_if(report.findings.begin(), report.findings.end(),
                              [](const auto& each) { return each.record.has_value(); });
  for (std::size_t i = 0; i < range.end - range.first; ++i) {
    const std::span<const std::byte> rest = page.subspan(i * table.stride);
    const std::span<const std::byte> bytes =
        rest.first(std::min<std::size_t>(rest.size(), table.stride));
    const auto first_finding = finding;
    while (finding != report.findings.end() && finding->record == i) ++finding;
    DumpedRecord& record = records.emplace_back(
        DumpedRecord{range.first + i, {}, cells.padding_text(bytes), {first_finding, finding}});
    for (const Field& field : table.fields) record.values.push_back(cells.text(field, bytes));
  }
  return writer.page(records);
}

}  // namespace

Exit dump(const Options& options) {
  const BufferInputs inputs(options);
  const Table& table = inputs.table();
  const std::unique_ptr<buffer::Source> source = inputs.open(options.inputs.front());
  const buffer::Extent extent = buffer::measure(table, *source, inputs.validation().call);
  // Faulty records are what a dump is for. Only bytes that it cannot show make it fail.
  BufferResult whole{display_name(options.inputs.front()), {}};
  for (const buffer::Finding& finding : extent.findings) {
    if (options.compile.allowed.contains(finding.rule)) continue;
    whole.report.findings.push_back(finding);
    ++(finding.severity == Severity::kError ? whole.report.errors : whole.report.warnings);
  }
  print_findings(whole, options);

  const Cells cells(table, inputs.resources().resources);
  const RecordRange range = chosen_range(options.records, extent.records);
  const std::uint64_t page_records = std::max<std::size_t>(200'000 / table.fields.size(), 1);
  DumpWriter writer(cells, options.format);
  write_output(options.output, [&](const Sink& emit) {
    bool wanted = emit(writer.head());
    for (std::uint64_t first = range.first; wanted && first < range.end; first += page_records) {
      wanted = emit(dump_page(inputs, cells, *source,
                              {first, std::min(range.end, first + page_records)}, writer));
    }
    emit(writer.foot());
  });
  return verdict(whole.report.errors, whole.report.warnings, options);
}

}  // namespace cmdsig::cli::commands
