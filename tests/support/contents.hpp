/// Makes and edits the contents of a test's input files.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cmdsig::test {

[[nodiscard]] inline std::string bytes_from(const std::vector<std::uint32_t>& words) {
  std::string bytes;
  for (const std::uint32_t word : words) {
    for (const unsigned shift : {0U, 8U, 16U, 24U}) bytes += static_cast<char>(word >> shift);
  }
  return bytes;
}

/// `text` with the first `from` changed. Throws if there is none.
[[nodiscard]] inline std::string replaced(std::string text, std::string_view from,
                                          std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

/// `text` with every `from` changed.
[[nodiscard]] inline std::string with_all(std::string_view text, char from, std::string_view to) {
  std::string changed;
  for (const char c : text) changed += c == from ? to : std::string_view(&c, 1);
  return changed;
}

}  // namespace cmdsig::test
