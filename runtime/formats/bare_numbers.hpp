/// What the readers of CSV, of hex dumps and of lists of numbers share.
#pragma once

#include <algorithm>
#include <charconv>
#include <limits>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include <cmdsig/table.hpp>
#include <cmdsig/text/diagnostics.hpp>
#include <cmdsig/text/limits.hpp>
#include <cmdsig/text/numbers.hpp>
#include <cmdsig/text/strings.hpp>

namespace cmdsig::formats {

[[nodiscard]] inline bool is_hex_digits(std::string_view text) {
  const auto is_hex_digit = [](char c) {
    return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
  };
  return !text.empty() && std::all_of(text.begin(), text.end(), is_hex_digit);
}

[[nodiscard]] inline bool has_hex_prefix(std::string_view text) {
  return text.starts_with("0x") || text.starts_with("0X");
}

[[nodiscard]] inline std::string_view without_hex_prefix(std::string_view text) {
  return has_hex_prefix(text) ? text.substr(2) : text;
}

[[nodiscard]] inline std::optional<std::uint64_t> parse_in_base(std::string_view digits, int base) {
  std::uint64_t value = 0;
  const char* end = digits.data() + digits.size();
  const auto result = std::from_chars(digits.data(), end, value, base);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

[[nodiscard]] inline std::optional<std::uint64_t> parse_hex(std::string_view digits) {
  return parse_in_base(digits, 16);
}

/// The bits of a whole number that fits 32 of them, signed or not.
[[nodiscard]] inline std::optional<std::uint64_t> parse_word(std::string_view text) {
  const auto number = parse_signed(text);
  if (!number || *number < std::numeric_limits<std::int32_t>::min() ||
      std::cmp_greater(*number, kNone))
    return std::nullopt;
  return static_cast<std::uint32_t>(*number);
}

/// Whether the point or comma at `mark` may part thousands, as in 1.250.
[[nodiscard]] inline bool is_like_thousands(std::string_view text, std::size_t mark) {
  return text.size() - mark == 4 && !text.starts_with('0') && !text.starts_with("-0");
}

inline void append_little_endian(std::string& bytes, std::uint64_t value, std::size_t size) {
  for (std::size_t byte = 0; byte < size; ++byte) bytes += static_cast<char>(value >> (8 * byte));
}

/// `part` must lie within the source's text.
[[nodiscard]] inline Span span_of(const SourceText& source, std::string_view part) {
  const auto begin = static_cast<std::size_t>(part.data() - source.text().data());
  return source.span(begin, begin + part.size());
}

/// Goes on for as long as `visit` returns true.
template <typename Visit>
void for_each_line(std::string_view text, const Visit& visit) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (!visit(line)) return;
  }
}

/// The bytes that a few characters stand for, as a dump's `*` and GDB's `<repeats 9 times>` do.
class Expansion {
 public:
  void spend(std::uint64_t bytes, Span span, Diagnostics& diagnostics) {
    constexpr std::uint64_t kMost = 16 * kMebibyte;
    if (bytes > kMost - spent_) {
      diagnostics.fail(Rule::kLimit, span,
                       fmt::format("repeats add more than the limit of {} MiB", kMost / kMebibyte),
                       "save the buffer's bytes to a file, and use that");
    }
    spent_ += bytes;
  }

 private:
  std::uint64_t spent_ = 0;
};

}  // namespace cmdsig::formats
