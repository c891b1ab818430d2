#pragma once

#include "runtime/buffer/scan.hpp"

namespace cmdsig::buffer {

/// Puts a hit into words. `record` is its bytes.
[[nodiscard]] Finding describe(const Plan& plan, const Hit& hit, std::span<const std::byte> record);

}  // namespace cmdsig::buffer
