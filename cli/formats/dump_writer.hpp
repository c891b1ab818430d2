#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/formats/cells.hpp"
#include "cli/options.hpp"

namespace cmdsig::cli {

struct DumpedRecord {
  std::uint64_t index;
  std::vector<std::string> values;  ///< One for each field.
  std::string padding;
  std::span<const buffer::Finding> findings;
};

/// Turns a page of records at a time into a table, JSON or CSV, so that any number can be dumped.
class DumpWriter {
 public:
  DumpWriter(const Cells& cells, Format format)
      : cells_(cells), fields_(cells.table().fields), format_(format) {}

  [[nodiscard]] std::string head() const;
  [[nodiscard]] std::string page(std::span<const DumpedRecord> records);
  [[nodiscard]] std::string foot() const;

 private:
  [[nodiscard]] std::vector<std::string> header() const;
  [[nodiscard]] std::vector<std::string> row(const DumpedRecord& record) const;
  [[nodiscard]] std::string table(std::span<const DumpedRecord> records) const;
  [[nodiscard]] std::string csv(const DumpedRecord& record) const;
  [[nodiscard]] std::string json(const DumpedRecord& record) const;

  const Cells& cells_;
  std::span<const Field> fields_;
  Format format_;
  bool started_ = false;
};

}  // namespace cmdsig::cli
