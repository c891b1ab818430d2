/// The record rules written out plainly, one record at a time and in 128-bit arithmetic. It shares
/// no code with the validator, and ignores the table's list of checks.
#pragma once

#include <string>
#include <vector>

#include <cmdsig/buffer.hpp>

namespace cmdsig::test {

/// The rules that one whole record breaks, sorted, once for each place. A warning ends in `?`.
[[nodiscard]] std::vector<std::string> broken_rules(const Table& table,
                                                    std::span<const std::byte> record,
                                                    const buffer::Options& options);

}  // namespace cmdsig::test
