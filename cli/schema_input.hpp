/// The schema that most commands start with.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "compiler/emit/emit.hpp"

namespace cmdsig::cli {

/// Compiles a schema and prints its warnings. Throws Rejected if it has errors.
[[nodiscard]] compiler::Compilation load_schema(const compiler::File& file, const Options& options);
[[nodiscard]] compiler::Compilation load_schema(const std::string& path, const Options& options);

/// The position of --signature among `names`, or of the only one.
[[nodiscard]] std::size_t find_signature(std::span<const std::string_view> names,
                                         const Options& options);

/// A layout's signatures and input layouts, cut down to what --signature names.
class Picked {
 public:
  Picked(const compiler::Layout& layout, const Options& options);

  [[nodiscard]] compiler::Selection selection() const { return {signatures_, input_layouts_}; }

 private:
  std::vector<const compiler::Signature*> signatures_;
  std::vector<const compiler::InputLayout*> input_layouts_;
};

}  // namespace cmdsig::cli
