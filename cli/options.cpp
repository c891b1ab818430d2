#include "cli/options.hpp"

#include <algorithm>

#include "cli/failure.hpp"
#include "cli/files.hpp"
#include "cli/platform/platform.hpp"

namespace cmdsig::cli {
namespace {

std::vector<std::string> input_paths(const Options& options) {
  std::vector<std::string> paths = {options.buffer.count_buffer, options.buffer.resources,
                                    options.buffer.profile};
  for (const auto* more : {&options.schemas, &options.inputs, &options.shaders}) {
    paths.insert(paths.end(), more->begin(), more->end());
  }
  return paths;
}

bool is_same_file(const std::string& a, const std::string& b) {
  std::error_code error;
  return a != "-" && b != "-" && std::filesystem::is_regular_file(platform::to_path(a), error) &&
         std::filesystem::equivalent(platform::to_path(a), platform::to_path(b), error);
}

}  // namespace

void check_paths(const Options& options) {
  const std::vector<std::string> inputs = input_paths(options);
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    throw Failure(Exit::kUsage, "standard input is named twice", "use - for one file only");
  }
  for (const std::string& output : {options.output, options.depfile}) {
    const auto is_output = [&](const std::string& input) { return is_same_file(output, input); };
    if (std::none_of(inputs.begin(), inputs.end(), is_output)) continue;
    throw Failure(Exit::kUsage, display_name(output) + " is an input, and writing it would lose it",
                  "name another file for the output");
  }
}

}  // namespace cmdsig::cli
