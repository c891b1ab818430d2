// JUnit XML: one test case for each buffer, so that a clean one shows as passed.
#include <algorithm>

#include <fmt/format.h>

#include <cmdsig/report/text.hpp>
#include <cmdsig/text/buffered_sink.hpp>
#include <cmdsig/text/strings.hpp>

namespace cmdsig::report {
namespace {

std::string junit_line(const std::string& place, Severity severity, Rule rule,
                       const std::string& message) {
  return xml_text(
             fmt::format("{}: {}: {} [{}]", place, name_of(severity), message, info(rule).name)) +
         '\n';
}

/// A text file's diagnostics, one buffer or call, or a frame as a whole.
struct TestCase {
  std::string name;
  bool failed;
  std::string summary;
  std::string escaped_lines = {};
  const BufferResult* result = nullptr;  ///< Its findings follow the lines.
};

std::string checked(const buffer::Report& report) {
  return fmt::format("checked {}: {}", plural(report.records, "record"),
                     totals_text(report.errors, report.warnings));
}

/// Its calls have their own test cases, so their findings do not fail it a second time.
TestCase test_case_for(const CallTotals& frame, bool strict) {
  TestCase test{frame.file, !frame.failure.empty() || (strict && frame.is_doubtful()),
                frame.failure.empty() ? totals_text(frame) : frame.failure};
  const std::string lines = remarks_on(frame) + totals_text(frame);
  for (const std::string_view line : split(lines, "\n"))
    test.escaped_lines += xml_text(line) + '\n';
  return test;
}

std::vector<TestCase> test_cases(const Results& results, bool strict) {
  std::vector<TestCase> cases;
  for (const Diagnostic& diagnostic : results.diagnostics) {
    const Location& place = diagnostic.location;
    if (cases.empty() || cases.back().name != place.file) {
      cases.push_back({place.file, false, diagnostic.message});
    }
    TestCase& test = cases.back();
    test.failed = test.failed || diagnostic.severity == Severity::kError ||
                  (strict && diagnostic.severity == Severity::kWarning);
    test.escaped_lines += junit_line(fmt::format("{}:{}", place.line, place.column),
                                     diagnostic.severity, diagnostic.rule, diagnostic.message);
  }
  for (const BufferResult& result : results.buffers) {
    const buffer::Report& report = result.report;
    TestCase test{
        .name = name_of(result),
        .failed = is_failure(report.errors, report.warnings + report.hints.size(), strict),
        .summary = report.hints.empty() ? checked(report) : report.hints.front().message,
        .result = &result};
    for (const buffer::Hint& hint : report.hints) {
      test.escaped_lines +=
          xml_text("hint: " + hint.message) + '\n' + xml_text("fix: " + hint.fix) + '\n';
    }
    cases.push_back(std::move(test));
  }
  for (const CallTotals& frame : results.frames) cases.push_back(test_case_for(frame, strict));
  return cases;
}

void write_test_case(const TestCase& test, const std::string& signature, BufferedSink& out) {
  out.write(fmt::format("    <testcase classname=\"cmdsig{}{}\" name=\"{}\">\n      {}{}",
                        signature.empty() ? "" : ".", xml_text(signature), xml_text(test.name),
                        test.failed
                            ? fmt::format("<failure message=\"{}\">", xml_text(test.summary))
                            : "<system-out>",
                        test.escaped_lines));
  if (test.result != nullptr) {
    test.result->for_each_finding([&](const buffer::Finding& finding) {
      out.write(junit_line(position_of(finding), finding.severity, finding.rule, finding.message));
      return out.wanted();
    });
    const buffer::Report& report = test.result->report;
    for (const std::string& note : report.notes) out.write(xml_text("note: " + note) + '\n');
    if (!report.unchecked.empty())
      out.write(xml_text(trim(unchecked_text(report.unchecked))) + '\n');
    out.write(checked(report) + '\n');
  }
  out.write(fmt::format("</{}>\n    </testcase>\n", test.failed ? "failure" : "system-out"));
}

}  // namespace

void write_junit(const Results& results, const Sink& sink, bool strict) {
  BufferedSink out(sink);
  const std::vector<TestCase> cases = test_cases(results, strict);
  out.write(fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<testsuites tests=\"{0}\" failures=\"{1}\">\n"
      "  <testsuite name=\"cmdsig validate\" tests=\"{0}\" failures=\"{1}\" errors=\"0\">\n",
      cases.size(),
      std::count_if(cases.begin(), cases.end(), [](const TestCase& test) { return test.failed; })));
  for (const TestCase& test : cases) write_test_case(test, results.signature, out);
  out.write("  </testsuite>\n</testsuites>\n");
  out.flush();
}

}  // namespace cmdsig::report
