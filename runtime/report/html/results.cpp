#include "runtime/report/html/results.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <cmdsig/report/text.hpp>
#include <cmdsig/text/strings.hpp>

#include "runtime/report/html/markup.hpp"
#include "runtime/report/html/records.hpp"

namespace cmdsig::report {
namespace html {
namespace {

constexpr std::size_t kMostSections = 30;
constexpr std::size_t kMostListed = 1000;

std::string title_of(const BufferResult& result, const Results& results) {
  return result.call && results.frames.size() <= 1 ? name_of(*result.call) : name_of(result);
}

std::string paragraph(std::string_view label, std::string_view text) {
  return text.empty() ? "" : fmt::format("<p><b>{}</b> {}</p>\n", label, prose(text));
}

/// A rule, the first place where it is broken, and what it means.
std::string explanation_of(const buffer::RuleCount& broken, const BufferResult& result,
                           std::string_view id) {
  const RuleInfo& rule = info(broken.rule);
  std::string first;
  std::string_view fix = rule.fix;
  for (const buffer::Finding& finding : result.report.findings) {
    if (finding.rule != broken.rule || finding.severity != broken.severity) continue;
    if (!first.empty() && finding.record) break;  // The table has the others.
    first += fmt::format("<p>{}: {}</p>\n", link_to(finding, result.sheet.get(), id),
                         prose(finding.message));
    if (!finding.note.empty()) fix = finding.note;
  }
  // Under a hint, the findings are its consequences.
  return fmt::format(
      "<details{}><summary><b class=\"{}\">{}</b>: {}</summary>\n{}{}{}{}</details>\n",
      result.report.hints.empty() ? " open" : "", name_of(broken.severity), rule.name,
      counted(broken.count, name_of(broken.severity)), first,
      paragraph("Fails when:", rule.fails_when), paragraph("Fix:", fix),
      paragraph("Source:", rule.source));
}

class ResultsPage {
 public:
  explicit ResultsPage(const Results& results) : results_(results) {
    for (const bool clean : {false, true}) {
      for (const BufferResult& result : results.buffers) {
        if (result.report.is_clean() == clean) faulty_first_.push_back(&result);
      }
    }
  }

  [[nodiscard]] std::string text() const {
    std::string body = totals() + lead_box() + diagnostics() + limits();
    if (is_about_one()) return document(title(), body + details_of(results_.buffers.front(), "b0"));
    body += list();
    for (std::size_t i = 0; i < faulty_first_.size(); ++i) {
      if (!has_section(i)) break;
      const BufferResult& result = *faulty_first_[i];
      const std::string id = fmt::format("b{}", i);
      body += fmt::format("<h2 id=\"{}\">{}</h2>\n", id, xml_text(title_of(result, results_)));
      for (const buffer::Hint& hint : result.report.hints)
        body += paragraph("Likely cause:", hint.message) + paragraph("Fix:", hint.fix);
      body += details_of(result, id);
    }
    return document(title(), body);
  }

 private:
  [[nodiscard]] bool is_about_one() const {
    return results_.frames.empty() && results_.buffers.size() == 1;
  }

  [[nodiscard]] bool has_section(std::size_t position) const {
    return position < kMostSections &&
           (results_.frames.empty() || !faulty_first_[position]->report.is_clean());
  }

  [[nodiscard]] std::string title() const {
    if (results_.frames.size() == 1) return results_.frames.front().file;
    if (!results_.frames.empty()) return counted(results_.frames.size(), "frame");
    if (results_.buffers.empty()) return "Nothing was checked";
    if (!is_about_one()) return counted(results_.buffers.size(), "buffer");
    return name_of(results_.buffers.front());
  }

  [[nodiscard]] std::string totals() const {
    if (results_.buffers.empty()) return {};
    std::uint64_t records = 0;
    for (const BufferResult& result : results_.buffers) records += result.report.records;
    return fmt::format(
        "<p>Checked {} {}: {}, {}.</p>\n", counted(records, "record"),
        results_.frames.empty() ? "of <code>" + xml_text(results_.signature) + "</code>"
                                : "in " + counted(results_.buffers.size(), "call"),
        counted(results_.errors(), "error"), counted(results_.warnings(), "warning"));
  }

  [[nodiscard]] std::string where(const BufferResult& result) const {
    return is_about_one() ? "" : "<p><b>In:</b> " + xml_text(title_of(result, results_)) + "</p>\n";
  }

