#include <map>

#include <fmt/format.h>

#include <cmdsig/buffer/contents.hpp>
#include <cmdsig/buffer/record.hpp>
#include <cmdsig/vulkan/probe/replay.hpp>

namespace cmdsig::vulkan {
namespace {

constexpr std::uint64_t kAlignment = limit::kCbvAlignment;

Error over_budget(std::string_view what, std::uint64_t size, std::uint64_t budget) {
  return {Error::Kind::kOverMemoryBudget,
          fmt::format("{} take {} bytes, past the memory budget of {}", what, size, budget)};
}

/// Moves addresses into one buffer. The records go through it twice: first it learns what they
/// need, and after commit() its answers are real.
class Relocator {
 public:
  explicit Relocator(std::span<const buffer::Resource> resources)
      : known_(with_contents(resources)), map_(known_) {}

  /// The new place of `size` bytes whose contents are known.
  std::optional<vk::DeviceAddress> contents(std::uint64_t address, std::uint64_t size) {
    if (address == 0 || size == 0 || !map_.contains(address, size)) return std::nullopt;
    const buffer::Resource* resource = map_.find(address);
    return base_ + offsets_[resource] + (address - resource->address);
  }

  vk::DeviceAddress zeros(std::uint64_t size) {
    zeros_size_ = std::max(zeros_size_, size);
    return base_ + kAlignment;
  }

  /// A word of those contents, or 0 past what is known of them.
  [[nodiscard]] std::uint32_t word_at(std::uint64_t address) const {
    const buffer::Resource& resource = *map_.find(address);
    const std::uint64_t offset = address - resource.address;
    return offset + kWordSize <= resource.contents->size() ? read_word(*resource.contents, offset)
                                                           : 0;
  }

  [[nodiscard]] vk::DeviceAddress raygen_record(std::uint64_t variant) const {
    return base_ + variant * limit::kRayTableAlignment;
  }

  /// `raygen_records` are those of each variant in turn.
  Buffer commit(const Probe& probe, std::span<const std::byte> raygen_records) {
    const std::uint64_t budget =
        std::min<std::uint64_t>(probe.options().memory_budget, kNone - 2 * kAlignment);
    std::uint64_t size = kAlignment + zeros_size_;
    for (auto& [resource, offset] : offsets_) {
      if (size > budget) break;
      offset = align_up(size, kAlignment) + resource->address % kAlignment;
      size = offset + std::min(resource->size, ~offset);
    }
    if (size > budget) throw over_budget("the resources and their stand-ins", size, budget);
    Buffer memory = probe.make_memory(align_up<std::uint64_t>(size, kWordSize) + kAlignment);
    base_ = align_up(memory.address(), kAlignment);
    const std::span<std::byte> bytes =
        memory.bytes().subspan(static_cast<std::size_t>(base_ - memory.address()));
    std::copy(raygen_records.begin(), raygen_records.end(), bytes.begin());
    std::vector<std::byte> scratch;
    for (const auto& [resource, offset] : offsets_) {
      const auto contents = resource->contents->read(
          0, static_cast<std::size_t>(std::min(resource->size, resource->contents->size())),
          scratch);
      std::copy(contents.begin(), contents.end(), &bytes[static_cast<std::size_t>(offset)]);
    }
    return memory;
  }

 private:
  std::vector<buffer::Resource> known_;
  buffer::AddressMap map_;
  std::map<const buffer::Resource*, std::uint64_t> offsets_;
  std::uint64_t zeros_size_ = kWordSize;
  vk::DeviceAddress base_ = 0;
};

class Replay {
 public:
  Replay(const Table& table, const buffer::Resources& resources, bool has_byte_indices)
      : table_(table),
        bindings_(resources.bindings),
        relocator_(resources.resources),
        has_byte_indices_(has_byte_indices) {}

  Relocator& relocator() { return relocator_; }

