#pragma once

#include "runtime/buffer/plan.hpp"

namespace cmdsig::buffer {

/// Looks for the one mistake behind a faulty buffer. Each reading is tried on a few records, and
/// only the best few are confirmed on all of them, so the time is a small multiple of one scan.
/// `errors` is false where the buffer has only warnings.
[[nodiscard]] std::vector<Hint> find_hints(const Plan& plan, const Source& buffer, bool errors);

}  // namespace cmdsig::buffer
