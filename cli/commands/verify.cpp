#include <map>

#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/device/device.hpp"
#include "cli/files.hpp"
#include "cli/formats/table_file.hpp"
#include "cli/inputs.hpp"
#include "cli/outputs.hpp"
#include "cli/platform/platform.hpp"
#include "cli/report/diagnostics.hpp"
#include "cli/verify/verification.hpp"
#include "compiler/emit/json_text.hpp"
#include "compiler/source.hpp"
#include "compiler/text.hpp"

namespace cmdsig::cli::commands {
namespace {

using Status = CheckResult::Status;

std::optional<compiler::File> existing_output(const Options& options, std::string_view suffix) {
  const std::string name = std::string(compiler::stem_of(options.schemas.front())).append(suffix);
  const std::filesystem::path path = platform::to_path(options.generated) / platform::to_path(name);
  std::error_code error;
  if (!std::filesystem::exists(path, error)) return std::nullopt;
  return read_file(platform::to_utf8(path), kMaxTableFileSize);
}

GeneratedFiles files_under_test(const compiler::Layout& layout, const Options& options) {
  if (options.generated.empty()) return {emit_cpp(layout), emit_glsl(layout), emit_hlsl(layout)};
  const auto text = [&](std::string_view suffix) {
    auto file = existing_output(options, suffix);
    return file ? std::optional(std::move(file->bytes)) : std::nullopt;
  };
  GeneratedFiles files{text(".hpp"), text(".glsl"), text(".hlsli")};
  if (files.cpp || files.glsl || files.hlsl) return files;
  throw Failure(Exit::kUsage,
                fmt::format("{} has no code generated from {}", display_name(options.generated),
                            display_name(options.schemas.front())),
                "name the folder that was given to `generate -o`");
}

std::string table_fault(const Table& stored, const Table& fresh) {
  const auto same = [](auto a, auto b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  };
  const auto field = std::mismatch(fresh.fields.begin(), fresh.fields.end(), stored.fields.begin(),
                                   stored.fields.end())
                         .first;
  if (field != fresh.fields.end()) {
    return fmt::format("`{}` is not as the schema has it, at byte {}", field->path, field->offset);
  }
  const auto argument = std::mismatch(fresh.arguments.begin(), fresh.arguments.end(),
                                      stored.arguments.begin(), stored.arguments.end())
                            .first;
  if (argument != fresh.arguments.end()) {
    return fmt::format("`{}` is not as the schema has it", argument->name);
  }
  if (stored.stride != fresh.stride) {
    return fmt::format("the stride is {}, not {}", stored.stride, fresh.stride);
  }
  const bool rest = same(stored.fields, fresh.fields) && same(stored.input, fresh.input) &&
                    same(stored.checks, fresh.checks) && stored.topology == fresh.topology &&
                    stored.push_size == fresh.push_size;
  return rest ? "" : "its tail, input layout or checks are not the schema's";
}

/// The other checks hold the code to the schema's table, so the user's table need only equal that.
void check_stored_tables(const compiler::File& file, std::vector<Verification>& results) {
  std::vector<OwnedTable> tables;
  std::string unreadable;
  try {
    tables = read_tables(file);
  } catch (const Rejected& rejected) {
    unreadable = fmt::format("line {}: {}", rejected.diagnostics.front().location.line,
                             rejected.diagnostics.front().message);
  }
  for (Verification& result : results) {
    const auto stored = std::find_if(tables.begin(), tables.end(), [&](const OwnedTable& table) {
      return table.name == result.table.name;
    });
    std::string fault =
        unreadable.empty() ? "the file has no table for this signature" : unreadable;
    if (stored != tables.end()) fault = table_fault(stored->view(), result.table);
    result.checks.push_back(check_result("table", std::move(fault)));
  }
}

std::string_view status_name(Status status) {
  return std::array{"pass", "fail", "skipped"}.at(static_cast<std::size_t>(status));
}

/// The one that all executed signatures used, or `mixed`.
std::string_view common_executor(std::span<const Verification> results,
                                 const vulkan::Probe& probe) {
  std::string_view name;
  for (const Verification& result : results) {
    if (result.executor != vulkan::Executor::kAuto) {
      name = name.empty() || name == name_of(result.executor) ? name_of(result.executor) : "mixed";
    }
  }
  const bool generated = probe.options().executor != vulkan::Executor::kCore &&
                         probe.device().gpu().features.generated_commands;
  return name.empty() ? name_of(generated ? vulkan::Executor::kGenerated : vulkan::Executor::kCore)
                      : name;
}

compiler::Json verification_json(const Verification& result) {
  compiler::Json json = {{"name", result.table.name},
                         {"executor", nullptr},
                         {"checks", {}},
                         {"fields", compiler::Json::array()}};
  if (result.executor != vulkan::Executor::kAuto) json["executor"] = name_of(result.executor);
  for (const CheckResult& check : result.checks) {
    json["checks"].push_back(
        {{"name", check.name}, {"status", status_name(check.status)}, {"reason", check.reason}});
  }
  for (std::size_t i = 0; i < result.readers.size(); ++i) {
    const Field& field = result.table.fields[i];
    if (field.argument != kNone) {
      json["fields"].push_back({{"path", field.path}, {"read_by", name_of(result.readers[i])}});
    }
  }
  return json;
}

/// Whole arguments where one reader took all of an argument, and fields where not.
std::string readers_text(const Verification& result) {
  std::map<vulkan::Reader, std::vector<std::string_view>> read;
  for (const Argument& argument : result.table.arguments) {
    const auto readers =
        std::span(result.readers).subspan(argument.first_field, argument.field_count);
    const bool alike =
        std::adjacent_find(readers.begin(), readers.end(), std::not_equal_to()) == readers.end();
    for (std::size_t i = 0; i < (alike ? std::min<std::size_t>(readers.size(), 1) : readers.size());
         ++i) {
      read[readers[i]].push_back(alike ? argument.name : result.table.fields_of(argument)[i].path);
    }
  }
  std::string text = fmt::format("{} executor", name_of(result.executor));
  for (const auto& [reader, names] : read) {
    text += fmt::format("; the {} read {}", name_of(reader), fmt::join(names, ", "));
  }
  return text;
}

std::string verification_text(const Verification& result) {
  std::string text = fmt::format("{}\n", result.table.name);
  for (const CheckResult& check : result.checks) {
    const bool executed = check.name == "execute" && check.status == Status::kPass;
    const std::string line = fmt::format("  {:<8} {:<8} {}", check.name, status_name(check.status),
                                         executed ? readers_text(result) : check.reason);
    (text += line.substr(0, line.find_last_not_of(' ') + 1)) += '\n';
  }
  return text;
}

Exit print_verifications(std::span<const Verification> results, const vulkan::Probe& probe,
                         const Options& options) {
  std::map<Status, std::uint64_t> counts;
  std::string text = fmt::format("device: {}\n", describe(probe.device().report()));
  compiler::Json json = {{"device", probe.device().report().name},
                         {"executor", common_executor(results, probe)},
                         {"signatures", {}}};
  for (const Verification& result : results) {
    for (const CheckResult& check : result.checks) ++counts[check.status];
    text += verification_text(result);
    json["signatures"].push_back(verification_json(result));
  }
  text += fmt::format("checks: {} pass, {} fail, {} skipped\n", counts[Status::kPass],
                      counts[Status::kFail], counts[Status::kSkipped]);
  print(options.format == Format::kJson ? compiler::json_text(json) : text);
  return verdict(counts[Status::kFail], counts[Status::kSkipped], options);
}

}  // namespace

Exit verify(const Options& options) {
  const compiler::Compilation schema = load_schema(options.schemas.front(), options);
  const Picked picked(*schema.layout, options);
  if (picked.selection().signatures.empty()) {
    throw Failure(Exit::kWrong, display_name(options.schemas.front()) + " has no signature",
                  "name the file that declares it");
  }
  const GeneratedFiles files = files_under_test(*schema.layout, options);
  // Lavapipe takes seconds to optimise shaders that run once. No other driver reads this.
  platform::set_default_environment("GALLIVM_PERF", "nopt");
  return with_probe(options, [&](vulkan::Probe& probe) {
    std::vector<Verification> results =
        verify_signatures(probe, picked.selection().signatures, files, options.device);
    if (const auto table =
            options.generated.empty() ? std::nullopt : existing_output(options, ".table.json")) {
      check_stored_tables(*table, results);
    }
    return print_verifications(results, probe, options);
  });
}

}  // namespace cmdsig::cli::commands
