#include "tests/cli/transcript.hpp"

#include <sstream>
#include <utility>

namespace cmdsig::test {
namespace {

void drop_final_blank_lines(std::string& text) {
  while (text.ends_with("\n\n") || text == "\n") text.pop_back();
}

}  // namespace

std::vector<Step> parse_transcript(const std::string& text) {
  std::vector<Step> steps;
  std::string prose;
  std::istringstream lines(text);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    line += '\n';
    if (line.starts_with("  $ ")) {
      steps.push_back({number, std::exchange(prose, "") + line, line.substr(4), ""});
    } else if (!prose.empty() || steps.empty() || (line.front() != ' ' && line != "\n")) {
      prose += line;
    } else if (line.starts_with("  > ") && steps.back().output.empty()) {
      steps.back().heading += line;
      steps.back().command += line.substr(4);
    } else {
      steps.back().output += line;
    }
  }
  for (Step& step : steps) drop_final_blank_lines(step.output);
  return steps;
}

std::string transcript_text(const std::vector<Step>& steps) {
  std::string text;
  for (const Step& step : steps) {
    if (!text.empty() && !step.heading.starts_with(' ')) text += '\n';
    text += step.heading + step.output;
  }
  return text;
}

std::string indented(const std::string& output, int status) {
  std::string text;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    line.erase(line.find_last_not_of(' ') + 1);
    text.append(line.empty() ? "" : "  ").append(line) += '\n';
  }
  drop_final_blank_lines(text);
  return status == 0 ? text : text + "  [" + std::to_string(status) + "]\n";
}

}  // namespace cmdsig::test
