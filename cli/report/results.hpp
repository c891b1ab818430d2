/// What `check` and `validate` found, in each output format.
#pragma once

#include <string>
#include <vector>

#include "cli/failure.hpp"
#include "cli/options.hpp"

namespace cmdsig::cli {

struct BufferResult {
  std::string file;
  buffer::Report report;
};

struct Results {
  std::vector<compiler::Diagnostic> diagnostics = {};  ///< About schemas and other text files.
  std::vector<BufferResult> buffers = {};
  std::string signature = {};

  [[nodiscard]] std::uint64_t errors() const;
  [[nodiscard]] std::uint64_t warnings() const;
};

/// Prints in the format asked for, and returns the exit status.
Exit print_results(const Results& results, const Options& options);

/// One buffer's hints and findings, as text to standard error.
void print_findings(const BufferResult& result, const Options& options);

[[nodiscard]] std::string results_as_json(const Results& results);
[[nodiscard]] std::string results_as_sarif(const Results& results);
/// With `strict`, a warning fails its test case.
[[nodiscard]] std::string results_as_junit(const Results& results, bool strict);

/// "record 41, byte 2332", or "byte 2332" for the buffer as a whole.
[[nodiscard]] std::string position_of(const buffer::Finding& finding);

}  // namespace cmdsig::cli
