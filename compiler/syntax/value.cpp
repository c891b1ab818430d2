#include "compiler/syntax/value.hpp"

#include <fmt/core.h>

#include "compiler/limits.hpp"

namespace cmdsig::compiler {

void ValueBudget::spend(Span span, Diagnostics& diagnostics) {
  if (++used_ <= kMaxValues) return;
  diagnostics.fail(Rule::kLimit, span,
                   fmt::format("the input has more than the limit of {} values", kMaxValues));
}

}  // namespace cmdsig::compiler
