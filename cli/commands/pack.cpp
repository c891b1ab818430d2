#include "cli/commands/commands.hpp"
#include "cli/files.hpp"
#include "cli/formats/records_file.hpp"
#include "cli/inputs.hpp"
#include "cli/outputs.hpp"

namespace cmdsig::cli::commands {

Exit pack(const Options& options) {
  const BufferInputs inputs(options);
  const Cells cells(inputs.table(), inputs.resources().resources);
  write_output(options.output, read_records(read_file(options.inputs.front(), kMaxRecordsFileSize),
                                            cells, options.numbers));
  return Exit::kFine;
}

}  // namespace cmdsig::cli::commands
