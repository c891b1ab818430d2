/// A table's checks, made ready to run on blocks of records.
#pragma once

#include <functional>
#include <vector>

#include <cmdsig/buffer.hpp>

#include "runtime/buffer/block.hpp"
#include "runtime/buffer/index_data.hpp"

namespace cmdsig::buffer {

/// Sets a row's flag to 1 if its gate is 1 and it meets a condition, and to 0 otherwise.
/// Returns the sum of the flags.
using Kernel =
    std::function<std::uint32_t(const Block&, const std::uint32_t* gate, std::uint32_t* flags)>;

struct Step {
  Check check;
  Severity severity;
  bool idle_too;
  Kernel faulty;
};

/// Its kernels point into it, so it stays where it is made.
struct Plan {
  Plan(const Table& checked, const Options& given);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  ~Plan() = default;

  const Table& table;
  const Options& options;
  const Resources& resources;
  AddressMap addresses;
  AddressMap::Shortcut shortcut = addresses.shortcut();
  IndexData indices;
  BlockShape shape;
  Kernel live;
  std::vector<Step> steps;  ///< In the order of the table's checks.
};

/// Fills in the plan's shape and kernels.
void add_kernels(Plan& plan);

/// The bytes that must lie in one resource behind an address field, where the record does not say.
[[nodiscard]] std::uint32_t stated_size(const Table& table, const Field& address);

}  // namespace cmdsig::buffer
