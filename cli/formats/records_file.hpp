/// Reads the records that `pack` turns into bytes.
#pragma once

#include <string>

#include "cli/formats/cells.hpp"
#include "cli/options.hpp"
#include "compiler/limits.hpp"

namespace cmdsig::cli {

inline constexpr std::size_t kMaxRecordsFileSize = 1024 * compiler::kMebibyte;

struct PackedRecords {
  std::string bytes;
  std::vector<compiler::Diagnostic> warnings = {};
};

/// JSON or CSV, whichever the text is. `numbers` settles CSV columns that could be hex or decimal.
[[nodiscard]] PackedRecords read_records(const compiler::File& file, const Cells& cells,
                                         Radix numbers);

[[nodiscard]] std::string read_csv_records(compiler::Source& source, const Cells& cells,
                                           Radix numbers, compiler::Diagnostics& diagnostics);

}  // namespace cmdsig::cli
