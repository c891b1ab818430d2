// The function that tells a shader which rules a record breaks. runtime/buffer/rules has each
// rule's condition.
#include <fmt/ranges.h>

#include <cmdsig/buffer/shader_conditions.hpp>
#include <cmdsig/compiler/generated_names.hpp>
#include <cmdsig/text/strings.hpp>

#include "compiler/emit/shader/common.hpp"

namespace cmdsig::compiler {
namespace {

const std::string& bit_macro(const RuleInfo& rule) {
  static const auto kMacros = [] {
    std::vector<std::string> all;
    for (const RuleInfo& each : rules()) {
      all.push_back(each.shader_bit ? "CMDSIG_RULE_" + upper(identifier_from(each.name)) : "");
    }
    return all;
  }();
  return kMacros[static_cast<std::size_t>(rule.rule)];
}

void write_conditions(CodeWriter& out, const Table& table, const Dialect& dialect, RuleGroup group,
                      std::string_view statement) {
  for (const Check& check : table.checks) {
    const RuleInfo& rule = info(check.rule);
    if (rule.group != group) continue;
    const std::string condition = buffer::shader_condition(table, check, dialect);
    if (!condition.empty()) {
      out.line(fmt::runtime(statement), condition, bit_macro(rule));
    }
  }
}

/// Also closes the function.
void write_body(CodeWriter& out, const Table& table, const Dialect& dialect) {
  out.line("uint broken = 0u;");
  write_rule_tests(out, table, dialect, "if ({}) broken |= {};");
}

std::string function_name(const Call& call) {
  return identifier_from(call.name()).append(kBrokenRulesSuffix);
}

void write_call_rules(CodeWriter& out, const Call& call, const Dialect& dialect) {
  const std::string& holder = call.holder->name;
  out.open("uint {}({} {})", function_name(call), holder, call.is_over ? "value" : "record");
  if (!call.is_over) return write_body(out, call.table.view(), dialect);
  out.line("uint words[{}_words];", holder);
  out.line("{}_to_words(value, words);", holder);
  write_over_call(out, call, dialect);
  write_body(out, call.callee->table.view(), dialect);
}

}  // namespace

void write_rule_tests(CodeWriter& out, const Table& table, const Dialect& dialect,
                      std::string_view statement) {
  write_conditions(out, table, dialect, RuleGroup::kAnyRecord, statement);
  std::vector<std::string> live;
  for (const Field& count : table.counts()) live.push_back(buffer::in_record(count) + " != 0u");
  // Not an early return, about which FXC warns.
  out.open("if ({})", fmt::join(live, " && "));
  write_conditions(out, table, dialect, RuleGroup::kLiveRecord, statement);
  out.close();
  out.line("return broken;");
  out.close();
  out.blank();
}

void write_rule_bits(CodeWriter& out, std::string_view definition) {
  out.line(
      "// The bits that the *_broken_rules functions return. `cmdsig explain` describes each "
      "rule.");
  std::uint32_t errors = 0;
  for (const RuleInfo& rule : rules()) {
    if (!rule.shader_bit) continue;
    out.line(fmt::runtime(definition), bit_macro(rule), 1U << *rule.shader_bit);
    if (rule.severity == Severity::kError) errors |= 1U << *rule.shader_bit;
  }
  out.line("{}  // The others are warnings.",
           fmt::format(fmt::runtime(definition), "CMDSIG_ERROR_RULES", errors));
}

void write_broken_rules(CodeWriter& out, const Struct& record, const Dialect& dialect) {
  for (const Call* call : record.calls) write_call_rules(out, *call, dialect);
  out.line(
      "/// The CMDSIG_RULE_* bits of the rules that a record breaks, of those that need only the "
      "record.");
  out.open("uint {0}_broken_rules({0} record)", record.name);
  if (record.signature != nullptr) return write_body(out, record.signature->table.view(), dialect);
  out.line("uint broken = 0u;");
  for (const Call* call : record.calls) {
    if (!call->is_over) out.line("broken |= {}(record);", function_name(*call));
  }
  out.line("return broken;");
  out.close();
  out.blank();
}

}  // namespace cmdsig::compiler
