/// Buffers written as plain words, and short ways to ask about their reports.
#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

#include <cmdsig/buffer.hpp>

#include "tests/support/schema.hpp"

namespace cmdsig::buffer {

inline void PrintTo(const Finding& finding, std::ostream* stream) {
  *stream << "record " << finding.record.value_or(kNone) << ": " << finding.message << " ["
          << info(finding.rule).name << ']';
}

inline void PrintTo(const Hint& hint, std::ostream* stream) { *stream << hint.message; }

}  // namespace cmdsig::buffer

namespace cmdsig::test {

using buffer::validate;
using Words = std::vector<std::uint32_t>;

[[nodiscard]] inline std::span<const std::byte> bytes_of(const Words& words) {
  return std::as_bytes(std::span(words));
}

/// Keeps a copy of its words.
class WordSource final : public buffer::Source {
 public:
  explicit WordSource(Words words) : words_(std::move(words)) {}

  [[nodiscard]] std::uint64_t size() const override { return bytes_of(words_).size(); }
  [[nodiscard]] std::span<const std::byte> read(
      std::uint64_t offset, std::size_t size, std::vector<std::byte>& /*scratch*/) const override {
    return bytes_of(words_).subspan(offset, size);
  }

 private:
  Words words_;
};

[[nodiscard]] inline std::vector<std::string_view> rules_in(const buffer::Report& report) {
  std::vector<std::string_view> names;
  names.reserve(report.findings.size());
  for (const buffer::Finding& finding : report.findings) names.push_back(info(finding.rule).name);
  return names;
}

}  // namespace cmdsig::test
