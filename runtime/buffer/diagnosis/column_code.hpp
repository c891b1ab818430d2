/// The measure behind every hint: how many bits it takes to write down one column of a buffer.
///
/// Each word is coded by the first move that gives it, such as "the same as above", or else spelt
/// out. Real records cut at their true stride are short in this code, and at any other they are
/// long. A column's role sets which moves and sizes are expected at first. The code then adapts to
/// the column, so an unusual but consistent scene costs a few bits in all, and not a few for each
/// record.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/buffer/diagnosis/roles.hpp"
#include "runtime/buffer/kernel.hpp"

namespace cmdsig::buffer {

/// Words in rows of one width.
struct Grid {
  std::size_t width = 0;
  std::vector<Word> values = {};
  std::vector<std::uint32_t> ids = {};  ///< As in a Sample, and 0 for 0.
};

/// How far to either side the word may be that a running sum adds.
inline constexpr int kFurthestAddend = 4;

/// All that a column's cost under any role depends on.
struct ColumnCode {
  std::array<std::uint16_t, kMoves> moves = {};
  std::array<std::uint16_t, kSizeClasses> sizes = {};  ///< Of the words that are spelt out.
  std::array<std::uint16_t, 2> thirds = {};  ///< Those that are multiples of 3, and the others.
  /// Bit d + kFurthestAddend: it is a running sum of the word d further on.
  std::uint16_t addends = 0;
  bool is_zero = true;
  double fixed_bits = 0;  ///< What is the same for every role.
};

/// Codes the words of `grid` at `first`, `first + width` and so on. `seen` is scratch: all zeros,
/// with a place for each id.
[[nodiscard]] ColumnCode code_column(const Grid& grid, std::size_t first,
                                     std::span<std::uint16_t> seen);

[[nodiscard]] double bits_as(const ColumnCode& column, Role role);
/// What to add for saying which word a running sum adds. `expected` is WordRole::addend.
[[nodiscard]] double addend_bits(const ColumnCode& column, int expected);

/// The bits of a sequence with these counts of each symbol, in a code that starts from `shares` and
/// holds to them as if it had seen `weight` symbols.
[[nodiscard]] double adaptive_bits(std::span<const std::uint16_t> counts,
                                   std::span<const float> shares, double weight);

/// For one word about which nothing is known.
[[nodiscard]] double lone_word_bits(Word word);

}  // namespace cmdsig::buffer
