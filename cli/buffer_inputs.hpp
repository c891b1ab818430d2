#pragma once

#include <memory>
#include <vector>

#include <cmdsig/table/owned_table.hpp>

#include "cli/options.hpp"

namespace cmdsig::cli {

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

/// How many records to hold the text or the findings of at one time.
[[nodiscard]] std::uint64_t records_a_page(const Table& table);

}  // namespace cmdsig::cli
