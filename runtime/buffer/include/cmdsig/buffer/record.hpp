/// Reads and writes the fields of one record.
#pragma once

#include <bit>
#include <cstring>
#include <optional>
#include <span>
#include <string>

#include <cmdsig/buffer/resources.hpp>
#include <cmdsig/table.hpp>

namespace cmdsig::buffer {

static_assert(std::endian::native == std::endian::little, "records are little-endian");

/// A field's bits, zero-extended. A field past the end of a short last record reads as 0.
[[nodiscard]] inline std::uint64_t decode(std::span<const std::byte> record, const Field& field) {
  std::uint64_t bits = 0;
  if (field.offset + size_of(field.type) <= record.size()) {
    std::memcpy(&bits, &record[field.offset], size_of(field.type));
  }
  return bits;
}

/// `record` must hold the field.
inline void encode(std::span<std::byte> record, const Field& field, std::uint64_t bits) {
  std::memcpy(&record[field.offset], &bits, size_of(field.type));
}

/// Text that loses no bit: an address in hex, a float at its shortest, a NaN as `nan(0x7fc00000)`.
[[nodiscard]] std::string to_text(FieldType type, std::uint64_t bits);

/// One record's members, by their positions in cmdsig::member.
class Record {
 public:
  /// Both must outlive it.
  Record(const Table& table, std::span<const std::byte> bytes) : table_(table), bytes_(bytes) {}

  [[nodiscard]] std::uint64_t get(const Field& field) const { return decode(bytes_, field); }
  [[nodiscard]] std::uint64_t get(const Argument& argument, std::uint32_t position) const {
    return get(table_.fields_of(argument)[position]);
  }
  [[nodiscard]] std::uint64_t action(std::uint32_t position) const {
    return get(table_.action(), position);
  }

  /// Whether one of the action's counts is zero.
  [[nodiscard]] bool idle() const;

  /// The view in effect for this record: its own, or else the inherited one if that is known.
  [[nodiscard]] std::optional<View> index_view(const Bindings& inherited) const;
  [[nodiscard]] std::optional<View> vertex_view(std::uint32_t slot,
                                                const Bindings& inherited) const;
  [[nodiscard]] View view(const Argument& vertex_or_index_view) const;

 private:
  const Table& table_;
  std::span<const std::byte> bytes_;
};

}  // namespace cmdsig::buffer