  void relocate(std::span<const std::byte> from, std::span<std::byte> to) {
    const buffer::Record record(table_, from);
    const bool live = !record.idle();
    std::copy_n(from.begin(), table_.packed_size, to.begin());
    const Argument* set = table_.find(ArgumentType::kExecutionSet);
    if (set != nullptr && !live) buffer::encode(to, table_.fields_of(*set).front(), 0);
    if (is_count_token(table_.action().type)) {
      buffer::encode(to, table_.fields_of(table_.action()).front(),
                     live ? list_of(record) : relocator_.zeros(kWordSize));
    }
    const std::uint64_t indices = live ? indices_read(record) : 1;
    most_indices_ = std::max(most_indices_, indices);
    for (const Argument& argument : table_.arguments) {
      const std::span<const Field> fields = table_.fields_of(argument);
      if (is_input_view(argument.type)) {
        const buffer::View given = live ? record.view(argument) : buffer::View{};
        const buffer::View view = argument.type == ArgumentType::kIndexBufferView
                                      ? index_view(given, indices, argument.vulkan_index_type)
                                      : vertex_view(given);
        buffer::encode(to, fields[member::kAddress], view.address);
        buffer::encode(to, fields[member::kSize], view.size);
        buffer::encode(to, fields[member::kStride], view.stride_or_format);
      } else if (is_root_view(argument.type) && record.get(fields.front()) != 0) {
        const auto place = live ? relocator_.contents(record.get(fields.front()), 1) : std::nullopt;
        buffer::encode(to, fields.front(), place.value_or(relocator_.zeros(kWordSize)));
      } else if (argument.type == ArgumentType::kDispatchRays) {
        for (const Field& field : fields.first(member::kWidth)) buffer::encode(to, field, 0);
        buffer::encode(to, fields[member::kRaygen],
                       relocator_.raygen_record(
                           set != nullptr && live ? record.get(*set, 0) % kProbeVariants : 0));
        buffer::encode(to, fields[member::kRaygen + member::kSize], limit::kRayTableAlignment);
      }
    }
  }

  /// Call it after the records.
  buffer::Bindings inherited() {
    buffer::Bindings result;
    if (reads_indices(table_.action().type) &&
        table_.find(ArgumentType::kIndexBufferView) == nullptr) {
      result.index_buffer =
          index_view(bindings_.index_buffer.value_or(buffer::View{}), most_indices_, false);
    }
    for (const InputElement& element : table_.input) {
      const std::optional<buffer::View>& view = bindings_.vertex_buffers.at(element.slot);
      if (view && table_.vertex_view(element.slot) == nullptr) {
        result.vertex_buffers.at(element.slot) = vertex_view(*view);
      }
    }
    return result;
  }

 private:
  /// Zeros cannot stand in for a list of draws: nothing would be drawn.
  vk::DeviceAddress list_of(const buffer::Record& record) {
    const Argument& token = table_.action();
    const std::uint64_t size =
        (record.action(member::kListCount) - 1) * record.action(member::kListStride) +
        size_of(listed_action(token.type));
    if (const auto place = relocator_.contents(record.action(member::kAddress), size))
      return *place;
    throw Error(Error::Kind::kUnsupported,
                fmt::format("`{}` lists draws at {:#x}, and no resource has contents there",
                            token.name, record.action(member::kAddress)));
  }

  /// One past the last index of a live record.
  [[nodiscard]] std::uint64_t indices_read(const buffer::Record& record) const {
    const ArgumentType action = table_.action().type;
    if (action == ArgumentType::kDrawIndexed)
      return record.action(member::kFirst) + record.action(member::kCount);
    std::uint64_t end = 1;
    for (std::uint64_t i = 0; reads_indices(action) && i < record.action(member::kListCount); ++i) {
      const std::uint64_t draw =
          record.action(member::kAddress) + i * record.action(member::kListStride);
      const auto word = [&](std::uint64_t position) -> std::uint64_t {
        return relocator_.word_at(draw + position * kWordSize);
      };
      if (word(member::kCount) != 0 && word(member::kInstanceCount) != 0)
        end = std::max(end, word(member::kFirst) + word(member::kCount));
    }
    return end;
  }

