#pragma once

#include <string>
#include <vector>

#include "cli/failure.hpp"
#include "cli/options.hpp"

namespace cmdsig::cli {

using Command = Exit (*)(const Options&);

/// Fills `options` and returns the command to run; null if the line asked only for text, such as
/// the help, which has been printed. Throws Failure for a line that makes no sense.
[[nodiscard]] Command read_command_line(std::vector<std::string> arguments, Options& options);

}  // namespace cmdsig::cli
