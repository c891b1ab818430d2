/// Compares schemas by all that is generated from them.
#pragma once

#include <string>

#include "tests/support/schema.hpp"

namespace cmdsig::test {

/// Every generated file, joined. Throws if the schema has an error or a warning.
[[nodiscard]] inline std::string all_outputs(const compiler::Compilation& compilation) {
  if (!compilation.diagnostics.empty()) {
    throw std::invalid_argument(compilation.diagnostics.front().message);
  }
  std::string text;
  for (const compiler::Output& output : compiler::outputs()) {
    text += output.emit(*compilation.layout);
  }
  return text;
}

[[nodiscard]] inline std::string all_outputs(const std::string& schema) {
  return all_outputs(compile(schema));
}

}  // namespace cmdsig::test
