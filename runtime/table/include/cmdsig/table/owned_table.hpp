/// Tables that are made at run time.
#pragma once

#include <forward_list>
#include <string>
#include <utility>
#include <vector>

#include <cmdsig/table.hpp>

namespace cmdsig {

/// The storage behind a Table. Moving it leaves its strings and arrays in place.
struct OwnedTable {
  OwnedTable() = default;
  OwnedTable(OwnedTable&&) = default;
  OwnedTable& operator=(OwnedTable&&) = default;
  OwnedTable(const OwnedTable&) = delete;
  OwnedTable& operator=(const OwnedTable&) = delete;
  ~OwnedTable() = default;

  /// Keeps `text` for as long as this table lives.
  std::string_view keep(std::string text) { return strings.emplace_front(std::move(text)); }

  /// Valid until one of the arrays changes.
  [[nodiscard]] Table view() const {
    return {name, stride, packed_size, push_size, topology, arguments, fields, input, checks};
  }

  std::string_view name;
  std::uint32_t stride = 0;
  std::uint32_t packed_size = 0;
  std::uint32_t push_size = 0;
  Topology topology = Topology::kUndefined;
  std::vector<Argument> arguments;
  std::vector<Field> fields;
  std::vector<InputElement> input;
  std::vector<Check> checks;
  std::forward_list<std::string> strings;
};

/// Every record rule that applies to the table's fields, in field order. Ignores Table::checks.
[[nodiscard]] std::vector<Check> applicable_checks(const Table& table);

}  // namespace cmdsig
