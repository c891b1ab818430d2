#include "runtime/buffer/diagnosis/unwritten.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <cmdsig/table/plural.hpp>

#include "runtime/buffer/diagnosis/sample.hpp"
#include "runtime/buffer/rules/lookalikes.hpp"

namespace cmdsig::buffer {
namespace {

/// Three equal counts may also be 4 x 4 x 4 groups, as floats or with their bytes reversed.
bool may_be_fill(Word word) {
  constexpr Word kMostPlausible = 1U << 24U;
  const bool repeats_a_byte = word == (word & 0xFFU) * 0x01010101U;
  return word >= kMostPlausible &&
         (repeats_a_byte || is_known_fill(word) ||
          (!as_whole_float(word) && reverse_bytes(word) >= kMostPlausible));
}

}  // namespace

std::optional<Unwritten> find_unwritten(std::span<const Table> calls, const Source& buffer,
                                        std::uint64_t offset, std::uint64_t records) {
  constexpr std::size_t kMostWordsCompared = 64;
  if (records == 0) return std::nullopt;
  const Table& table = calls.front();
  const auto words_of = [&](std::uint64_t record) {
    const std::size_t count =
        std::min<std::size_t>(table.packed_size / kWordSize, kMostWordsCompared);
    return read_words(
        buffer, offset + record * table.stride + table.packed_size - count * kWordSize, count);
  };
  const Word fill = words_of(records - 1).back();
  const auto is_filled = [&](std::uint64_t record) {
    const std::vector<Word> words = words_of(record);
    return std::all_of(words.begin(), words.end(), [&](Word word) { return word == fill; });
  };
  if (!may_be_fill(fill) || !is_filled(records - 1)) return std::nullopt;

  // A search by halves, since the time must not grow with the buffer.
  std::uint64_t first = records - 1;
  for (std::uint64_t low = 0; low < first;) {
    const std::uint64_t middle = low + (first - low) / 2;
    if (is_filled(middle)) {
      first = middle;
    } else {
      low = middle + 1;
    }
  }
  return Unwritten{
      offset + first * table.stride,
      {.kind = "unwritten",
       .message = fmt::format(
           "from record {} on, the buffer holds the fill pattern {:#x}: nothing wrote there", first,
           fill),
       .stride = table.stride,
       .fix =
           first == 0
               ? "Check that the pass that fills the buffer ran, and that the dump waited for it."
               : fmt::format("Execute only the first {}, with a count buffer or a "
                             "smaller maximum, or clear the buffer to zeros first.",
                             plural(first, "record"))}};
}

}  // namespace cmdsig::buffer
