#include "runtime/vulkan/probe/work.hpp"

#include <cstring>

#include <fmt/format.h>

#include <cmdsig/buffer/record.hpp>

namespace cmdsig::vulkan {
namespace {

[[noreturn]] void refuse_work(std::size_t record, const Field& field, std::uint64_t value,
                              std::string_view why) {
  throw Error(Error::Kind::kOverWorkBudget,
              fmt::format("record {}, whose `{}` is {}, {}", record, field.path,
                          buffer::to_text(field.type, value), why));
}

/// The vertices or groups of the draws that a live count token lists. No rule has looked at those.
double listed_work(const Workload& work, const buffer::Record& record, std::size_t index,
                   const buffer::Profile& profile) {
  const Argument& token = work.table.action();
  const ArgumentType action = listed_action(token.type);
  const std::uint64_t address = record.action(member::kAddress);
  const auto refuse = [&](std::string_view why) {
    refuse_work(index, work.table.fields_of(token).front(), address, why);
  };
  double total = 0;
  for (std::uint64_t i = 0; i < record.action(member::kListCount); ++i) {
    const std::uint64_t offset =
        address - work.memory.address() + i * record.action(member::kListStride);
    if (offset > work.memory.size() - size_of(action))
      refuse("lists draws outside the memory that was given");
    std::array<std::uint32_t, 3> counts{};
    std::memcpy(counts.data(), &work.memory.bytes()[static_cast<std::size_t>(offset)],
                sizeof(counts));
    const double product =
        static_cast<double>(counts[0]) * counts[1] * (is_draw(action) ? 1 : counts[2]);
    const bool fits = std::equal(counts.begin(), counts.end(), profile.max_mesh_groups.begin(),
                                 std::less_equal()) &&
                      product <= profile.max_mesh_groups_total;
    if (!is_draw(action) && !fits) refuse("lists a mesh dispatch that is past the device's limits");
    total += product;
  }
  return total;
}

}  // namespace

HostRecords host_records(const Workload& work) {
  HostRecords host{work.arguments.bytes().subspan(static_cast<std::size_t>(work.offset))};
  if (work.count_offset) {
    host.count = work.arguments
                     .as<std::uint32_t>()[static_cast<std::size_t>(*work.count_offset / kWordSize)];
  }
  return host;
}

std::uint64_t default_work_budget(const DeviceReport& device) {
  // An execution is one submission, and Windows resets a GPU that spends two seconds on one. Each
  // probe shader makes several atomic writes to its record's words, and those run one at a time.
  return device.kind == "CPU driver" ? 1'000'000'000 : 10'000'000;
}

WorkNeeds measure_work(const Workload& work, const DeviceReport& device, std::uint64_t budget) {
  const Table& table = work.table;
  const HostRecords host = host_records(work);
  const ArgumentType action = table.action().type;
  const Argument* set = table.find(ArgumentType::kExecutionSet);
  const std::span<const Field> counts = table.counts();
  WorkNeeds needs;
  double total = 0;  // Three factors can pass 64 bits.
  for (std::size_t index = 0; index < std::min(work.max_count, host.count.value_or(kNone));
       ++index) {
    const buffer::Record record(table, host.bytes.subspan(index * table.stride));
    if (set != nullptr) {
      const std::uint64_t pipeline = record.get(*set, 0);
      if (pipeline >= device.limits.set_pipelines)
        refuse_work(index, table.fields_of(*set).front(), pipeline,
                    "is past the largest execution set of the device");
      needs.pipelines = std::max(needs.pipelines, static_cast<std::uint32_t>(pipeline) + 1);
    }
    double product = 1;
    for (const Field& count : counts) product *= static_cast<double>(record.get(count));
    total += product;
    if (is_count_token(action) && total <= static_cast<double>(budget)) {
      needs.draws =
          std::max(needs.draws, static_cast<std::uint32_t>(record.action(member::kListCount)));
      total += listed_work(work, record, index, device.profile);
    }
    if (total <= static_cast<double>(budget)) continue;
    const Field& largest = *std::max_element(
        counts.begin(), counts.end(),
        [&](const Field& a, const Field& b) { return record.get(a) < record.get(b); });
    refuse_work(
        index, largest, record.get(largest),
        fmt::format("takes the work past the budget of {} vertices, groups or rays", budget));
  }
  return needs;
}

}  // namespace cmdsig::vulkan
