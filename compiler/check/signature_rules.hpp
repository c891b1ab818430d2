/// The rules of CreateCommandSignature.
#pragma once

#include <span>

#include "compiler/check/root_signature.hpp"
#include "compiler/layout/placement.hpp"

namespace cmdsig::compiler {

/// A signature whose names are resolved and whose arguments are not yet placed.
struct SignatureDraft {
  const ast::Signature& source;
  std::vector<UnplacedArgument> arguments;  ///< One for each of the source's.
  const Struct* tail = nullptr;
  const CheckedRoot* root = nullptr;

  /// What the arguments take in the record, without the tail.
  [[nodiscard]] std::uint64_t packed_size() const;
};

void check_signature_rules(const SignatureDraft& draft, Target target, Diagnostics& diagnostics);

/// The rules that need the finished layout: what structured buffers and Vulkan can hold.
void check_portability(const ast::Signature& source, const Table& table, Target target,
                       Diagnostics& diagnostics);

}  // namespace cmdsig::compiler
