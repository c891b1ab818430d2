/// A shell session as a text file. Prose starts at the margin, and the rest is indented by two:
///
///     A misspelt rule gets a suggestion.
///       $ echo "a command, which may
///       > go on"
///       what it prints, standard error included
///       [its exit status, unless that is 0]
#pragma once

#include <string>
#include <vector>

namespace cmdsig::test {

struct Step {
  int line = 0;
  std::string heading;  ///< The prose and the command, as the file has them.
  std::string command;
  std::string output;  ///< As indented() gives it.
};

[[nodiscard]] std::vector<Step> parse_transcript(const std::string& text);
[[nodiscard]] std::string transcript_text(const std::vector<Step>& steps);

/// A command's results as a transcript holds them.
[[nodiscard]] std::string indented(const std::string& output, int status);

}  // namespace cmdsig::test
