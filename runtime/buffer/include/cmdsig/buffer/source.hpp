#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace cmdsig::buffer {

/// Bytes that need not all be in memory at once.
class Source {
 public:
  virtual ~Source() = default;

  [[nodiscard]] virtual std::uint64_t size() const = 0;

  /// The bytes of a range that lies within size(), in place or copied to `scratch`.
  /// Several threads may call this at once. It throws if the bytes cannot be had.
  [[nodiscard]] virtual std::span<const std::byte> read(std::uint64_t offset, std::size_t size,
                                                        std::vector<std::byte>& scratch) const = 0;
};

/// Memory of the caller's, such as a mapped buffer.
class MemorySource final : public Source {
 public:
  explicit MemorySource(std::span<const std::byte> bytes) : bytes_(bytes) {}

  [[nodiscard]] std::uint64_t size() const override { return bytes_.size(); }
  [[nodiscard]] std::span<const std::byte> read(
      std::uint64_t offset, std::size_t size, std::vector<std::byte>& /*scratch*/) const override {
    return bytes_.subspan(static_cast<std::size_t>(offset), size);
  }

 private:
  std::span<const std::byte> bytes_;
};

}  // namespace cmdsig::buffer
