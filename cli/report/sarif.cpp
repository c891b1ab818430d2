// SARIF 2.1.0, which code-scanning services read.
#include <map>

#include <fmt/core.h>

#include "cli/report/results.hpp"
#include "compiler/emit/json_text.hpp"
#include "compiler/text.hpp"

namespace cmdsig::cli {
namespace {

using compiler::Json;

std::string uri_of(std::string_view path) {
  const bool has_drive = path.size() > 2 && path[1] == ':' && (path[2] == '/' || path[2] == '\\');
  std::string uri = path.starts_with('/') ? "file://" : "";
  if (has_drive) uri = fmt::format("file:///{}:", path[0]);
  for (const char c : path.substr(has_drive ? 2 : 0)) {
    if (compiler::is_word_char(c) || c == '-' || c == '.' || c == '/' || c == '\\') {
      uri += c == '\\' ? '/' : c;
    } else {
      uri += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return uri;
}

class SarifLog {
 public:
  void add(std::string_view id, std::string_view level, const std::string& message,
           const std::string& file, Json region) {
    Json place = {{"artifactLocation", {{"uri", uri_of(file)}}}};
    if (!region.is_null()) place["region"] = std::move(region);
    results_.push_back({{"ruleId", id},
                        {"level", level},
                        {"message", {{"text", message}}},
                        {"locations", Json::array({{{"physicalLocation", std::move(place)}}})}});
  }

  void add(Rule rule, Severity severity, const std::string& message, const std::string& file,
           Json region) {
    const RuleInfo& about = info(rule);
    rules_[rule] = {{"id", about.name},
                    {"shortDescription", {{"text", about.fails_when}}},
                    {"help", {{"text", about.fix}}},
                    {"defaultConfiguration", {{"level", name_of(about.severity)}}}};
    add(about.name, name_of(severity), message, file, std::move(region));
  }

  std::string text(const Results& results) {
    Json driver = {{"name", "cmdsig"}, {"version", CMDSIG_VERSION}, {"rules", Json::array()}};
    for (auto& [rule, description] : rules_) driver["rules"].push_back(std::move(description));
    Json run = {{"tool", {{"driver", std::move(driver)}}},
                {"columnKind", "unicodeCodePoints"},
                {"results", std::move(results_)},
                {"properties", {{"errors", results.errors()}, {"warnings", results.warnings()}}}};
    return compiler::json_text({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                                {"version", "2.1.0"},
                                {"runs", Json::array({std::move(run)})}});
  }

 private:
  std::map<Rule, Json> rules_;
  Json results_ = Json::array();
};

}  // namespace

std::string results_as_sarif(const Results& results) {
  SarifLog log;
  for (const compiler::Diagnostic& diagnostic : results.diagnostics) {
    const compiler::Location& place = diagnostic.location;
    log.add(
        diagnostic.rule, diagnostic.severity, diagnostic.message, place.file,
        place.line == 0 ? Json() : Json{{"startLine", place.line}, {"startColumn", place.column}});
  }
  for (const auto& [file, report] : results.buffers) {
    for (const buffer::Hint& hint : report.hints) {
      log.add(fmt::format("hint-{}", hint.kind), "note", hint.message, file, {});
    }
    for (const buffer::Finding& finding : report.findings) {
      log.add(finding.rule, finding.severity, position_of(finding) + ": " + finding.message, file,
              {{"byteOffset", finding.offset}});
    }
  }
  return log.text(results);
}

}  // namespace cmdsig::cli
