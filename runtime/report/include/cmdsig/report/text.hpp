/// The parts of a text report, for a program that prints things of its own between them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include <cmdsig/report.hpp>

namespace cmdsig::report {

void write_diagnostics(std::span<const Diagnostic> diagnostics, const Sink& sink, TextStyle style);

/// One buffer's hints, findings and notes.
void write_findings(const BufferResult& result, const Sink& sink, TextStyle style);

/// An error with no place in a file. `fix` may be empty.
void write_error(std::string_view message, std::string_view fix, const Sink& sink, TextStyle style);

/// "2 errors, 1 warning".
[[nodiscard]] std::string totals_text(std::uint64_t errors, std::uint64_t warnings);

/// One line. There must be at least one.
[[nodiscard]] std::string unchecked_text(std::span<const buffer::Unchecked> unchecked);

/// "call 3 (its label)", after its frame if it has one.
[[nodiscard]] std::string name_of(const CallName& call);
/// Its file, and then its call if it has one.
[[nodiscard]] std::string name_of(const BufferResult& result);

/// Lines on what was skipped, and the notes.
[[nodiscard]] std::string remarks_on(const CallTotals& frame);
/// "checked 40 records in 2 calls: 0 errors, 0 warnings".
[[nodiscard]] std::string totals_text(const CallTotals& frame);

/// A line for each finding that was seen more than once, with how often.
void write_repeats(const BufferResult& result, const Sink& sink, TextStyle style);
/// The end of a text report on frames: what was not checked, and each frame's totals.
void write_call_totals(const Results& results, const Sink& findings, const Sink& totals);

/// "record 41, byte 2332", or "byte 2332" for the buffer as a whole.
[[nodiscard]] std::string position_of(const buffer::Finding& finding);

/// `doubts` are as in Results::doubts().
[[nodiscard]] constexpr bool is_failure(std::uint64_t errors, std::uint64_t doubts, bool strict) {
  return errors != 0 || (strict && doubts != 0);
}

}  // namespace cmdsig::report
