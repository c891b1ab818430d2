#include "runtime/buffer/diagnosis/sample.hpp"

#include <algorithm>
#include <cstring>
#include <unordered_map>
#include <utility>

#include <cmdsig/table.hpp>

namespace cmdsig::buffer {
namespace {

constexpr std::size_t kPieceWords = 4096;

void number_values(Sample& sample) {
  std::unordered_map<Word, std::uint32_t> ids(sample.entries.size());
  for (Sample::Entry& entry : sample.entries)
    entry.id =
        ids.try_emplace(entry.value, static_cast<std::uint32_t>(ids.size() + 1)).first->second;
}

/// Where a piece with something in it starts, in words. It tries a few, spread over the range.
std::uint64_t first_used_piece(const Source& buffer, std::uint64_t begin, std::uint64_t length) {
  constexpr std::uint64_t kMostTries = 16;
  const std::uint64_t step = std::max<std::uint64_t>(length / kMostTries, kPieceWords);
  for (std::uint64_t at = 0; at < length; at += step) {
    const std::vector<Word> words = read_words(buffer, begin + at * kWordSize, kPieceWords);
    if (std::any_of(words.begin(), words.end(), [](Word word) { return word != 0; })) return at;
  }
  return length;
}

}  // namespace

Sample take_sample(const Source& buffer, std::uint64_t begin, std::uint64_t end,
                   std::size_t words) {
  constexpr int kMostPieces = 4;
  // In one run. A longer one is mostly whole records.
  constexpr std::uint64_t kMostZerosCounted = 8;
  const std::uint64_t length = (end - begin) / kWordSize;
  Sample sample;
  std::uint64_t at = first_used_piece(buffer, begin, length);
  std::uint64_t last = at;
  std::uint64_t taken = 0;
  for (int piece = 0; piece < kMostPieces && at < length && taken < words; ++piece) {
    const auto count = static_cast<std::size_t>(std::min<std::uint64_t>(kPieceWords, length - at));
    for (const Word word : read_words(buffer, begin + at * kWordSize, count)) {
      if (word != 0 && taken < words) {
        sample.entries.push_back({at, word, 0});
        taken += std::min(at - std::exchange(last, at), kMostZerosCounted + 1);
      }
      ++at;
    }
  }
  number_values(sample);
  return sample;
}

Sample converted(const Sample& sample, const std::function<Word(std::uint64_t, Word)>& convert) {
  Sample copy = sample;
  for (Sample::Entry& entry : copy.entries) entry.value = convert(entry.position, entry.value);
  return copy;
}

std::vector<Word> read_words(const Source& buffer, std::uint64_t offset, std::size_t count) {
  const std::uint64_t there = (buffer.size() - std::min(offset, buffer.size())) / kWordSize;
  std::vector<Word> words(static_cast<std::size_t>(std::min<std::uint64_t>(count, there)));
  if (words.empty()) return words;
  std::vector<std::byte> scratch;
  const auto bytes = buffer.read(offset, words.size() * kWordSize, scratch);
  std::memcpy(words.data(), bytes.data(), bytes.size());
  return words;
}

}  // namespace cmdsig::buffer
