#include "compiler/emit/convert.hpp"

#include "cli/commands/commands.hpp"
#include "cli/files.hpp"
#include "cli/formats/reading.hpp"
#include "cli/outputs.hpp"
#include "cli/schema_input.hpp"
#include "compiler/limits.hpp"

namespace cmdsig::cli::commands {

Exit convert(const Options& options) {
  const compiler::File file = read_file(options.schemas.front(), compiler::kMaxSchemaSize);
  std::ignore = load_schema(file, options);
  // From the tree and not the layout, so that what was left to its default stays unsaid.
  const auto translate = [&](compiler::Source& source, compiler::Diagnostics& diagnostics) {
    compiler::ValueBudget budget;
    const compiler::ast::Schema schema = read_schema(source, diagnostics, budget);
    return options.syntax == Format::kJson ? compiler::to_json(schema) : compiler::to_dsl(schema);
  };
  write_output(options.output, read_text(file, compiler::kMaxSchemaSize, translate));
  return Exit::kFine;
}

}  // namespace cmdsig::cli::commands
