#include "cli/commands/commands.hpp"
#include "cli/outputs.hpp"
#include "cli/schema_input.hpp"

namespace cmdsig::cli::commands {

Exit layout(const Options& options) {
  const compiler::Compilation schema = load_schema(options.schemas.front(), options);
  auto* describe = compiler::describe_as_text;
  if (options.format == Format::kJson) describe = compiler::describe_as_json;
  if (options.format == Format::kMarkdown) describe = compiler::describe_as_markdown;
  if (options.format == Format::kSvg) describe = compiler::describe_as_svg;
  write_output(options.output, describe(Picked(*schema.layout, options).selection()));
  return Exit::kFine;
}

}  // namespace cmdsig::cli::commands
