#include "runtime/layer/checker.hpp"

#include <fmt/format.h>

#include <cmdsig/buffer/contents.hpp>

#include "runtime/layer/recording.hpp"

namespace cmdsig::layer {
namespace {

std::string label_of(const Call& call, const Batch& batch) {
  std::string label(call.function);
  const auto add = [&](std::string_view how, const std::string& name) {
    if (!name.empty()) label += fmt::format(" {} `{}`", how, name);
  };
  add("on", call.records.buffer->name);
  if (call.pipeline) add("with", call.pipeline->name);
  if (const auto regions = nested(batch.regions, call.regions)) add("in", *regions);
  return label;
}

void give_table(const Call& call, std::uint32_t stride, buffer::FrameCall& to) {
  DescribedRecord record{call.tokens ? *call.tokens : std::vector<DescribedArgument>{{call.action}},
                         stride};
  if (call.draw) {
    record.topology = call.draw->topology;
    record.input = call.draw->input;
  }
  to.owner = std::make_shared<const OwnedTable>(table_of(record));
  to.table = to.owner->view();
}

}  // namespace

void Checker::check(const Work& work) {
  keeps_ = keeper_.begin(work.frame, work.resources, work.skipped);
  next_call_ = work.first_call;
  for (const Batch& batch : work.batches) {
    Bytes bytes{batch.records, batch.indices};
    if (keeps_) bytes.records = keeper_.keep(batch.records->bytes);
    if (keeps_ && batch.indices) bytes.indices = keeper_.keep(batch.indices->bytes);
    for (const Call& call : *batch.calls) {
      const std::uint64_t end = next_call_ + call.repeats;
      try {
        check_call(work, call, label_of(call, batch), bytes);
      } catch (const std::exception& error) {
        session_.lost(end - next_call_, error.what());
      }
      next_call_ = end;
    }
    indices_.clear();
  }
  if (keeps_) keeper_.end();
}

void Checker::check_call(const Work& work, const Call& call, std::string label,
                         const Bytes& bytes) {
  buffer::FrameCall one{
      .label = std::move(label),
      .records = {part_of(bytes.records, call.records.copied_to, call.records.size),
                  call.records.offset},
      .offset = call.offset,
      .max_count = call.max_count};
  if (call.count.buffer) one.count = buffer::read_word(*bytes.records, call.count.copied_to);
  if (call.draw) one.bindings = {call.draw, &call.draw->bindings};
  if (call.indices.buffer && bytes.indices) {
    auto& shared = indices_[{call.indices.copied_to, call.indices.size}];
    if (!shared) shared = part_of(bytes.indices, call.indices.copied_to, call.indices.size);
    one.indices = {shared};
  }
  if (call.repeats > 1 && !keeps_ && is_clean_run(work, call, one)) return;

  give_table(call, call.stride, one);
  const buffer::Excerpt all = one.records;
  for (std::uint32_t i = 0; i < call.repeats; ++i, one.offset += call.step) {
    if (call.repeats > 1) {
      const VkDeviceSize start = one.offset - std::min<VkDeviceSize>(one.offset, call.stride);
      const VkDeviceSize end = std::min(one.offset + call.stride, all.start + all.bytes->size());
      one.records = {part_of(all.bytes, start - all.start, end - start), start};
    }
    check_one(work, one);
  }
}

/// Checks a run as if it were one call, which is many times faster. If that finds anything, each
/// must be checked by itself for the finding to name the right call.
bool Checker::is_clean_run(const Work& work, const Call& call, buffer::FrameCall run) {
  const Settings& settings = session_.settings();
  if (!settings.named.empty() && call.step != call.stride) return false;
  give_table(call, call.step, run);
  run.max_count = call.repeats;
  buffer::Options options = settings.validation;
  options.hints = false;
  const buffer::PreparedCall prepared(device_, *work.resources, run, options, settings.named);
  const buffer::Report report = prepared.validate();
  if (!report.counts.empty()) return false;
  std::ignore = session_.checked(run.label, report, call.repeats, prepared.is_named());
  return true;
}

void Checker::check_one(const Work& work, const buffer::FrameCall& call) {
  constexpr std::uint64_t kLeastForAHint = 8;  // Live records, where no rule is broken.
  const Settings& settings = session_.settings();
  buffer::Options options = settings.validation;
  options.hints = false;
  const buffer::PreparedCall prepared(device_, *work.resources, call, options, settings.named);
  const buffer::Report report = prepared.validate();
  if (keeps_) keeper_.add(call, report.errors != 0);

  buffer::Report news = session_.checked(call.label, report, 1, prepared.is_named());
  const std::uint64_t number = next_call_++;
  const bool is_worth_a_hint =
      !news.findings.empty() ||
      (report.records - report.idle >= kLeastForAHint && session_.is_first_sight(call.label));
  if (settings.validation.hints && is_worth_a_hint) {
    options = prepared.options();
    options.hints = true;
    news.hints = buffer::validate(prepared.table(), prepared.buffer(), options).hints;
  }
  if (!news.findings.empty() || !news.hints.empty())
    session_.tell({number, call.label, work.frame}, std::move(news));
}

}  // namespace cmdsig::layer
