#include "compiler/compare/diff.hpp"

#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/outputs.hpp"
#include "cli/schema_input.hpp"
#include "compiler/emit/json_text.hpp"
#include "compiler/text.hpp"

namespace cmdsig::cli::commands {
namespace {

std::string_view what_breaks(bool buffers, bool code) {
  if (buffers) return code ? "breaks old buffers and old code" : "breaks old buffers";
  return code ? "breaks old code" : "compatible";
}

}  // namespace

Exit diff(const Options& options) {
  const compiler::Compilation before = load_schema(options.schemas.front(), options);
  const compiler::Compilation after = load_schema(options.schemas.back(), options);
  const std::vector<compiler::Change> changes = compiler::diff(*before.layout, *after.layout);

  bool buffers = false;
  bool code = false;
  std::string text;
  compiler::Json list = compiler::Json::array();
  for (const compiler::Change& change : changes) {
    buffers = buffers || change.breaks_buffers;
    code = code || change.breaks_code;
    text += fmt::format("{}: {} ({})\n", change.subject, change.message,
                        what_breaks(change.breaks_buffers, change.breaks_code));
    list.push_back({{"subject", change.subject},
                    {"message", change.message},
                    {"breaks_buffers", change.breaks_buffers},
                    {"breaks_code", change.breaks_code}});
  }
  if (options.format == Format::kJson) {
    print(compiler::json_text(
        {{"breaks_buffers", buffers}, {"breaks_code", code}, {"changes", std::move(list)}}));
  } else {
    print(fmt::format("{}{}: {}\n", text, compiler::plural(changes.size(), "change"),
                      what_breaks(buffers, code)));
  }
  return buffers || code ? Exit::kWrong : Exit::kFine;
}

}  // namespace cmdsig::cli::commands
