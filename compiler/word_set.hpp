#pragma once

#include <string_view>
#include <unordered_set>

#include <cmdsig/text/strings.hpp>

namespace cmdsig::compiler {

/// Words with spaces between them. The text must outlive it.
class WordSet {
 public:
  explicit WordSet(std::string_view words) {
    for (const std::string_view word : split(words, " ")) words_.insert(word);
  }
  [[nodiscard]] bool contains(std::string_view word) const { return words_.contains(word); }

 private:
  std::unordered_set<std::string_view> words_;
};

}  // namespace cmdsig::compiler
