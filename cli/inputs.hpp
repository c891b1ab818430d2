/// The steps that most commands start with.
#pragma once

#include <memory>
#include <vector>

#include <cmdsig/table/owned_table.hpp>

#include "cli/options.hpp"
#include "compiler/emit/emit.hpp"

namespace cmdsig::cli {

/// Compiles a schema and prints its warnings. Throws Rejected if it has errors.
[[nodiscard]] compiler::Compilation load_schema(const compiler::File& file, const Options& options);
[[nodiscard]] compiler::Compilation load_schema(const std::string& path, const Options& options);

/// A layout's signatures and input layouts, cut down to what --signature names.
class Picked {
 public:
  Picked(const compiler::Layout& layout, const Options& options);

  [[nodiscard]] compiler::Selection selection() const { return {signatures_, input_layouts_}; }

 private:
  std::vector<const compiler::Signature*> signatures_;
  std::vector<const compiler::InputLayout*> input_layouts_;
};

/// The one table that a buffer command works with, from a schema or from a table file, and what the
/// buffer options name.
class BufferInputs {
 public:
  explicit BufferInputs(const Options& options);
  BufferInputs(const BufferInputs&) = delete;
  BufferInputs& operator=(const BufferInputs&) = delete;
  ~BufferInputs() = default;

  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] const buffer::Resources& resources() const { return resources_; }
  /// Points into this object.
  [[nodiscard]] const buffer::Options& validation() const { return validation_; }

  /// Opens an argument buffer. Refuses text, which would read as nonsense that may even pass.
  [[nodiscard]] std::unique_ptr<buffer::Source> open(const std::string& path) const;

 private:
  void load_table();

  const Options& options_;
  std::shared_ptr<const compiler::Layout> layout_;
  std::vector<OwnedTable> stored_tables_;
  Table table_;
  buffer::Resources resources_;
  std::unique_ptr<buffer::Source> count_buffer_;
  buffer::Options validation_;
};

}  // namespace cmdsig::cli
