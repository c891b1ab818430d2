/// Other people's programs: compilers and SPIRV-Cross.
#pragma once

#include <string>
#include <vector>

#include "cli/failure.hpp"
#include "cli/scratch_folder.hpp"

namespace cmdsig::cli {

struct Tool {
  std::string command;  ///< A program, or as in $CXX a program and options between spaces.
  std::string install;  ///< What to say if there is no such program.
};

struct ToolRun {
  bool succeeded = false;
  std::string output;    ///< Its standard output.
  std::string messages;  ///< The lines that tell why it failed.
};

/// Runs a tool, keeping its output in files of `scratch` that start with `job`. Throws a Failure
/// with Exit::kUnavailable if the tool is missing, crashes or hangs, since none of those says
/// anything about the input.
[[nodiscard]] ToolRun run_tool(const Tool& tool, const std::vector<std::string>& arguments,
                               const ScratchFolder& scratch, const std::string& job);

/// A crash, for callers to whom it does say something about the input.
struct ToolCrash : Failure {
  using Failure::Failure;
};

}  // namespace cmdsig::cli
