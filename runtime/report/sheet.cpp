#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include <cmdsig/report/sheet.hpp>

namespace cmdsig::report {
namespace {

using buffer::RecordState;

constexpr std::uint64_t kStretchesAStrip = 240;
constexpr std::uint64_t kSampleSize = 50;
constexpr std::size_t kMostColumns = 256;
constexpr std::uint64_t kBytesAtOnce = std::uint64_t{1} << 18U;

using Chosen = std::map<std::uint64_t, RecordState>;

/// Fills in the strip, and returns the records that may become rows.
class RecordCensus {
 public:
  RecordCensus(Sheet& sheet, std::uint64_t records, std::uint64_t most_rows)
      : sheet_(sheet),
        most_rows_(most_rows),
        stretch_size_((records + kStretchesAStrip - 1) / kStretchesAStrip),
        sample_step_(records <= most_rows ? 1 : (records + sample_size() - 1) / sample_size()) {}

  void add(std::uint64_t record, RecordState state) {
    const std::uint64_t position = record - sheet_.all.first;
    if (position % stretch_size_ == 0) sheet_.strip.push_back({record});
    ++sheet_.strip.back().by_state.at(static_cast<std::size_t>(state));
    ++sheet_.all.by_state.at(static_cast<std::size_t>(state));
    if (is_faulty(state)) {
      Chosen& kind = state == RecordState::kError ? errors_ : warnings_;
      if (kind.size() < most_rows_) kind.emplace(record, state);
    } else if (position >= next_sample_) {
      sample_.emplace(record, state);
      next_sample_ = (position / sample_step_ + 1) * sample_step_;
    }
  }

  /// Errors come before warnings.
  void choose(Chosen& chosen) const {
    for (const Chosen* kind : {&sample_, &errors_, &warnings_}) {
      for (const auto& each : *kind) {
        if (chosen.size() < most_rows_) chosen.insert(each);
      }
    }
  }

 private:
  [[nodiscard]] std::uint64_t sample_size() const {
    return std::clamp<std::uint64_t>(most_rows_ / 4, 1, kSampleSize);
  }

  Sheet& sheet_;
  std::uint64_t most_rows_;
  std::uint64_t stretch_size_;
  std::uint64_t sample_step_;
  std::uint64_t next_sample_ = 0;
  Chosen errors_;
  Chosen warnings_;
  Chosen sample_;
};

Chosen first_of_each_rule(const buffer::Report& report, const buffer::Inspector& inspector,
                          std::uint64_t first, std::uint64_t end) {
  Chosen chosen;
  std::set<std::pair<Rule, Severity>> seen;
  for (const buffer::Finding& finding : report.findings) {
    if (!finding.record || *finding.record < first || *finding.record >= end) continue;
    if (seen.emplace(finding.rule, finding.severity).second)
      chosen.emplace(*finding.record, inspector.states(*finding.record, 1).front());
  }
  return chosen;
}

/// A long array would take seconds to lay out, so past a limit these are only the faulty fields
/// and those that the GPU reads.
std::vector<Field> fields_to_show(const SheetInput& input, std::span<const Sheet::Row> rows) {
  const std::span<const Field> fields = input.table.fields;
  if (fields.size() <= kMostColumns) return {fields.begin(), fields.end()};
  std::set<std::string_view> faulty;
  for (const Sheet::Row& row : rows) {
    for (const buffer::Finding& finding : row.findings) faulty.insert(finding.field);
  }
  std::set<std::uint32_t> read_by_gpu;
  for (const Table& call : input.checked) {
    for (const Field& field : call.fields) {
      if (field.argument != kNone) read_by_gpu.insert(field.offset);
    }
  }
  std::set<const Field*> chosen;
  const auto choose_up_to = [&](std::size_t most, auto is_wanted) {
    for (const Field& field : fields) {
      if (chosen.size() < most && is_wanted(field)) chosen.insert(&field);
    }
  };
  choose_up_to(kMostColumns / 2, [&](const Field& field) { return faulty.contains(field.path); });
  choose_up_to(kMostColumns,
               [&](const Field& field) { return read_by_gpu.contains(field.offset); });
  std::vector<Field> shown;
  shown.reserve(chosen.size());
  for (const Field* field : chosen) shown.push_back(*field);
  return shown;
}

/// What a row costs a browser. The line of a finding counts as several cells.
std::uint64_t cells_in_a_row(const Table& table, const buffer::Report& report) {
  constexpr std::uint64_t kCellsAFinding = 4;
  return std::max<std::uint64_t>(table.fields.size(), table.stride / kWordSize) +
         kCellsAFinding * std::max<std::uint64_t>(report.counts.size(), 1);
}

}  // namespace

std::uint64_t Sheet::Stretch::faulty() const {
  return count(RecordState::kError) + count(RecordState::kWarning);
}

std::uint64_t Sheet::Stretch::size() const {
  return std::accumulate(by_state.begin(), by_state.end(), std::uint64_t{0});
}

Sheet SheetMaker::make(const SheetInput& input, const buffer::Report& report) {
  constexpr std::uint64_t kShareOfSeveral = kCellsAPage / 10;
  const Table& table = input.table;
  const std::uint64_t end = std::min(input.end, report.records);
  Sheet sheet{std::string(table.name), table.stride, {input.first}};
  if (input.first >= end) return sheet;

  const bool has_rows = cells_left_ != 0 && !(page_ == Page::kCalls && report.is_clean());
  const std::uint64_t cells_a_row = cells_in_a_row(table, report);
  const std::uint64_t share = page_ == Page::kOneBuffer ? kCellsAPage : kShareOfSeveral;
  const std::uint64_t most_rows = has_rows ? std::max<std::uint64_t>(share / cells_a_row, 2) : 0;

  const buffer::Inspector inspector(input.checked, input.buffer, input.options);
  RecordCensus census(sheet, end - input.first, most_rows);
  const std::uint64_t at_once = std::max<std::uint64_t>(kBytesAtOnce / table.stride, 1);
  for (std::uint64_t record = input.first; record < end;) {
    for (const RecordState state : inspector.states(record, std::min(at_once, end - record)))
      census.add(record++, state);
  }
  if (!has_rows) return sheet;

  Chosen chosen = first_of_each_rule(report, inspector, input.first, end);
  census.choose(chosen);
  std::vector<std::byte> scratch;
  for (const auto& [record, state] : chosen) {
    const std::span<const std::byte> bytes =
        buffer::read_record(table, input.buffer, input.options.call, record, scratch);
    sheet.rows.push_back({record,
                          input.options.call.offset + record * table.stride,
                          state,
                          {bytes.begin(), bytes.end()},
                          inspector.findings(record, 1)});
  }
  for (const Field& field : fields_to_show(input, sheet.rows))
    sheet.columns.push_back({std::string(field.path), field.type, field.offset});
  sheet.fields_left_out = table.fields.size() - sheet.columns.size();
  cells_left_ -= std::min(cells_left_, sheet.rows.size() * cells_a_row);
  return sheet;
}

}  // namespace cmdsig::report
