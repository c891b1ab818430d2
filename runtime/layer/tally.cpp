#include "runtime/layer/tally.hpp"

#include <fmt/format.h>

#include <cmdsig/table/plural.hpp>

namespace cmdsig::layer {

buffer::Report Tally::take_new(const std::string& label, const buffer::Report& report) {
  buffer::Report fresh;
  fresh.records = report.records;
  fresh.idle = report.idle;
  std::map<Kind, std::uint64_t> repeats;
  std::map<Kind, std::uint64_t> added;
  for (const buffer::Finding& finding : report.findings) {
    const Kind kind{finding.rule, finding.severity};
    Key key{label, finding.rule, finding.record, finding.message};
    if (const auto known = positions_.find(key); known != positions_.end()) {
      ++times_[known->second];
      ++repeats[kind];
    } else if (listed_[kind] < most_) {
      positions_.emplace(std::move(key), times_.size());
      times_.push_back(1);
      ++listed_[kind];
      ++added[kind];
      fresh.findings.push_back(finding);
    }
  }
  for (const auto& [rule, severity, count] : report.counts) {
    const Kind kind{rule, severity};
    const std::uint64_t others = count - repeats[kind];
    if (added[kind] != 0) {
      fresh.counts.push_back({rule, severity, others});
      (severity == Severity::kError ? fresh.errors : fresh.warnings) += others;
    } else if (others != 0) {
      unlisted_[rule] += others;
    }
  }
  return fresh;
}

std::vector<std::string> Tally::notes() const {
  std::vector<std::string> notes;
  notes.reserve(unlisted_.size());
  for (const auto& [rule, count] : unlisted_) {
    notes.push_back(fmt::format("later calls broke [{}] {}, past the limit of {} listed",
                                info(rule).name, plural(count, "more time"), most_));
  }
  return notes;
}

}  // namespace cmdsig::layer
