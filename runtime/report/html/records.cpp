#include "runtime/report/html/records.hpp"

#include <algorithm>
#include <map>

#include <fmt/ranges.h>

#include <cmdsig/buffer/record.hpp>
#include <cmdsig/report/text.hpp>
#include <cmdsig/text/strings.hpp>

#include "runtime/report/html/markup.hpp"

namespace cmdsig::report::html {
namespace {

using buffer::RecordState;

struct StateWords {
  RecordState state;
  std::string_view name;  ///< Its class in the style sheet too.
  std::string_view after_a_count;
};

constexpr std::array<StateWords, 4> kStateWords = {{
    {RecordState::kLive, "live", "live"},
    {RecordState::kIdle, "idle", "idle"},
    {RecordState::kWarning, "warning", "with a warning"},
    {RecordState::kError, "error", "with an error"},
}};

std::string_view class_of(RecordState state) {
  return kStateWords.at(static_cast<std::size_t>(state)).name;
}

/// One faulty record among thousands must show.
std::string_view class_of(const Sheet::Stretch& stretch) {
  if (stretch.count(RecordState::kError) != 0) return "error";
  if (stretch.count(RecordState::kWarning) != 0) return "warning";
  if (stretch.count(RecordState::kIdle) == 0) return "live";
  return stretch.count(RecordState::kLive) == 0 ? "idle" : "mixed";
}

std::string description_of(const Sheet::Stretch& stretch) {
  std::vector<std::string> counts;
  for (const StateWords& each : kStateWords) {
    if (const std::uint64_t count = stretch.count(each.state); count != 0)
      counts.push_back(fmt::format("{} {}", grouped(count), each.after_a_count));
  }
  if (stretch.size() == 1) return fmt::format("record {}: {}", stretch.first, class_of(stretch));
  return fmt::format("records {} to {}: {}", stretch.first, stretch.first + stretch.size() - 1,
                     fmt::join(counts, ", "));
}

std::string strip_cell(const Sheet& sheet, const Sheet::Stretch& stretch, std::string_view id) {
  const auto is_fault_here = [&](const Sheet::Row& row) {
    return is_faulty(row.state) && row.record - stretch.first < stretch.size();
  };
  const auto row = std::find_if(sheet.rows.begin(), sheet.rows.end(), is_fault_here);
  // The keyboard reaches the rows through the findings, without hundreds of stops here.
  const std::string link = row == sheet.rows.end()
                               ? ""
                               : fmt::format(R"( href="#{}-{}" tabindex="-1")", id, row->record);
  return fmt::format(R"(<a class="{}" title="{}"{}></a>)", class_of(stretch),
                     description_of(stretch), link);
}

/// The worst finding about a column, or null.
const buffer::Finding* finding_at(const Sheet::Row& row, const Sheet::Column& column) {
  const buffer::Finding* worst = nullptr;
  for (const buffer::Finding& finding : row.findings) {
    if (finding.field == column.path && (worst == nullptr || finding.severity == Severity::kError))
      worst = &finding;
  }
  return worst;
}

std::string marked(const std::string& text, const buffer::Finding* finding) {
  if (finding == nullptr) return text;
  return fmt::format(R"(<mark class="{}">{}</mark>)", name_of(finding->severity), text);
}

/// In the order in which they lie in memory, a word to a group. If fields are left out, so are all
/// the words that have no column.
std::string bytes_of(const Sheet& sheet, const Sheet::Row& row) {
  constexpr std::size_t kGroupsALine = 16;
  std::map<std::size_t, const buffer::Finding*> words;  // By offset.
  if (sheet.fields_left_out == 0) {
    for (std::size_t at = 0; at < row.bytes.size(); at += kWordSize) words[at] = nullptr;
  }
  for (const Sheet::Column& column : sheet.columns) {
    const buffer::Finding* finding = finding_at(row, column);
    for (std::uint32_t at = 0; at < size_of(column.type); at += kWordSize)
      words[column.offset + at] = finding;
  }
  std::string out;
  std::size_t groups = 0;
  const auto add = [&](std::string_view group) {
    if (groups != 0) out += groups % kGroupsALine == 0 ? "<br>" : " ";
    out += group;
    ++groups;
  };
  std::size_t end = 0;
  for (const auto& [at, finding] : words) {
    if (at >= row.bytes.size()) break;
    if (at != end) add("&hellip;");
    std::string hex;
    for (end = at; end < std::min(at + kWordSize, row.bytes.size()); ++end)
      hex += fmt::format("{:02x}", std::to_integer<unsigned>(row.bytes[end]));
    add(marked(hex, finding));
  }
  if (end != row.bytes.size()) add("&hellip;");
  return out;
}

std::string value_of(const Sheet::Row& row, const Sheet::Column& column) {
  if (column.offset + size_of(column.type) > row.bytes.size()) return {};
  const Field field{column.path, column.type, column.offset};
  return buffer::to_text(column.type, buffer::decode(row.bytes, field));
}

std::string row_of(const Sheet& sheet, const Sheet::Row& row, std::string_view id) {
  constexpr std::size_t kMostFindings = 10;
  std::string out =
      fmt::format(R"(<tr id="{0}-{1}" class="{2}"><th scope="row">{1}</th><td>{3}</td>)", id,
                  row.record, class_of(row.state), row.offset);
  for (const Sheet::Column& column : sheet.columns)
    out += "<td>" + marked(value_of(row, column), finding_at(row, column)) + "</td>";
  out += R"(<td class="bytes">)" + bytes_of(sheet, row) + "</td></tr>\n";
  if (row.findings.empty()) return out;

  out += fmt::format(R"(<tr class="why"><td></td><td colspan="{}">)", sheet.columns.size() + 2);
  const std::size_t listed = std::min(row.findings.size(), kMostFindings);
  for (const buffer::Finding& finding : std::span(row.findings).first(listed)) {
    out += fmt::format(R"(<p><b class="{}">{}</b> {}</p>)", name_of(finding.severity),
                       info(finding.rule).name, prose(finding.message));
  }
  if (listed < row.findings.size())
    out += fmt::format("<p>and {} more</p>", grouped(row.findings.size() - listed));
  return out + "</td></tr>\n";
}

/// `draw.index_count` stands as `index_count`, under a small `draw`.
std::string heading_of(const Sheet::Column& column) {
  const std::size_t dot = column.path.rfind('.');
  if (dot == std::string::npos) return "<th>" + xml_text(column.path) + "</th>";
  return fmt::format("<th><small>{}</small>{}</th>", xml_text(column.path.substr(0, dot + 1)),
                     xml_text(column.path.substr(dot + 1)));
}

std::string which_rows(const Sheet& sheet, std::uint64_t faulty_rows) {
  if (sheet.rows.size() == sheet.all.size())
    return fmt::format("The table holds {}.", counted(sheet.rows.size(), "record"));
  const std::uint64_t faulty = sheet.all.faulty();
  const std::uint64_t others = sheet.all.size() - faulty;
  std::vector<std::string> parts;
  if (faulty_rows < faulty) {
    parts.push_back(fmt::format("the first {} of {}, with one for each rule", grouped(faulty_rows),
                                counted(faulty, "faulty record")));
  } else if (faulty != 0) {
    parts.push_back(fmt::format("every faulty record ({})", grouped(faulty)));
  }
  if (others != 0) {
    parts.push_back(fmt::format("an even sample of {} of the {} with no finding",
                                grouped(sheet.rows.size() - faulty_rows), grouped(others)));
  }
  return fmt::format("The table holds {}. <code>cmdsig dump --records A..B</code> shows others.",
                     fmt::join(parts, ", and "));
}

}  // namespace

std::string strip_of(const Sheet& sheet, std::string_view id) {
  constexpr std::size_t kFewCells = 100;
  if (sheet.strip.empty()) return {};
  std::string out =
      fmt::format(R"(<div class="strip{}" role="img" aria-label="{}">)",
                  sheet.strip.size() <= kFewCells ? " few" : "", description_of(sheet.all));
  for (const Sheet::Stretch& stretch : sheet.strip) out += strip_cell(sheet, stretch, id);
  out += "</div>\n<p class=\"key\">";
  for (const StateWords& each : kStateWords) {
    out += fmt::format(R"(<span class="{}">{} {}</span> )", each.name,
                       grouped(sheet.all.count(each.state)), each.after_a_count);
  }
  if (const std::uint64_t size = sheet.strip.front().size(); size > 1)
    out += fmt::format(R"(<small class="quiet">A bar is {}.</small>)", counted(size, "record"));
  return out + "</p>\n";
}

std::string records_of(const Sheet& sheet, std::string_view id) {
  if (sheet.all.size() == 0) return {};
  if (sheet.rows.empty())
    return "<p>The page has no room for these records. <code>cmdsig dump</code> shows them.</p>\n";
  const auto faulty_rows = static_cast<std::uint64_t>(
      std::count_if(sheet.rows.begin(), sheet.rows.end(),
                    [](const Sheet::Row& row) { return is_faulty(row.state); }));
  std::string out =
      fmt::format("<div>\n<p class=\"quiet\">{}</p>\n", which_rows(sheet, faulty_rows));
  if (sheet.fields_left_out != 0) {
    out += fmt::format(
        "<p class=\"quiet\">It leaves out {}, which <code>cmdsig dump</code> shows.</p>\n",
        counted(sheet.fields_left_out, "field"));
  }
  if (faulty_rows != 0 && faulty_rows != sheet.rows.size()) {
    out += fmt::format(R"(<input class="filter" type="checkbox" id="{0}-filter"> )"
                       R"(<label for="{0}-filter">Only faulty records</label>)",
                       id);
  }
  std::string head = "<th>record</th><th>byte</th>";
  for (const Sheet::Column& column : sheet.columns) head += heading_of(column);
  head += R"(<th class="left">bytes, in memory order</th>)";
  std::string rows;
  for (const Sheet::Row& row : sheet.rows) rows += row_of(sheet, row, id);
  return out + scrolling_table("Records of " + sheet.name, head, rows) + "</div>\n";
}

std::string link_to(const buffer::Finding& finding, const Sheet* sheet, std::string_view id) {
  const auto is_its_row = [&](const Sheet::Row& row) { return row.record == finding.record; };
  if (sheet == nullptr || std::none_of(sheet->rows.begin(), sheet->rows.end(), is_its_row))
    return position_of(finding);
  return fmt::format(R"(<a href="#{}-{}">{}</a>)", id, finding.record.value_or(0),
                     position_of(finding));
}

}  // namespace cmdsig::report::html