  /// A hint, or else the first error, or else the first warning.
  [[nodiscard]] std::string lead_box() const {
    for (const BufferResult* result : faulty_first_) {
      if (result->report.hints.empty()) continue;
      const buffer::Hint& hint = result->report.hints.front();
      std::string more = paragraph("Fix:", hint.fix) + where(*result);
      for (const buffer::Hint& other : std::span(result->report.hints).subspan(1))
        more += paragraph("Also:", other.message);
      return lead(result->report.errors != 0 ? "error" : "warning", "Likely cause", hint.message,
                  more);
    }
    for (const Severity severity : {Severity::kError, Severity::kWarning}) {
      for (const BufferResult* result : faulty_first_) {
        for (const buffer::Finding& finding : result->report.findings) {
          if (finding.severity != severity) continue;
          return lead(name_of(severity),
                      fmt::format("First {}, at {}", name_of(severity), position_of(finding)),
                      finding.message, paragraph("Fix:", finding.note) + where(*result));
        }
      }
    }
    if (!results_.buffers.empty()) return lead("live", "Result", "No rule is broken.", "");
    return results_.diagnostics.empty()
               ? lead("warning", "Result", "No indirect call was checked.", "")
               : lead("error", "Result", "An input could not be read.", "");
  }

  [[nodiscard]] std::string diagnostics() const {
    std::string text;
    write_diagnostics(results_.diagnostics, appending_to(text), {});
    return text.empty() ? "" : preformatted(text);
  }

  /// What was not checked.
  [[nodiscard]] std::string limits() const {
    std::string out;
    for (const CallTotals& frame : results_.frames) {
      const std::string remarks = remarks_on(frame);
      for (const std::string_view line : split(remarks, "\n")) {
        if (!line.empty()) out += "<p>" + prose(line) + "</p>\n";
      }
    }
    const std::vector<buffer::Unchecked> unchecked = results_.unchecked();
    if (unchecked.empty()) return out;
    out += fmt::format("<details{}><summary>{} not checked</summary>\n",
                       results_.errors() == 0 ? " open" : "", counted(unchecked.size(), "rule"));
    for (const auto& [rule, needs] : unchecked)
      out += fmt::format("<p><code>{}</code> needs {}</p>\n", info(rule).name, prose(needs));
    return out + "</details>\n";
  }

  [[nodiscard]] std::string list() const {
    if (faulty_first_.empty()) return {};
    const std::string_view noun = results_.frames.empty() ? "buffer" : "call";
    const std::size_t listed = std::min(faulty_first_.size(), kMostListed);
    std::string rows;
    for (std::size_t i = 0; i < listed; ++i) rows += list_row(i);
    const std::string head = fmt::format(
        R"(<th class="left">{}</th><th class="left">record</th><th>stride</th><th>records</th>)"
        R"(<th>idle</th><th class="left">result</th>)",
        noun);
    std::string heading = counted(faulty_first_.size(), noun) + ", those with findings first";
    if (listed < faulty_first_.size()) heading += fmt::format("; {} are listed", grouped(listed));
    return "<h2>" + heading + "</h2>\n" + scrolling_table(heading, head, rows);
  }

  [[nodiscard]] std::string list_row(std::size_t position) const {
    const BufferResult& result = *faulty_first_[position];
    const buffer::Report& report = result.report;
    std::string name = xml_text(title_of(result, results_));
    if (has_section(position)) name = fmt::format(R"(<a href="#b{}">{}</a>)", position, name);
    std::string verdict = "no finding";
    if (!result.report.is_clean()) {
      verdict = fmt::format(R"(<b class="{}">{}{}</b>)", report.errors != 0 ? "error" : "warning",
                            totals_text(report.errors, report.warnings),
                            report.hints.empty() ? "" : ", a hint");
    }
    return fmt::format(R"(<tr><td class="left">{}</td><td class="left">{}</td><td>{}</td>)"
                       R"(<td>{}</td><td>{}</td><td class="left">{}</td></tr>)"
                       "\n",
                       name, result.sheet ? xml_text(result.sheet->name) : "",
                       result.sheet ? std::to_string(result.sheet->stride) : "",
                       grouped(report.records), grouped(report.idle), verdict);
  }

  const Results& results_;
  std::vector<const BufferResult*> faulty_first_;
};

}  // namespace

std::string lead(std::string_view state, std::string_view heading, std::string_view message,
                 std::string_view more) {
  return fmt::format("<section class=\"lead {}\">\n<h2>{}</h2>\n<p>{}</p>\n{}</section>\n", state,
                     xml_text(heading), prose(message), more);
}

std::string details_of(const BufferResult& result, std::string_view id) {
  std::string out = result.sheet ? strip_of(*result.sheet, id) : "";
  for (const buffer::RuleCount& broken : result.report.counts)
    out += explanation_of(broken, result, id);
  for (const std::string& note : result.report.notes) out += paragraph("Note:", note);
  return result.sheet ? out + records_of(*result.sheet, id) : out;
}

}  // namespace html

void write_html(const Results& results, const Sink& sink) {
  sink(html::ResultsPage(results).text());
}

}  // namespace cmdsig::report
