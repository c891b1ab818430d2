/// Windows gives a child one string, which the child's C runtime splits. This is apart from
/// windows.cpp so that it can be tested anywhere.
#pragma once

#include <string>
#include <vector>

namespace cmdsig::cli::platform {

/// The line that CommandLineToArgvW splits into exactly `words`. It is not safe for cmd.exe.
[[nodiscard]] inline std::string windows_command_line(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) {
    if (!line.empty()) line += ' ';
    if (!word.empty() && word.find_first_of(" \t\n\v\"") == std::string::npos) {
      line += word;
      continue;
    }
    line += '"';
    std::size_t backslashes = 0;  // They are escapes only where a quote follows them.
    for (const char c : word) {
      if (c == '"') line.append(backslashes + 1, '\\');
      backslashes = c == '\\' ? backslashes + 1 : 0;
      line += c;
    }
    line.append(backslashes, '\\') += '"';
  }
  return line;
}

}  // namespace cmdsig::cli::platform
