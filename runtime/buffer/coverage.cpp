#include "runtime/buffer/coverage.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <cmdsig/buffer/record.hpp>

#include "runtime/buffer/rules/lookalikes.hpp"

namespace cmdsig::buffer {
namespace {

class UncheckedList {
 public:
  UncheckedList(const Plan& plan, std::vector<Unchecked>& list)
      : plan_(plan), table_(plan.table), list_(list) {}

  void build() {
    if (plan_.scope != Plan::Scope::kOtherFields) add_arguments();
    if (listed(Rule::kAddressRange) != 0 && plan_.resources.resources.empty())
      add(Rule::kAddressRange, "--resources");
  }

 private:
  static constexpr std::string_view kInput = "an `input` in the schema";

  void add_arguments() {
    const ArgumentType action = table_.action().type;
    if (is_draw(action)) add_draw(action == ArgumentType::kDrawIndexed);
    if (is_count_token(action))
      add(Rule::kAbsurdCount, "the listed draws, validated as a buffer of their own");
    if (table_.input.empty() && table_.find(ArgumentType::kVertexBufferView) != nullptr) {
      add(Rule::kVertexAlignment, kInput);
      add(Rule::kVertexStrideShort, kInput);
    }
  }

  [[nodiscard]] std::ptrdiff_t listed(Rule rule) const {
    return std::count_if(plan_.checks.begin(), plan_.checks.end(),
                         [&](const Check& check) { return check.rule == rule; });
  }
  [[nodiscard]] std::ptrdiff_t applied(Rule rule) const {
    return std::count_if(plan_.steps.begin(), plan_.steps.end(),
                         [&](const Step& step) { return step.check.rule == rule; });
  }
  /// For a rule that has one step for each view.
  [[nodiscard]] bool has_every_view(Rule rule) const {
    return applied(rule) != 0 && applied(rule) == listed(rule);
  }

  void add(Rule rule, std::string_view needs) {
    const auto same = [&](const Unchecked& each) { return each.rule == rule; };
    if (!plan_.options.allowed.contains(rule) && std::none_of(list_.begin(), list_.end(), same))
      list_.push_back({rule, needs});
  }

  void add_draw(bool indexed) {
    const BoundCounts& bound = plan_.options.bound;
    if (indexed && applied(Rule::kIndexRange) == 0) add(Rule::kIndexRange, "--indices");
    if (!bound.vertices && !has_every_view(Rule::kVertexRange))
      add(Rule::kVertexRange, "--vertices");
    if (!bound.instances && !has_every_view(Rule::kInstanceRange))
      add(Rule::kInstanceRange, "--instances");
    if (indexed && !has_every_view(Rule::kIndexValue)) {
      add(Rule::kIndexValue, table_.input.empty() ? "an `input`, and index data in --resources"
                                                  : "index data and views in --resources");
    }
    if (table_.topology == Topology::kUndefined)
      add(Rule::kPartialPrimitive, "a `topology` in the schema");
  }

  const Plan& plan_;
  const Table& table_;
  std::vector<Unchecked>& list_;
};

/// Memory that nothing wrote is no record.
bool is_live(const Table& call, std::span<const std::byte> bytes) {
  const Record record(call, bytes);
  const auto first = static_cast<Word>(record.get(call.counts().front()));
  return !record.idle() && !is_known_fill(first) && first != ~Word{0};
}

}  // namespace

void add_unchecked(const Plan& plan, std::vector<Unchecked>& unchecked) {
  UncheckedList(plan, unchecked).build();
}

std::string idle_note(std::span<const Table> calls, const ScanResult& scanned) {
  std::string always_zero;
  const std::span<const Field> counts = calls.front().counts();
  for (std::size_t i = 0; i < counts.size() && calls.size() == 1; ++i) {
    if (scanned.idle_count_bits.at(i) == 0)
      always_zero += fmt::format("{}`{}`", always_zero.empty() ? "" : " and ", counts[i].path);
  }
  return "every record is idle, so nothing is drawn or dispatched: each has 0 in " +
         (always_zero.empty() ? "a count" : always_zero);
}

void look_past_the_count(std::span<const Table> calls, const Source& buffer, const Call& call,
                         const Extent& extent, Report& report) {
  // Enough to tell, and little beside the time to read even a small file.
  constexpr std::uint64_t kMostBytes = 65536;
  const std::uint64_t stride = calls.front().stride;
  const std::uint64_t start = call.offset + extent.records * stride;
  std::uint64_t end = buffer.size();
  if (call.count_offset && call.count_buffer == nullptr && *call.count_offset >= start)
    end = std::min(end, *call.count_offset);
  const bool is_counted =
      extent.stored_count || (call.max_count && extent.records == *call.max_count);
  if (!is_counted || call.offset >= end || start >= end) return;

  const std::uint64_t following = (end - start) / stride;
  const std::uint64_t read = std::min(following, kMostBytes / stride);
  std::vector<std::byte> scratch;
  const auto bytes = buffer.read(start, static_cast<std::size_t>(read * stride), scratch);
  for (std::size_t at = 0; at < bytes.size(); at += stride) {
    const auto live = [&](const Table& each) { return is_live(each, bytes.subspan(at)); };
    report.live_past_count += std::any_of(calls.begin(), calls.end(), live) ? 1U : 0U;
  }
  if (report.live_past_count == 0) return;
  report.notes.push_back(
      fmt::format("{}{} live {} past the count of {}, and neither executed nor checked; an earlier "
                  "frame may have left {}",
                  read < following ? "at least " : "", report.live_past_count,
                  report.live_past_count == 1 ? "record is" : "records are", extent.records,
                  report.live_past_count == 1 ? "it" : "them"));
}

}  // namespace cmdsig::buffer
