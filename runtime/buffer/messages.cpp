#include "runtime/buffer/messages.hpp"

#include <fmt/format.h>

#include <cmdsig/buffer/record.hpp>

namespace cmdsig::buffer {
namespace {

struct Wording {
  std::string message;
  std::string note = {};         ///< Empty for the rule's own fix.
  const Field* field = nullptr;  ///< If not the check's own.
};

class Describer {
 public:
  Describer(const Plan& plan, const Check& check, std::span<const std::byte> bytes)
      : plan_(plan),
        table_(plan.table),
        check_(check),
        field_(plan.table.fields[check.field]),
        record_(plan.table, bytes),
        value_(record_.get(field_)) {}

  [[nodiscard]] Wording wording() const {
    const SlotUse use = slot_use(table_.input, check_.slot);
    switch (check_.rule) {
      case Rule::kCbvAlignment: return not_a_multiple(limit::kCbvAlignment);
      case Rule::kViewAlignment: return not_a_multiple(kWordSize);
      case Rule::kStructuredAlignment:
        return not_a_multiple(owner().element_stride, ", its element stride");
      case Rule::kNullAddress:
        return {
            fmt::format("`{}` has address 0 and a size of {}", owner().name, own(member::kSize))};
      case Rule::kUnboundView: return {is(", so nothing is bound for a record that executes")};
      case Rule::kIndexFormat: return index_format();
      case Rule::kIndexAlignment:
        return not_a_multiple(index_size(own(member::kFormat)), ", the index size");
      case Rule::kVertexStride:
        return {
            is(fmt::format(", above the limit of {}", plan_.options.profile.max_vertex_stride))};
      case Rule::kVertexAlignment:
        return not_a_multiple(use.alignment, ", which the slot's elements need");
      case Rule::kVertexStrideShort:
        return {is(fmt::format(", but the slot's elements take {} bytes", use.extent))};
      case Rule::kRangeOverflow: return range_overflow();
      case Rule::kIndexRange: return index_range();
      case Rule::kVertexRange:
      case Rule::kInstanceRange: return fetch_range(use);
      case Rule::kIndexValue: return index_value(use);
      case Rule::kPartialPrimitive: return partial_primitive();
      case Rule::kDispatchLimit:
      case Rule::kMeshLimit: return group_limit();
      case Rule::kRayAlignment:
        return not_a_multiple(field_.type == FieldType::kAddress ? limit::kRayTableAlignment
                                                                 : limit::kRayStrideAlignment);
      case Rule::kRayLimit: return ray_limit();
      case Rule::kAddressRange: return address_range();
      case Rule::kValueRange: return value_range();
      default:
        return {
            is(", which on Vulkan needs drawIndirectFirstInstance and shifts the instance index")};
    }
  }

 private:
  [[nodiscard]] const Argument& owner() const { return table_.arguments[field_.argument]; }
  [[nodiscard]] std::uint32_t own(std::uint32_t position) const {
    return static_cast<std::uint32_t>(record_.get(owner(), position));
  }
  [[nodiscard]] const Bindings& inherited() const { return plan_.resources.bindings; }

  [[nodiscard]] std::string is(std::string_view rest) const {
    return fmt::format("`{}` is {}{}", field_.path, to_text(field_.type, value_), rest);
  }

  [[nodiscard]] Wording not_a_multiple(std::uint32_t alignment, std::string_view why = {}) const {
    return {is(fmt::format(", not a multiple of {}{}", alignment, why))};
  }

  [[nodiscard]] static std::string name_of_view(const Argument* own_view,
                                                std::string inherited_name) {
    return own_view != nullptr ? fmt::format("`{}`", own_view->name) : std::move(inherited_name);
  }

  /// "`vertices` holds 12", and a note that says how that was counted.
  [[nodiscard]] Wording holds(const std::string& what_is_read, const SlotUse& use) const {
    const View view = record_.vertex_view(check_.slot, inherited()).value_or(View{});
    const std::uint32_t held =
        view.size < use.extent ? 0
                               : (view.size - use.extent) / std::max(view.stride_or_format, 1U) + 1;
    return {fmt::format("{} {} but {} holds {}", owner().name, what_is_read,
                        name_of_view(table_.vertex_view(check_.slot),
                                     fmt::format("the buffer inherited in slot {}", check_.slot)),
                        held),
            fmt::format("{} bytes at stride {}, and the elements take {}. {}", view.size,
                        view.stride_or_format, use.extent, info(check_.rule).fix)};
  }

  [[nodiscard]] Wording index_format() const {
    Wording wording{is(", neither 42 (R32_UINT) nor 57 (R16_UINT)")};
    if (value_ <= 1) {
      wording.note = "That looks like a VkIndexType. A record holds the DXGI_FORMAT.";
    }
    return wording;
  }

  [[nodiscard]] Wording range_overflow() const {
    const bool vertices = check_.field == owner().first_field + member::kFirst;
    return {is(fmt::format(", and with a count of {} it passes 2^32",
                           own(vertices ? member::kCount : member::kInstanceCount)))};
  }

  [[nodiscard]] Wording index_range() const {
    const View view = record_.index_view(inherited()).value_or(View{});
    const std::uint32_t size = std::max(index_size(view.stride_or_format), 1U);
    const std::uint64_t end = own(member::kFirst) + value_;
    return {
        fmt::format(
            "{} reads indices {}..{} but {} holds {}", owner().name, own(member::kFirst), end - 1,
            name_of_view(table_.find(ArgumentType::kIndexBufferView), "the inherited index buffer"),
            view.size / size),
        fmt::format("{} bytes of {}{}", view.size, size == 2 ? "R16_UINT" : "R32_UINT",
                    end <= view.size ? "; was the size given in indices rather than bytes?" : "")};
  }

