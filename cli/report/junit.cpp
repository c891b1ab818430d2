// JUnit XML: one test case for each buffer, so that a clean one shows as passed.
#include <fmt/core.h>

#include "cli/report/diagnostics.hpp"
#include "cli/report/results.hpp"
#include "compiler/syntax/encoding.hpp"
#include "compiler/text.hpp"

namespace cmdsig::cli {
namespace {

std::string xml(std::string_view text) {
  std::string escaped;
  // A path need not be UTF-8, and XML has no way to hold a control character.
  for (const char c : compiler::printable(compiler::decode_text(text))) {
    switch (c) {
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '&': escaped += "&amp;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += c;
    }
  }
  // Nor can it hold U+FFFE and U+FFFF.
  for (const std::string_view banned : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (auto at = escaped.find(banned); at != std::string::npos; at = escaped.find(banned, at)) {
      escaped.replace(at, banned.size(), "?");
    }
  }
  return escaped;
}

struct TestCase {
  std::string name;
  bool failed;
  std::string summary;
  std::string escaped_lines = {};

  void add(const std::string& place, Severity severity, Rule rule, const std::string& message) {
    escaped_lines +=
        xml(fmt::format("{}: {}: {} [{}]", place, name_of(severity), message, info(rule).name)) +
        '\n';
  }
};

std::vector<TestCase> test_cases(const Results& results, bool strict) {
  std::vector<TestCase> cases;
  for (const compiler::Diagnostic& diagnostic : results.diagnostics) {
    const compiler::Location& place = diagnostic.location;
    if (cases.empty() || cases.back().name != place.file) {
      cases.push_back({place.file, false, diagnostic.message});
    }
    cases.back().failed = cases.back().failed || strict || diagnostic.severity == Severity::kError;
    cases.back().add(fmt::format("{}:{}", place.line, place.column), diagnostic.severity,
                     diagnostic.rule, diagnostic.message);
  }
  for (const auto& [file, report] : results.buffers) {
    const std::string counted =
        fmt::format("checked {}: {}", compiler::plural(report.records, "record"),
                    tally(report.errors, report.warnings));
    TestCase test{file, report.errors != 0 || (strict && report.warnings != 0),
                  report.hints.empty() ? counted : report.hints.front().message};
    for (const buffer::Hint& hint : report.hints) {
      test.escaped_lines += xml("hint: " + hint.message) + '\n';
    }
    for (const buffer::Finding& finding : report.findings) {
      test.add(position_of(finding), finding.severity, finding.rule, finding.message);
    }
    test.escaped_lines += counted + '\n';
    cases.push_back(std::move(test));
  }
  return cases;
}

}  // namespace

std::string results_as_junit(const Results& results, bool strict) {
  const std::vector<TestCase> cases = test_cases(results, strict);
  std::string body;
  std::size_t failures = 0;
  for (const TestCase& test : cases) {
    failures += test.failed ? 1 : 0;
    body +=
        fmt::format("    <testcase classname=\"cmdsig{}{}\" name=\"{}\">\n      ",
                    results.signature.empty() ? "" : ".", xml(results.signature), xml(test.name));
    body += test.failed ? fmt::format("<failure message=\"{}\">{}</failure>", xml(test.summary),
                                      test.escaped_lines)
                        : fmt::format("<system-out>{}</system-out>", test.escaped_lines);
    body += "\n    </testcase>\n";
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites tests=\"{0}\" failures=\"{1}\">\n"
      "  <testsuite name=\"cmdsig validate\" tests=\"{0}\" failures=\"{1}\" errors=\"0\">\n{2}  "
      "</testsuite>\n</testsuites>\n",
      cases.size(), failures, body);
}

}  // namespace cmdsig::cli
