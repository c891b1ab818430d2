#include <chrono>

#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/files.hpp"
#include "cli/inputs.hpp"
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

}  // namespace

Exit validate(const Options& options) {
  const BufferInputs inputs(options);
  Results results{.signature = std::string(inputs.table().name)};
  for (const std::string& path : options.inputs) {
    ProgressLine progress(display_name(path));
    buffer::Options validation = inputs.validation();
    if (platform::is_terminal(stderr)) {
      validation.progress = [&](std::uint64_t done, std::uint64_t total) {
        progress.update(done, total);
      };
    }
    results.buffers.push_back({path == "-" ? display_name(path) : path,
                               buffer::validate(inputs.table(), *inputs.open(path), validation)});
  }
  return print_results(results, options);
}

}  // namespace cmdsig::cli::commands
