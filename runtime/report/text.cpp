#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <cmdsig/report/text.hpp>
#include <cmdsig/text/buffered_sink.hpp>
#include <cmdsig/text/strings.hpp>

namespace cmdsig::report {
namespace {

/// ANSI colours, or none.
class Palette {
 public:
  explicit Palette(TextStyle style) : enabled_(style.colour) {}

  [[nodiscard]] std::string strong(std::string_view text) const { return paint("1", text); }
  [[nodiscard]] std::string advice(std::string_view text) const { return paint("1;36", text); }
  [[nodiscard]] std::string of(Severity severity, std::string_view text) const {
    if (severity == Severity::kNote) return advice(text);
    return paint(severity == Severity::kError ? "1;31" : "1;35", text);
  }

 private:
  [[nodiscard]] std::string paint(std::string_view code, std::string_view text) const {
    return enabled_ ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
  }

  bool enabled_;
};

/// `place: error: message [rule]`, or as Visual Studio wants it, with a newline.
std::string headline(const std::string& place, Severity severity, Rule rule,
                     std::string_view message, TextStyle style) {
  const Palette palette(style);
  const std::string text = printable(message);
  if (style.error_format == ErrorFormat::kMsvc) {
    return fmt::format("{}: {} {}: {}\n", place, name_of(severity), info(rule).name, text);
  }
  return fmt::format("{} {} {} [{}]\n", palette.strong(place + ':'),
                     palette.of(severity, fmt::format("{}:", name_of(severity))),
                     palette.strong(text), info(rule).name);
}

std::string advice_line(std::string_view label, std::string_view text, TextStyle style) {
  return fmt::format("  {} {}\n", Palette(style).advice(label), text);
}

std::string place_of(const Location& location, TextStyle style) {
  std::string file = printable(location.file);
  if (location.line == 0) return file;
  return style.error_format == ErrorFormat::kMsvc
             ? fmt::format("{}({},{})", file, location.line, location.column)
             : fmt::format("{}:{}:{}", file, location.line, location.column);
}

std::string place_of(const BufferResult& result) { return printable(name_of(result)); }

std::string excerpt(const Location& location, const std::string& caret) {
  if (location.line == 0) return {};
  return fmt::format("{:>5} | {}\n{:>{}} | {}{}\n", location.line, location.snippet, "",
                     std::max<std::size_t>(5, std::to_string(location.line).size()),
                     std::string(location.caret, ' '), caret);
}

std::string caret_for(const Location& location) {
  return '^' + std::string(std::max(location.caret_length, 1U) - 1, '~');
}

}  // namespace

void write_diagnostics(std::span<const Diagnostic> diagnostics, const Sink& sink, TextStyle style) {
  const Palette palette(style);
  for (const Diagnostic& diagnostic : diagnostics) {
    const Location& location = diagnostic.location;
    std::string text = headline(place_of(location, style), diagnostic.severity, diagnostic.rule,
                                diagnostic.message, style);
    text += excerpt(location, palette.of(diagnostic.severity, caret_for(location)));
    if (const auto& note = diagnostic.note) {
      text += fmt::format("{} {} {}\n", palette.strong(place_of(note->location, style) + ':'),
                          palette.advice("note:"), note->message);
      text += excerpt(note->location, palette.advice(caret_for(note->location)));
    }
    if (!sink(text + advice_line("fix:", diagnostic.fix, style))) return;
  }
}

void write_findings(const BufferResult& result, const Sink& sink, TextStyle style) {
  const Palette palette(style);
  const std::string file = place_of(result);
  BufferedSink out(sink);
  for (const buffer::Hint& hint : result.report.hints) {
    out.write(fmt::format("{} {} {} [{}]\n", palette.strong(file + ':'), palette.advice("hint:"),
                          palette.strong(hint.message), hint.kind));
    if (!hint.fix.empty()) out.write(advice_line("fix:", hint.fix, style));
  }
  std::map<std::pair<Rule, Severity>, std::uint64_t> listed;
  std::map<Rule, std::string> last_note;
  result.for_each_finding([&](const buffer::Finding& finding) {
    ++listed[{finding.rule, finding.severity}];
    out.write(style.error_format == ErrorFormat::kMsvc
                  ? headline(file, finding.severity, finding.rule,
                             position_of(finding) + ": " + finding.message, style)
                  : headline(file + ": " + position_of(finding), finding.severity, finding.rule,
                             finding.message, style));
    if (std::exchange(last_note[finding.rule], finding.note) != finding.note)
      out.write(advice_line("note:", finding.note, style));
    return out.wanted();
  });
  for (const auto& [rule, severity, count] : result.report.counts) {
    const std::uint64_t unlisted = count - listed[{rule, severity}];
    if (unlisted == 0) continue;
    out.write(fmt::format("{} {} more of [{}]; --max-findings 0 lists all\n",
                          palette.strong(file + ':'), unlisted, info(rule).name));
  }
  for (const std::string& note : result.report.notes)
    out.write(fmt::format("{} {} {}\n", palette.strong(file + ':'), palette.advice("note:"), note));
  out.flush();
}

void write_repeats(const BufferResult& result, const Sink& sink, TextStyle style) {
  for (std::size_t i = 0; i < result.times.size(); ++i) {
    if (result.times[i] < 2) continue;
    const buffer::Finding& finding = result.report.findings.at(i);
    sink(fmt::format("{} seen {} times [{}]\n",
                     Palette(style).strong(place_of(result) + ": " + position_of(finding) + ':'),
                     result.times[i], info(finding.rule).name));
  }
}

void write_call_totals(const Results& results, const Sink& findings, const Sink& totals) {
  const std::vector<buffer::Unchecked> unchecked = results.unchecked();
  if (!unchecked.empty()) findings(unchecked_text(unchecked));
  for (const CallTotals& frame : results.frames) {
    const std::string file = printable(frame.file);
    const std::string remarks = remarks_on(frame);
    for (const std::string_view line : split(remarks, "\n")) {
      if (!line.empty()) findings(fmt::format("{}: {}\n", file, line));
    }
    totals(fmt::format("{}: {}\n", file, totals_text(frame)));
  }
}

void write_error(std::string_view message, std::string_view fix, const Sink& sink,
                 TextStyle style) {
  const Palette palette(style);
  sink(fmt::format("{} {} {}\n{}", palette.strong("cmdsig:"),
                   palette.of(Severity::kError, "error:"), message,
                   fix.empty() ? "" : advice_line("fix:", fix, style)));
}

void write_text(const Results& results, const Sink& findings, const Sink& totals, TextStyle style) {
  write_diagnostics(results.diagnostics, findings, style);
  if (!results.frames.empty()) {
    // A frame has hundreds of calls, and a note on each clean one would bury the findings.
    for (const BufferResult& result : results.buffers) {
      if (!result.report.is_clean()) write_findings(result, findings, style);
    }
    return write_call_totals(results, findings, totals);
  }
  const std::vector<buffer::Unchecked> unchecked = results.unchecked();
  for (const BufferResult& result : results.buffers) {
    const buffer::Report& report = result.report;
    write_findings(result, findings, style);
    if (&result == &results.buffers.back() && !unchecked.empty())
      findings(unchecked_text(unchecked));
    // The cause comes first, and again last, where a long listing has not scrolled it away.
    totals(fmt::format("{}: checked {} of {}: {}{}{}\n", printable(result.file),
                       plural(report.records, "record"), results.signature,
                       totals_text(report.errors, report.warnings),
                       report.idle == 0 ? "" : fmt::format("; {} idle", report.idle),
                       report.hints.empty() ? "" : "; " + report.hints.front().message));
  }
}

std::string unchecked_text(std::span<const buffer::Unchecked> unchecked) {
  std::string text;
  for (const auto& [rule, needs] : unchecked)
    text +=
        fmt::format("{}{} needs {}", text.empty() ? "not checked: " : "; ", info(rule).name, needs);
  return text + '\n';
}

std::string totals_text(std::uint64_t errors, std::uint64_t warnings) {
  return plural(errors, "error") + ", " + plural(warnings, "warning");
}

std::string totals_text(const CallTotals& frame) {
  std::uint64_t skipped = 0;
  for (const buffer::Skipped& each : frame.skipped) skipped += each.calls;
  if (frame.calls == 0 && skipped == 0) return "saw no indirect call, so nothing was checked";
  return fmt::format("checked {} in {}: {}{}{}", plural(frame.records, "record"),
                     plural(frame.calls, "call"), totals_text(frame.errors, frame.warnings),
                     frame.idle == 0 ? "" : fmt::format("; {} idle", frame.idle),
                     skipped == 0 ? "" : fmt::format("; {} not checked", plural(skipped, "call")));
}

std::string remarks_on(const CallTotals& frame) {
  std::string text;
  for (const auto& [reason, calls] : frame.skipped)
    text += fmt::format("{} not checked: {}\n", plural(calls, "call"), printable(reason));
  for (const std::string& note : frame.notes) text += fmt::format("note: {}\n", printable(note));
  return frame.failure.empty() ? text : text + "error: " + frame.failure + '\n';
}

std::string name_of(const CallName& call) {
  return fmt::format("{}call {}{}", call.frame ? fmt::format("frame {}, ", *call.frame) : "",
                     call.number, call.label.empty() ? "" : fmt::format(" ({})", call.label));
}

std::string name_of(const BufferResult& result) {
  return result.call ? result.file + ": " + name_of(*result.call) : result.file;
}

std::string position_of(const buffer::Finding& finding) {
  return finding.record ? fmt::format("record {}, byte {}", *finding.record, finding.offset)
                        : fmt::format("byte {}", finding.offset);
}

}  // namespace cmdsig::report
