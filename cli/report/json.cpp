#include "cli/report/results.hpp"
#include "compiler/emit/json_text.hpp"

namespace cmdsig::cli {
namespace {

using compiler::Json;

Json finding_json(const compiler::Diagnostic& diagnostic) {
  const compiler::Location& place = diagnostic.location;
  Json json = {{"rule", info(diagnostic.rule).name},
               {"severity", name_of(diagnostic.severity)},
               {"message", diagnostic.message},
               {"file", place.file},
               {"line", place.line},
               {"column", place.column},
               {"fix", diagnostic.fix}};
  if (const auto& note = diagnostic.note) {
    json["note"] = {{"message", note->message},
                    {"file", note->location.file},
                    {"line", note->location.line},
                    {"column", note->location.column}};
  }
  return json;
}

Json finding_json(const buffer::Finding& finding, const std::string& file) {
  return {{"rule", info(finding.rule).name},
          {"severity", name_of(finding.severity)},
          {"message", finding.message},
          {"file", file},
          {"record", finding.record ? Json(*finding.record) : Json()},
          {"field", finding.field.empty() ? Json() : Json(finding.field)},
          {"offset", finding.offset},
          {"note", finding.note}};
}

}  // namespace

std::string results_as_json(const Results& results) {
  std::uint64_t records = 0;
  Json hints = Json::array();
  Json findings = Json::array();
  Json buffers = Json::array();
  for (const compiler::Diagnostic& diagnostic : results.diagnostics) {
    findings.push_back(finding_json(diagnostic));
  }
  for (const auto& [file, report] : results.buffers) {
    records += report.records;
    for (const buffer::Hint& hint : report.hints) {
      hints.push_back({{"kind", hint.kind},
                       {"message", hint.message},
                       {"stride", hint.stride},
                       {"file", file}});
    }
    for (const buffer::Finding& finding : report.findings) {
      findings.push_back(finding_json(finding, file));
    }
    Json counts = Json::array();
    for (const buffer::RuleCount& count : report.counts) {
      counts.push_back({{"rule", info(count.rule).name},
                        {"severity", name_of(count.severity)},
                        {"count", count.count}});
    }
    buffers.push_back({{"file", file},
                       {"records", report.records},
                       {"errors", report.errors},
                       {"warnings", report.warnings},
                       {"counts", std::move(counts)}});
  }
  return compiler::json_text({{"errors", results.errors()},
                              {"warnings", results.warnings()},
                              {"records", records},
                              {"hints", std::move(hints)},
                              {"findings", std::move(findings)},
                              {"buffers", std::move(buffers)}});
}

}  // namespace cmdsig::cli
