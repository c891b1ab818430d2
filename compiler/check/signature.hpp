/// Takes one signature from its declaration to its layout.
#pragma once

#include "compiler/check/names.hpp"
#include "compiler/check/root_signature.hpp"
#include "compiler/check/structs.hpp"

namespace cmdsig::compiler {

/// What all the signatures of a schema and its imports share.
struct SignatureContext {
  StructResolver& structs;
  Scope& globals;
  Target target;
  Diagnostics& diagnostics;
  std::uint64_t expansion = 0;  ///< So far; see kMaxExpansion.
};

/// Fills in `signature`, which comes with its name, namespace and input. If there is an error, it
/// is reported and the signature is left unfinished. `root` may be null.
void check_signature(const ast::Signature& source, const CheckedRoot* root, Signature& signature,
                     SignatureContext& context);

}  // namespace cmdsig::compiler
