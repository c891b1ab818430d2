#include <algorithm>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmdsig/text/encoding.hpp>
#include <cmdsig/text/strings.hpp>

namespace cmdsig {
namespace {

constexpr char lower_char(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr char upper_char(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c; }

/// Insertions, deletions, substitutions and swaps of neighbours, ignoring letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  const auto same = [&](std::size_t i, std::size_t j) {
    return lower_char(a[i - 1]) == lower_char(b[j - 1]);
  };
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// The length of the control, line-breaking or text-reordering character that starts `text`, or 0.
std::size_t control_length(std::string_view text) {
  const auto byte = [&](std::size_t i) {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U;
  };
  if (byte(0) < 0x20 || byte(0) == 0x7F) return 1;
  if (byte(0) == 0xC2 && byte(1) >= 0x80 && byte(1) <= 0x9F) return 2;
  const bool separator = byte(0) == 0xE2 && byte(1) == 0x80 && byte(2) >= 0xA8 && byte(2) <= 0xAE;
  const bool isolate = byte(0) == 0xE2 && byte(1) == 0x81 && byte(2) >= 0xA6 && byte(2) <= 0xA9;
  const bool noncharacter = byte(0) == 0xEF && byte(1) == 0xBF && byte(2) >= 0xBE;
  return separator || isolate || noncharacter ? 3 : 0;
}

}  // namespace

std::string lower(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower_char);
  return result;
}

std::string upper(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), upper_char);
  return result;
}

std::string upper_camel(std::string_view name) {
  std::string result;
  bool starts_word = true;
  for (const char c : name) {
    if (c != '_') result += starts_word ? upper_char(c) : c;
    starts_word = c == '_';
  }
  return result;
}

std::string snake_case(std::string_view name) {
  const auto is_capital = [&](std::size_t i) { return name[i] != lower_char(name[i]); };
  const auto is_small = [&](std::size_t i) {
    return i < name.size() && name[i] != upper_char(name[i]);
  };
  std::string result;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool starts_word =
        i != 0 && is_capital(i) && name[i - 1] != '_' && (is_small(i - 1) || is_small(i + 1));
    if (starts_word) result += '_';
    result += lower_char(name[i]);
  }
  return result;
}

std::string identifier_from(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (is_letter(c) || is_digit(c)) {
      result += c;
    } else if (!result.empty() && result.back() != '_') {
      result += '_';
    }
  }
  if (result.ends_with('_')) result.pop_back();
  return result;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlank = " \t\n\r";
  const std::size_t first = text.find_first_not_of(kBlank);
  if (first == std::string_view::npos) return text.substr(0, 0);
  return text.substr(first, text.find_last_not_of(kBlank) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = text.find(separator); end != std::string_view::npos;
       end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + separator.size());
  }
  parts.push_back(text);
  return parts;
}

std::size_t count_characters(std::string_view utf8) {
  return utf8.size() -
         static_cast<std::size_t>(std::count_if(utf8.begin(), utf8.end(), is_continuation));
}

bool same_word(std::string_view a, std::string_view b) {
  std::size_t i = 0;
  std::size_t j = 0;
  for (;; ++i, ++j) {
    while (i < a.size() && a[i] == '_') ++i;
    while (j < b.size() && b[j] == '_') ++j;
    if (i == a.size() || j == b.size()) return i == a.size() && j == b.size();
    if (lower_char(a[i]) != lower_char(b[j])) return false;
  }
}

std::string_view without_prefix(std::string_view text,
                                std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (text.size() >= prefix.size() && same_word(text.substr(0, prefix.size()), prefix)) {
      return text.substr(prefix.size());
    }
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t control = control_length(text);
    result += control == 0 ? text.front() : ' ';
    text.remove_prefix(std::max<std::size_t>(control, 1));
  }
  return result;
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  // A path need not be UTF-8, and XML has no way to hold a control character.
  for (const char c : printable(decode_text(text))) {
    switch (c) {
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '&': escaped += "&amp;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string_view cut_to(std::string_view utf8, std::size_t bytes) {
  while (bytes != 0 && bytes < utf8.size() && is_continuation(utf8[bytes])) --bytes;
  return utf8.substr(0, bytes);
}

std::string quote(std::string_view text) {
  const std::string_view shown = cut_to(text, 72);
  return fmt::format("`{}{}`", printable(shown), shown.size() < text.size() ? "..." : "");
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates,
                         std::string otherwise) {
  constexpr std::size_t kLongestWord = 64;
  constexpr std::size_t kMostCandidates = 2000;
  constexpr std::size_t kMostEdits = 5;  // Or a long shared prefix would make any two alike.
  if (word.size() > kLongestWord) return otherwise;
  std::size_t best_distance = std::min((word.size() + 1) / 3, kMostEdits) + 1;
  for (const std::string_view name :
       candidates.first(std::min(candidates.size(), kMostCandidates))) {
    if (name.size() > word.size() + best_distance) continue;
    const std::size_t distance = edit_distance(word, name);
    if (distance < best_distance) {
      best_distance = distance;
      otherwise = fmt::format("did you mean {}?", quote(name));
    }
  }
  return otherwise;
}

std::string suggest_one_of(std::string_view word, std::span<const std::string_view> candidates) {
  constexpr std::size_t kMostListed = 16;
  const auto listed = candidates.first(std::min(candidates.size(), kMostListed));
  return did_you_mean(word, candidates,
                      fmt::format("use one of {}{}", fmt::join(listed, ", "),
                                  listed.size() < candidates.size() ? ", ..." : ""));
}

}  // namespace cmdsig
