#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/device/jobs.hpp"
#include "cli/files.hpp"
#include "cli/schema_input.hpp"

namespace cmdsig::cli {
namespace {

/// The other errors are for bytes that could hang or crash a device.
void check_allowed_rules(const RuleSet& allowed) {
  for (const RuleInfo& rule : rules()) {
    const bool harmless = rule.group < RuleGroup::kBuffer || rule.severity == Severity::kWarning ||
                          rule.rule == Rule::kValueRange || rule.rule == Rule::kAddressRange ||
                          rule.rule == Rule::kCounterAlignment;
    if (harmless || !allowed.contains(rule.rule)) continue;
    throw Failure(Exit::kUsage,
                  fmt::format("run cannot turn off {}: the device would not be safe", rule.name),
                  "mend the records first");
  }
}

class RunCommand final : public Command {
 public:
  using Command::Command;

  void declare(OptionList& options) override {
    table_.declare(options);
    options.input("BUFFER", "", path_, "An argument buffer, as bytes or as text");
    options.number("--work-budget", device_.work_budget,
                   "Refuse more vertices, groups or rays; 10^7 on a GPU, 10^9 on a CPU driver",
                   ~std::uint64_t{0});
    device_.declare(options);
    console.declare_format(options);
    buffer_.declare(options);
    declare_schema_options(options, table_.compile, console);
  }

  [[nodiscard]] bool reports_on_buffers() const override { return true; }

  Exit run() override {
    require_vulkan();
    check_allowed_rules(table_.compile.allowed);
    const BufferInputs inputs(table_, buffer_, console);
    const std::unique_ptr<buffer::Source> source = inputs.open(path_);
    const ReplayJob job{inputs, *source, display_name(path_)};
    const report::Results results = job.validate(inputs.validation());
    if (console.verdict(results.errors(), results.doubts()) != Exit::kFine)
      return console.print_results(results);
    console.print_findings(results.buffers.front());
    return replay_buffer(job, device_, console);
  }

 private:
  TableOptions table_;
  std::string path_;
  DeviceOptions device_;
  BufferOptions buffer_;
};

}  // namespace

CommandInfo run_command() {
  return {.name = "run",
          .summary = "Execute a buffer and report what the device saw",
          .example = "run mesh.cmdsig frame.bin --resources resources.json",
          .make = make_command<RunCommand>};
}

}  // namespace cmdsig::cli
