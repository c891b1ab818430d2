/// The bytes behind resources and sources, for the libraries that follow addresses and counts.
#pragma once

#include <algorithm>
#include <cstring>
#include <iterator>

#include <cmdsig/buffer/resources.hpp>

namespace cmdsig::buffer {

/// The resources of which at least the first bytes are known.
[[nodiscard]] inline std::vector<Resource> with_contents(std::span<const Resource> resources) {
  std::vector<Resource> known;
  std::copy_if(resources.begin(), resources.end(), std::back_inserter(known),
               [](const Resource& each) { return each.contents != nullptr; });
  return known;
}

/// The word at a byte offset. All of it must lie within the source.
[[nodiscard]] inline std::uint32_t read_word(const Source& source, std::uint64_t offset) {
  std::vector<std::byte> scratch;
  std::uint32_t word = 0;
  std::memcpy(&word, source.read(offset, sizeof(word), scratch).data(), sizeof(word));
  return word;
}

}  // namespace cmdsig::buffer
