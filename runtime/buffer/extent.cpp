#include "runtime/buffer/extent.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include <cmdsig/buffer/contents.hpp>
#include <cmdsig/table/plural.hpp>
#include <cmdsig/table/validity.hpp>

namespace cmdsig::buffer {
namespace {

class ExtentChecker {
 public:
  ExtentChecker(RecordSize record, const Source& buffer, const Call& call)
      : record_(record), buffer_(buffer), call_(call) {}

  Extent measure() && {
    const bool placed =
        check_offset("argument", call_.offset, buffer_, record_.stride) && check_start();
    const bool counted = !call_.count_offset || read_count(*call_.count_offset);
    // Records read from a wrong place, or past an unknown count, would only bury the cause.
    if (!placed || !counted) return std::move(extent_);

    std::uint64_t available = buffer_.size() - call_.offset;
    const std::uint64_t left_over = available % record_.stride;
    const bool is_spare = left_over == record_.needed_after || left_over == record_.allowed_after;
    if (!call_.max_count && (is_spare || ends_with_zeros(left_over))) available -= left_over;
    const std::uint64_t fitting = available < record_.packed_size
                                      ? 0
                                      : (available - record_.packed_size) / record_.stride + 1;
    extent_.max_count = call_.max_count ? *call_.max_count : fitting;
    extent_.records = std::min(extent_.max_count, fitting);
    if (extent_.stored_count) clamp(*extent_.stored_count);
    check_end(available, fitting);
    return std::move(extent_);
  }

 private:
  void add(Rule rule, std::uint64_t offset, std::string message, std::string note = {}) {
    extent_.findings.push_back(
        {.rule = rule,
         .severity = info(rule).severity,
         .offset = offset,
         .message = std::move(message),
         .note = note.empty() ? std::string(info(rule).fix) : std::move(note)});
  }

  /// As where an allocation was rounded up.
  [[nodiscard]] bool ends_with_zeros(std::uint64_t size) const {
    std::vector<std::byte> scratch;
    const auto bytes = buffer_.read(buffer_.size() - size, static_cast<std::size_t>(size), scratch);
    return std::all_of(bytes.begin(), bytes.end(),
                       [](std::byte each) { return each == std::byte{}; });
  }

  /// `stride` is 0 for an offset that cannot have been meant to count records.
  bool check_offset(std::string_view which, std::uint64_t offset, const Source& within,
                    std::uint64_t stride) {
    if (offset % kWordSize == 0) return true;
    std::string note(info(Rule::kBufferOffset).fix);
    for (const auto& [unit, size] :
         {std::pair("words", std::uint64_t{kWordSize}), {"records", stride}}) {
      if (size != 0 && offset < within.size() / size)
        note += fmt::format(" If {} counts {}, that is {}.", offset, unit, offset * size);
    }
    add(Rule::kBufferOffset, offset,
        fmt::format("the {} offset {} is not a multiple of 4", which, offset), std::move(note));
    return false;
  }

  bool check_start() {
    if (call_.offset <= buffer_.size()) return true;
    add(Rule::kBufferSize, call_.offset,
        fmt::format("the argument offset {} is past the buffer's {}", call_.offset,
                    plural(buffer_.size(), "byte")));
    return false;
  }

  bool read_count(std::uint64_t offset) {
    const Source& source = call_.count_buffer != nullptr ? *call_.count_buffer : buffer_;
    if (call_.uav_counter && offset % limit::kCounterAlignment != 0) {
      add(Rule::kCounterAlignment, offset,
          fmt::format("an append counter at offset {} is not at a multiple of {}", offset,
                      limit::kCounterAlignment),
          fmt::format("The next legal offset is {}. {}",
                      align_up<std::uint64_t>(offset, limit::kCounterAlignment),
                      info(Rule::kCounterAlignment).fix));
    }
    if (!check_offset("count", offset, source, 0)) return false;
    if (offset > source.size() || source.size() - offset < kWordSize) {
      add(Rule::kBufferSize, offset,
          fmt::format("the count at offset {} does not fit its buffer's {}", offset,
                      plural(source.size(), "byte")),
          "Leave 4 bytes for the count.");
      return false;
    }
    extent_.stored_count = read_word(source, offset);
    return true;
  }

