#include "cli/console.hpp"

#include <algorithm>

#include <cmdsig/report/text.hpp>

#include "cli/outputs.hpp"
#include "cli/platform/platform.hpp"

namespace cmdsig::cli {

void Console::declare(OptionList& options) {
  options.flag("--strict", strict_, "Fail on warnings, hints, and whatever is reported as skipped");
  options.choice("--error-format", error_format_,
                 {{"gcc", report::ErrorFormat::kGcc}, {"msvc", report::ErrorFormat::kMsvc}},
                 "msvc is for Visual Studio");
  options.choice("--color", colour_,
                 {{"auto", Colour::kAuto}, {"always", Colour::kAlways}, {"never", Colour::kNever}},
                 "auto: on a terminal, unless NO_COLOR is set");
}

void Console::declare_format(OptionList& options, const std::vector<Choice<ReportFormat>>& more) {
  std::vector<Choice<ReportFormat>> formats = {{"text", ReportFormat::kText},
                                               {"json", ReportFormat::kJson}};
  for (const Choice<ReportFormat>& each : more) formats.push_back(each);
  options.format(format_, formats);
}

Exit Console::verdict(std::uint64_t errors, std::uint64_t warnings) const {
  return report::is_failure(errors, warnings, strict_) ? Exit::kWrong : Exit::kFine;
}

void Console::write(std::string_view result) const { write_output(output_, result); }

void Console::write_results(const report::Results& results, const Sink& sink) const {
  switch (format_) {
    case ReportFormat::kText: return report::write_text(results, sink, sink, {error_format_});
    case ReportFormat::kJson: return report::write_json(results, sink);
    case ReportFormat::kSarif: return report::write_sarif(results, sink);
    case ReportFormat::kJunit: return report::write_junit(results, sink, strict_);
    case ReportFormat::kHtml: return report::write_html(results, sink);
  }
}

Exit Console::print_results(const report::Results& results) const {
  const bool to_file = !output_.empty() && output_ != "-";
  if (to_file || format_ != ReportFormat::kText)
    write_output(output_, [&](const Sink& sink) { write_results(results, sink); });
  if (to_file || format_ == ReportFormat::kText)
    report::write_text(results, print_error, print, style());
  return verdict(results.errors(), results.doubts());
}

Exit Console::print_closing_results(const report::Results& results) const {
  for (const report::BufferResult& result : results.buffers)
    report::write_repeats(result, print_error, style());
  report::write_call_totals(results, print_error, print_error);
  return format_ == ReportFormat::kText ? verdict(results.errors(), results.doubts())
                                        : print_results(results);
}

void Console::print_findings(const report::BufferResult& result) const {
  report::write_findings(result, print_error, style());
}

void Console::print_failure(const Failure& failure) const {
  report::write_error(failure.what(), failure.fix, print_error, style());
}

void Console::accept(bool read, const std::vector<Diagnostic>& diagnostics) const {
  const auto is_warning = [](const Diagnostic& each) {
    return each.severity == Severity::kWarning;
  };
  if (!read || (strict_ && std::any_of(diagnostics.begin(), diagnostics.end(), is_warning)))
    throw Rejected(diagnostics);
  report::write_diagnostics(diagnostics, print_error, style());
}

report::TextStyle Console::style() const {
  const bool colour =
      colour_ == Colour::kAlways ||
      (colour_ == Colour::kAuto && platform::environment("NO_COLOR").value_or("").empty() &&
       platform::is_terminal(stderr));
  return {error_format_, colour};
}

}  // namespace cmdsig::cli
