/// What the readers of all file formats share.
#pragma once

#include "cli/failure.hpp"
#include "compiler/syntax/encoding.hpp"
#include "compiler/syntax/object_reader.hpp"

namespace cmdsig::cli {

/// Decodes a file and returns `read(source, diagnostics)`. Throws Rejected if it has errors.
template <typename Read>
auto read_text(const compiler::File& file, std::size_t max_size, const Read& read) {
  compiler::Diagnostics diagnostics;
  try {
    const std::unique_ptr<compiler::Source> source =
        compiler::open_source(file, max_size, diagnostics);
    auto result = read(*source, diagnostics);
    if (diagnostics.errors() == 0) return result;
  } catch (const compiler::GiveUp&) {
    // The reason is among the diagnostics.
  }
  throw Rejected(diagnostics.take());
}

[[nodiscard]] inline compiler::Value parse_whole(compiler::Source& source,
                                                 compiler::Diagnostics& diagnostics,
                                                 const compiler::ItemSink& sink = {}) {
  compiler::ValueBudget budget;
  return compiler::parse_json(source, diagnostics, budget, sink);
}

/// The document without the items of its long list, so that its version can be checked before them.
[[nodiscard]] inline compiler::Value parse_outline(compiler::Source& source,
                                                   compiler::Diagnostics& diagnostics,
                                                   std::string_view list_key) {
  return parse_whole(source, diagnostics, {list_key, [](const compiler::Value&) {}});
}

/// The value that was read, or `fallback` if there was none.
template <typename T>
[[nodiscard]] T or_else(const std::optional<compiler::Located<T>>& read,
                        std::type_identity_t<T> fallback = {}) {
  return read ? read->value : fallback;
}

}  // namespace cmdsig::cli