  void clamp(std::uint32_t stored) {
    extent_.records = std::min<std::uint64_t>(extent_.records, stored);
    if (stored <= extent_.max_count) return;
    add(Rule::kCountClamped, call_.count_offset.value_or(0),
        fmt::format("the stored count is {}, above the maximum of {}, so {} would be dropped",
                    stored, extent_.max_count, stored - extent_.max_count));
  }

  void check_end(std::uint64_t available, std::uint64_t fitting) {
    const std::uint64_t whole = available / record_.stride;
    const std::uint64_t left_over = available % record_.stride;
    const std::uint64_t end = buffer_.size() - left_over;
    // An unstated maximum is our guess, so it answers only for the records that execute.
    const std::uint64_t reached = call_.max_count ? *call_.max_count : extent_.records;
    if (reached > fitting) {
      add(Rule::kBufferSize, end,
          fmt::format("{} of stride {} need{} {} bytes, but there {} {}, which hold{} {}",
                      plural(reached, "record"), record_.stride, reached == 1 ? "s" : "",
                      reached * record_.stride, available == 1 ? "is" : "are", available,
                      available == 1 ? "s" : "", fitting));
    } else if (reached > whole) {
      add(Rule::kBufferTail, end,
          fmt::format("the last record has {} of its {} bytes", left_over, record_.stride));
    } else if (call_.max_count && reached != 0 &&
               available - reached * record_.stride < record_.needed_after) {
      add(Rule::kBufferTail, end,
          fmt::format("for the call at offset {} D3D12 wants {} bytes, but there are {}",
                      record_.needed_after, reached * record_.stride + record_.needed_after,
                      available),
          "Size the buffer with cmdsig::buffer_size. For Vulkan alone, state `target vulkan;`.");
    } else if (left_over != 0 && !call_.max_count && !call_.count_offset) {
      add(Rule::kBufferSize, end,
          fmt::format("{} {} left over after {} of stride {}", plural(left_over, "byte"),
                      left_over == 1 ? "is" : "are", plural(whole, "whole record"), record_.stride),
          "Check the stride. If the rest is not records, give --max-count or --count-offset.");
    }
  }

  RecordSize record_;
  const Source& buffer_;
  const Call& call_;
  Extent extent_;
};

}  // namespace

Extent measure(RecordSize record, const Source& buffer, const Call& call) {
  return ExtentChecker(record, buffer, call).measure();
}

RecordSize record_size(std::span<const Table> calls) {
  if (calls.empty()) throw std::invalid_argument("there is no table");
  RecordSize size{calls.front().stride, 0};
  for (const Table& table : calls) {
    require_valid(table);
    if (table.stride != size.stride)
      throw std::invalid_argument("calls of one struct must have one stride");
    size.packed_size = std::max(size.packed_size, table.packed_size);
    size.allowed_after = std::max(size.allowed_after, table.last_call_offset);
    if (includes_d3d12(table.target))
      size.needed_after = std::max(size.needed_after, table.call_offset);
  }
  return size;
}

Extent measure(std::span<const Table> calls, const Source& buffer, const Call& call) {
  return measure(record_size(calls), buffer, call);
}

Extent measure(const Table& table, const Source& buffer, const Call& call) {
  return measure(std::span(&table, 1), buffer, call);
}

std::span<const std::byte> read_record(const Table& table, const Source& buffer, const Call& call,
                                       std::uint64_t record, std::vector<std::byte>& scratch) {
  const std::uint64_t offset = call.offset + record * table.stride;
  const std::uint64_t size = std::min<std::uint64_t>(table.stride, buffer.size() - offset);
  return buffer.read(offset, static_cast<std::size_t>(size), scratch);
}

}  // namespace cmdsig::buffer