  [[nodiscard]] Wording fetch_range(const SlotUse& use) const {
    if (use.per_instance) {
      const std::uint64_t first = own(member::first_instance(owner().type));
      const std::uint64_t more = use.instance_step == 0 ? 0 : (value_ - 1) / use.instance_step;
      return holds(fmt::format("reads per-instance elements {}..{}", first, first + more), use);
    }
    if (owner().type == ArgumentType::kDrawIndexed) return holds("reads vertices", use);
    return holds(
        fmt::format("reads vertices {}..{}", own(member::kFirst), own(member::kFirst) + value_ - 1),
        use);
  }

  [[nodiscard]] Wording index_value(const SlotUse& use) const {
    const IndexBounds bounds = plan_.indices.bounds(
        record_.index_view(inherited()).value_or(View{}), own(member::kFirst), own(member::kCount));
    const std::int64_t base = static_cast<std::int32_t>(own(member::kBaseVertex));
    const std::uint32_t index = bounds.least + base < 0 ? bounds.least : bounds.greatest;
    return holds(
        fmt::format("reads vertex {} (index {} plus base vertex {})", index + base, index, base),
        use);
  }

  [[nodiscard]] Wording partial_primitive() const {
    const TopologyInfo& topology = info(table_.topology);
    if (value_ < topology.first_vertices) {
      return {is(fmt::format(", and one primitive of a {} takes {}", topology.name,
                             topology.first_vertices))};
    }
    return {is(fmt::format(", which leaves {} over in a {}", value_ % topology.next_vertices,
                           topology.name))};
  }

  [[nodiscard]] std::string grid() const {
    const std::uint32_t first = member::first_count(owner().type);
    return fmt::format("`{}` is {} x {} x {}", owner().name, own(first), own(first + 1),
                       own(first + 2));
  }

  [[nodiscard]] Wording group_limit() const {
    const Profile& profile = plan_.options.profile;
    const bool mesh = check_.rule == Rule::kMeshLimit;
    std::array<std::uint32_t, 3> most = mesh ? profile.max_mesh_groups : profile.max_groups;
    if (own(1) == 1 && own(2) == 1) {
      most[0] = std::max(most[0], mesh ? profile.max_mesh_groups_1d : profile.max_groups_1d);
    }
    for (std::uint32_t axis = 0; axis < 3; ++axis) {
      const Field& field = table_.fields_of(owner())[axis];
      if (own(axis) <= most.at(axis)) continue;
      return {
          fmt::format("`{}` is {}, above the limit of {}", field.path, own(axis), most.at(axis)),
          {},
          &field};
    }
    return {fmt::format("{}, above the limit of {} groups in all", grid(),
                        profile.max_mesh_groups_total)};
  }

  [[nodiscard]] Wording ray_limit() const {
    const Profile& profile = plan_.options.profile;
    if (field_.type == FieldType::kU64) {
      return {is(fmt::format(", above the limit of {}", profile.max_ray_stride))};
    }
    return {fmt::format("{}, above the limit of {} rays", grid(), profile.max_rays)};
  }

  [[nodiscard]] Wording address_range() const {
    const Resource* resource = plan_.addresses.find(value_);
    if (resource == nullptr) return {is(", which is in no resource")};
    const bool sized = field_.argument != kNone && !is_root(owner().type);
    const std::uint64_t size = sized ? record_.get(table_.fields[check_.field + member::kSize])
                                     : stated_size(table_, field_);
    return {fmt::format("`{}` covers {} bytes from `{}+{}`, but that resource has {}", field_.path,
                        size, resource->name, value_ - resource->address, resource->size),
            "Check the size and the offset."};
  }

  [[nodiscard]] Wording value_range() const {
    const auto word = static_cast<std::uint32_t>(value_);
    const auto bound = [&](double limit) {
      return field_.type == FieldType::kF32 ? fmt::to_string(static_cast<float>(limit))
                                            : fmt::to_string(static_cast<std::int64_t>(limit));
    };
    double number = word;
    if (field_.type == FieldType::kI32) number = static_cast<std::int32_t>(word);
    if (field_.type == FieldType::kF32) number = std::bit_cast<float>(word);
    if (number < field_.min) return {is(", below its `min` of " + bound(field_.min))};
    return {is(number > field_.max ? ", above its `max` of " + bound(field_.max)
                                   : ", which is in no range")};
  }

  const Plan& plan_;
  const Table& table_;
  const Check& check_;
  const Field& field_;
  Record record_;
  std::uint64_t value_;
};

}  // namespace

Finding describe(const Plan& plan, const Hit& hit, std::span<const std::byte> record) {
  const Step& step = plan.steps[hit.step];
  Wording wording = Describer(plan, step.check, record).wording();
  const Field& field =
      wording.field != nullptr ? *wording.field : plan.table.fields[step.check.field];
  return {.rule = step.check.rule,
          .severity = step.severity,
          .record = hit.record,
          .field = std::string(field.path),
          .offset = plan.options.call.offset + hit.record * plan.table.stride + field.offset,
          .message = std::move(wording.message),
          .note = wording.note.empty() ? std::string(info(step.check.rule).fix)
                                       : std::move(wording.note)};
}

}  // namespace cmdsig::buffer
