/// Small operations on names and on users' text.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <cmdsig/table/plural.hpp>

namespace cmdsig {

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
[[nodiscard]] constexpr bool is_word_char(char c) {
  return is_letter(c) || is_digit(c) || c == '_';
}
/// Whether a byte of UTF-8 continues a character.
[[nodiscard]] constexpr bool is_continuation(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80;
}

[[nodiscard]] std::string lower(std::string_view text);
[[nodiscard]] std::string upper(std::string_view text);
/// `draw_id` becomes `DrawId`.
[[nodiscard]] std::string upper_camel(std::string_view name);
/// `objectID` becomes `object_id`, and `LODBias` becomes `lod_bias`.
[[nodiscard]] std::string snake_case(std::string_view name);
/// Anything at all becomes letters, digits and single underscores.
[[nodiscard]] std::string identifier_from(std::string_view text);
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::vector<std::string_view> split(std::string_view text,
                                                  std::string_view separator);
[[nodiscard]] std::size_t count_characters(std::string_view utf8);
/// As many whole characters as fit in `bytes`.
[[nodiscard]] std::string_view cut_to(std::string_view utf8, std::size_t bytes);

/// Equality that ignores letter case and underscores: `RootParameter` is `root_parameter`.
[[nodiscard]] bool same_word(std::string_view a, std::string_view b);
/// `text` without the first of `prefixes` that it starts with, in any letter case.
[[nodiscard]] std::string_view without_prefix(std::string_view text,
                                              std::initializer_list<std::string_view> prefixes);

/// `text` on one line, with nothing in it that a terminal would act on.
[[nodiscard]] std::string printable(std::string_view text);
/// Any bytes as one line of XML or HTML text, or as a value in double quotes.
[[nodiscard]] std::string xml_text(std::string_view text);
/// Users' text for a message: printable, cut short and in backticks.
[[nodiscard]] std::string quote(std::string_view text);
/// "did you mean `x`?" if one of `candidates` is close to `word`, else `otherwise`.
[[nodiscard]] std::string did_you_mean(std::string_view word,
                                       std::span<const std::string_view> candidates,
                                       std::string otherwise);
/// As did_you_mean(), and otherwise lists the candidates.
[[nodiscard]] std::string suggest_one_of(std::string_view word,
                                         std::span<const std::string_view> candidates);

/// The names of a list's items, as candidates.
template <typename Items>
[[nodiscard]] std::vector<std::string_view> names_of(const Items& items) {
  std::vector<std::string_view> names;
  names.reserve(std::size(items));
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

}  // namespace cmdsig
