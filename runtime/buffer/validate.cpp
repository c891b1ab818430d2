#include <map>

#include <cmdsig/buffer.hpp>

#include "runtime/buffer/hints.hpp"
#include "runtime/buffer/messages.hpp"
#include "runtime/buffer/scan.hpp"

namespace cmdsig::buffer {
namespace {

const Resources& or_none(const Resources* resources) {
  static const Resources kUnknown;
  return resources != nullptr ? *resources : kUnknown;
}

}  // namespace

Plan::Plan(const Table& checked, const Options& given)
    : table(checked),
      options(given),
      resources(or_none(given.resources)),
      addresses(resources.resources),
      indices(resources.resources,
              table.topology != Topology::kUndefined && info(table.topology).is_strip()) {
  add_kernels(*this);
}

std::uint32_t stated_size(const Table& table, const Field& address) {
  return address.argument == kNone ? 1 : std::max(table.arguments[address.argument].view_size, 1U);
}

Report validate(const Table& table, const Source& buffer, const Options& options) {
  Extent extent = measure(table, buffer, options.call);
  Report report;
  report.records = extent.records;
  std::map<std::pair<Rule, Severity>, std::uint64_t> counts;
  for (Finding& finding : extent.findings) {
    if (options.allowed.contains(finding.rule)) continue;
    ++counts[{finding.rule, finding.severity}];
    report.findings.push_back(std::move(finding));
  }

  const Plan plan(table, options);
  const Tally tally = run_scan(plan, {.buffer = buffer,
                                      .offset = options.call.offset,
                                      .records = extent.records,
                                      .max_hits = options.max_findings,
                                      .show_progress = true});
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    if (tally.counts[i] != 0) {
      counts[{plan.steps[i].check.rule, plan.steps[i].severity}] += tally.counts[i];
    }
  }
  std::vector<std::byte> scratch;
  for (const Hit& hit : tally.hits) {
    report.findings.push_back(
        describe(plan, hit, read_record(table, buffer, options.call, hit.record, scratch)));
  }
  for (const auto& [kind, count] : counts) {
    report.counts.push_back({kind.first, kind.second, count});
    (kind.second == Severity::kError ? report.errors : report.warnings) += count;
  }
  const auto needs_a_cause = [&](const Hit& hit) { return spoils_a_hint(plan.steps[hit.step]); };
  if (options.hints &&
      (report.errors != 0 || std::any_of(tally.hits.begin(), tally.hits.end(), needs_a_cause))) {
    report.hints = find_hints(plan, buffer, report.errors != 0);
  }
  return report;
}

Report validate(const Table& table, std::span<const std::byte> buffer, const Options& options) {
  return validate(table, MemorySource(buffer), options);
}

}  // namespace cmdsig::buffer