  buffer::View index_view(const buffer::View& view, std::uint64_t indices, bool is_vulkan) {
    const std::uint32_t each = index_size(view.stride_or_format, is_vulkan);
    if (const auto place = relocator_.contents(view.address, view.size);
        place && view.address % each == 0 && indices * each <= view.size) {
      if (each == 1 && !has_byte_indices_)
        throw Error(Error::Kind::kUnsupported, "the device has no 8-bit indices");
      return {*place, view.size, view.stride_or_format};
    }
    const std::uint64_t size = indices * index_size(kIndexFormat16);
    return {relocator_.zeros(size), static_cast<std::uint32_t>(size),
            is_vulkan ? kVulkanIndex16 : kIndexFormat16};
  }

  /// Vulkan forbids a stride shorter than the elements, and no report shows a vertex's contents.
  buffer::View vertex_view(const buffer::View& view) {
    std::uint32_t extent = 0;
    for (const InputElement& element : table_.input) {
      extent = std::max(extent, element.offset + find_vertex_format(element.format)->size);
    }
    const auto place = view.stride_or_format >= extent
                           ? relocator_.contents(view.address, view.size)
                           : std::nullopt;
    if (place) return {*place, view.size, view.stride_or_format};
    return {relocator_.zeros(limit::kVertexStride), limit::kVertexStride, 0};
  }

  const Table& table_;
  const buffer::Bindings& bindings_;
  Relocator relocator_;
  bool has_byte_indices_;
  std::uint64_t most_indices_ = 1;
};

std::vector<std::byte> raygen_records(Probe& probe, const Table& table) {
  if (table.action().type != ArgumentType::kDispatchRays) return {};
  const std::uint32_t variants =
      table.find(ArgumentType::kExecutionSet) != nullptr ? kProbeVariants : 1;
  std::vector<std::byte> records(std::size_t{variants} * limit::kRayTableAlignment);
  for (std::uint32_t i = 0; i < variants; ++i) {
    std::copy_n(probe.shader_handles(table, i).begin(), kShaderHandleSize,
                &records[std::size_t{i} * limit::kRayTableAlignment]);
  }
  return records;
}

}  // namespace

Observations replay(Probe& probe, const Table& table, const buffer::Source& source,
                    const buffer::Call& call, const buffer::Resources& resources) {
  if (const std::string reason = probe.why_not(table); !reason.empty()) {
    throw Error(Error::Kind::kUnsupported, reason);
  }
  const std::uint64_t records = buffer::measure(table, source, call).records;
  const std::uint64_t size = records * table.stride;
  const std::uint64_t budget = std::min<std::uint64_t>(probe.options().memory_budget, kNone);
  if (size > budget) throw over_budget("the records", size, budget);
  std::vector<std::byte> scratch;
  const auto given = source.read(
      call.offset, static_cast<std::size_t>(std::min(size, source.size() - call.offset)), scratch);
  const Buffer arguments = probe.make_memory(size);

  Replay moved(table, resources,
               probe.device().capabilities().byte_indices.indexTypeUint8 != VK_FALSE);
  const auto relocate_all = [&] {
    for (std::size_t at = 0; at < size; at += table.stride) {
      moved.relocate(given.subspan(at), arguments.bytes().subspan(at));
    }
    return moved.inherited();
  };
  relocate_all();
  const Buffer memory = moved.relocator().commit(probe, raygen_records(probe, table));
  return probe.observe({.table = table,
                        .arguments = arguments,
                        .max_count = static_cast<std::uint32_t>(records),
                        .memory = memory,
                        .inherited = relocate_all()});
}

}  // namespace cmdsig::vulkan
