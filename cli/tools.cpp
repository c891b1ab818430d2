#include "cli/tools.hpp"

#include <fmt/format.h>

#include <cmdsig/compiler/limits.hpp>
#include <cmdsig/text/strings.hpp>

#include "cli/files.hpp"
#include "cli/platform/platform.hpp"

namespace cmdsig::cli {
namespace {

constexpr std::chrono::seconds kToolTimeout{600};

std::vector<std::string> words_of(const std::string& command) {
  std::error_code error;
  if (std::filesystem::exists(platform::to_path(command), error)) return {command};
  std::vector<std::string> words;
  for (const std::string_view word : split(command, " ")) {
    if (!word.empty()) words.emplace_back(word);
  }
  return words.empty() ? std::vector{command} : words;
}

/// The first few lines that speak of an error, or else just the first few, without our own paths.
std::string error_lines(const std::string& said, const std::string& folder) {
  constexpr std::size_t kMostLines = 3;
  constexpr std::size_t kLongestLine = 300;
  const bool has_errors = lower(said).find("error") != std::string::npos;
  std::string result;
  std::size_t lines = 0;
  for (const std::string_view line : split(said, "\n")) {
    // GCC names the field only in the source line that it shows under a failed assertion.
    const bool telling = lower(line).find("error") != std::string::npos ||
                         line.find("static_assert(") != std::string_view::npos;
    if (trim(line).empty() || (has_errors && !telling)) continue;
    std::string shown;
    for (const std::string_view part : split(trim(line), folder)) shown += part;
    result += (lines == 0 ? "" : "; ") + printable(cut_to(shown, kLongestLine));
    if (++lines == kMostLines) break;
  }
  return result;
}

}  // namespace

ToolRun run_tool(const Tool& tool, const std::vector<std::string>& arguments,
                 const ScratchFolder& scratch, const std::string& job) {
  std::vector<std::string> command = words_of(tool.command);
  command.insert(command.end(), arguments.begin(), arguments.end());
  const std::string output = scratch.write(job + ".out", "");
  const std::string errors = scratch.write(job + ".err", "");
  const std::string name = quote(tool.command);
  platform::ChildExit exit;
  try {
    exit = platform::run_child(command, platform::to_path(output), platform::to_path(errors),
                               kToolTimeout);
  } catch (const std::system_error& error) {
    throw Failure(Exit::kUnavailable,
                  fmt::format("cannot run {}: {}", name, error.code().message()), tool.install);
  }
  if (exit.timed_out) {
    throw Failure(Exit::kUnavailable,
                  fmt::format("{} did not finish in {} seconds", name, kToolTimeout.count()),
                  tool.install);
  }
  if (exit.crashed) {
    throw ToolCrash(Exit::kUnavailable, fmt::format("{} crashed with code {}", name, exit.status),
                    tool.install);
  }

  ToolRun run{exit.status == 0, read_file(output, 4 * compiler::kMaxSchemaSize).bytes, {}};
  if (!run.succeeded) {
    run.messages = error_lines(read_file(errors, kMebibyte).bytes + run.output.substr(0, kMebibyte),
                               scratch.path(""));
    if (run.messages.empty()) {
      run.messages = fmt::format("{} ended with status {}", name, exit.status);
    }
  }
  return run;
}

}  // namespace cmdsig::cli
