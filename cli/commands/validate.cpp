#include <algorithm>
#include <chrono>
#include <map>

#include <fmt/core.h>

#include "cli/buffer_inputs.hpp"
#include "cli/commands/commands.hpp"
#include "cli/files.hpp"
#include "cli/outputs.hpp"
#include "cli/platform/platform.hpp"
#include "cli/report/results.hpp"

namespace cmdsig::cli::commands {
namespace {

/// One line on a terminal, which appears only if the work takes a while and is gone afterwards.
class ProgressLine {
 public:
  explicit ProgressLine(std::string file) : file_(std::move(file)) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (shown_) print_error(kErase);
  }

  void update(std::uint64_t done, std::uint64_t total) {
    if (Clock::now() < due_) return;
    due_ = Clock::now() + std::chrono::milliseconds(100);
    shown_ = true;
    print_error(fmt::format("{}{}: {}% of {} records", kErase, file_, 100 * done / total, total));
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::string_view kErase = "\r\x1b[K";

  std::string file_;
  Clock::time_point due_ = Clock::now() + std::chrono::milliseconds(300);
  bool shown_ = false;
};

/// Finds what `report` would list if it had no limit but the user's, a page of records at a time.
void list_in_pages(const BufferInputs& inputs, const buffer::Source& source,
                   const buffer::Report& report, const FindingVisitor& visit) {
  for (const buffer::Finding& finding : report.findings) {
    if (!finding.record && !visit(finding)) return;
  }
  const std::uint64_t most = inputs.validation().max_findings;
  const std::uint64_t page = records_a_page(inputs.table());
  const buffer::Inspector inspector(inputs.table(), source, inputs.validation());
  std::map<std::pair<Rule, Severity>, std::uint64_t> found;
  for (std::uint64_t first = 0; first < report.records; first += page) {
    for (const buffer::Finding& finding :
         inspector.findings(first, std::min(page, report.records - first))) {
      const bool wanted = most == 0 || ++found[{finding.rule, finding.severity}] <= most;
      if (wanted && !visit(finding)) return;
    }
  }
}

BufferResult validate_file(const BufferInputs& inputs, const std::string& path) {
  constexpr std::uint64_t kMostHeld = 1000;  // Findings of one rule.
  const std::shared_ptr<const buffer::Source> source = inputs.open(path);
  ProgressLine progress(display_name(path));
  buffer::Options validation = inputs.validation();
  const bool wants_more = validation.max_findings == 0 || validation.max_findings > kMostHeld;
  if (wants_more) validation.max_findings = kMostHeld;
  if (platform::is_terminal(stderr)) {
    validation.progress = [&](std::uint64_t done, std::uint64_t total) {
      progress.update(done, total);
    };
  }
  BufferResult result{path == "-" ? display_name(path) : path,
                      buffer::validate(inputs.table(), *source, validation)};
  const buffer::Report& report = result.report;
  if (wants_more && report.findings.size() < report.errors + report.warnings) {
    result.list_at_length = [&inputs, source, report](const FindingVisitor& visit) {
      list_in_pages(inputs, *source, report, visit);
    };
  }
  return result;
}

}  // namespace

Exit validate(const Options& options) {
  const BufferInputs inputs(options);
  Results results{.signature = std::string(inputs.table().name)};
  for (const std::string& path : options.inputs) {
    results.buffers.push_back(validate_file(inputs, path));
  }
  return print_results(results, options);
}

}  // namespace cmdsig::cli::commands
