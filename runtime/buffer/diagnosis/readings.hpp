/// Ways in which a buffer's bytes might have been meant: the GPU's, and the mistakes that people
/// make.
#pragma once

#include <functional>
#include <vector>

#include <cmdsig/buffer.hpp>
#include <cmdsig/table/hand_written.hpp>

#include "runtime/buffer/diagnosis/roles.hpp"
#include "runtime/buffer/kernel.hpp"

namespace cmdsig::buffer {

/// A struct of many draws is mostly one array, and its first few calls stand for it.
inline constexpr std::size_t kMostCallsTried = 4;

struct Reading {
  /// How rare the mistake is: -log2 of its odds against no mistake, before any byte is seen.
  double prior_bits = 0;
  std::uint32_t stride = 0;
  int start_words = 0;          ///< From the call's offset to the first record.
  std::vector<WordRole> roles;  ///< Of each word of the stride, as written.
  /// For each word of the table's fields, the one that it was written as, or kNone.
  std::vector<std::uint32_t> written_as;

  /// If set, turns a word as written into what was meant. It is given the word's place in its
  /// record.
  /// It returns nothing for a word that the mistake cannot have made.
  std::function<std::optional<Word>(std::uint32_t, Word)> convert = {};
  /// The written form is as natural as the other, so only the rules can tell them apart.
  bool is_costed_as_written = false;
  /// Of the index and vertex views that a range rule complains of.
  bool sizes_in_elements = false;
  /// The bytes are another action, at the same place. `written_as` is then not used.
  std::optional<ArgumentType> action = {};

  /// Empty for the GPU's reading.
  std::function<Hint(const Reading&)> hint = {};
};

/// What decides which mistakes are possible at all, beside the tables.
struct Circumstances {
  std::uint64_t offset = 0;           ///< The call's.
  std::span<const Word> first_words;  ///< From there on.
  RuleSet broken;                     ///< Under the GPU's reading.
  bool has_faults = false;
  bool is_vulkan = false;
};

/// The record as a struct that is typed by hand.
struct HandWrittenForm {
  std::string_view kind;  ///< Of the hint.
  std::string_view what;
  HandWritten layout;
};

/// The tables are those of one signature, or of the calls of one struct.
class Readings {
 public:
  Readings(std::span<const Table> calls, const Circumstances& known);

  [[nodiscard]] const Reading& of_gpu() const { return of_gpu_; }
  /// Every stride that a mistake may give, the likeliest first.
  [[nodiscard]] std::vector<std::uint32_t> strides() const;
  /// The mistakes that give this stride. Their number is bounded by the tables, whatever the
  /// buffer.
  [[nodiscard]] std::vector<Reading> at_stride(std::uint32_t stride) const;

 private:
  std::span<const Table> calls_;
  const Circumstances& known_;
  std::vector<HandWrittenForm> hand_written_;
  Reading of_gpu_;
};

/// A list of readings, and what they are made from.
struct Mistakes {
  /// Adds a copy of the GPU's reading, for the caller to change.
  Reading& add(double prior_bits, std::uint32_t new_stride);
  /// Moves `size` bytes of the table's record to where they were written, or to kNone.
  static void move(Reading& reading, std::uint32_t offset, std::uint32_t size,
                   std::uint32_t written_at);

  /// For whole arguments in another order. With no fault, that is more often an unusual dispatch.
  [[nodiscard]] double reordering_bits() const { return known.has_faults ? 4 : 14; }

  std::span<const Table> calls;
  const Table& table;  ///< The first of them.
  const Circumstances& known;
  std::span<const HandWrittenForm> hand_written;
  const Reading& of_gpu;
  std::vector<Reading> list = {};
};

/// Those that put the right values in the wrong place.
void add_misplacements(Mistakes& mistakes, std::uint32_t stride);
/// Each layout once, the plainest first.
[[nodiscard]] std::vector<HandWrittenForm> hand_written_forms(std::span<const Table> calls);
[[nodiscard]] std::vector<std::uint32_t> misplaced_strides(
    std::span<const Table> calls, std::span<const HandWrittenForm> hand_written);
/// Those that keep the stride, and swap fields or write values in another form.
void add_misspellings(Mistakes& mistakes);

}  // namespace cmdsig::buffer
