// The rules about what a draw reads.
#include <bit>

#include <cmdsig/table/plural.hpp>

#include "runtime/buffer/rules/record_rule.hpp"

namespace cmdsig::buffer {
namespace {

/// The field is the first vertex or index, or the first instance.
struct RangeOverflow {
  static std::uint32_t count_of(const CheckSite& site) {
    return site.position() == member::kFirst ? member::kCount : member::kInstanceCount;
  }

  static void on_host(HostCheck& check) {
    check.fails_if([](Word first, Word count) { return count - 1 > ~first; }, check.self(),
                   check.own(count_of(check)));
  }
  static std::string in_shader(const ShaderCheck& check) {
    return fmt::format("{} - 1u > ~{}", check.own(count_of(check)), check.self());
  }
  static Wording wording(const Fault& fault) {
    return fault.is("and with a count of {} it passes 2^32", fault.own(count_of(fault)));
  }
};

std::string name_of_view(const Argument* own_view, std::string_view inherited,
                         std::string unnamed) {
  const std::string_view name = own_view != nullptr ? own_view->name : inherited;
  return name.empty() ? std::move(unnamed) : fmt::format("`{}`", name);
}

// What the three range rules share where they go by Options::bound.

void fails_if_past(HostCheck& check, Column first, Column count, std::optional<Word> held) {
  check.fails_if(
      [most = held.value_or(0)](Word start, Word n) { return (start > most) | (n > most - start); },
      first, count);
}

Wording reads_past(const Fault& fault, std::string_view what, std::uint64_t first,
                   std::optional<Word> held) {
  return {
      fmt::format("{} reads {} {}..{} but the bound buffer holds {}", fault.argument().name, what,
                  first, first + fault.value - 1, held.value_or(0)),
      fmt::format("Check the count and the first of the {0}, or the number given to --{0}.", what)};
}

struct IndexRange {
  static void on_host(HostCheck& check) {
    if (check.slot == kBoundCount)
      return fails_if_past(check, check.own(member::kFirst), check.self(),
                           check.plan().options.bound.indices);
    const auto indices = check.index_view();
    if (!indices) return;
    check.with_index_size([&](auto size_of_index) {
      const auto leaves = [=](Word first, Word count, Word size, Word format) {
        const Word each = size_of_index(format);
        const Word held = size >> (each / 2);  // For 1, 2 and 4 that is a division.
        return (size != 0) & (each != 0) & ((first > held) | (count > held - first));
      };
      check.fails_if(leaves, check.own(member::kFirst), check.self(), indices->size,
                     indices->stride_or_format);
    });
  }
  static std::string in_shader(const ShaderCheck& check) {
    const Argument* indices = check.table.find(ArgumentType::kIndexBufferView);
    if (indices == nullptr) return {};
    if (indices->vulkan_index_type) {
      return fmt::format("{0} != 0u && {1} != 0u && cmdsig_sum_above({2}, {3}, {0} / max({1}, 1u))",
                         check.of(*indices, member::kSize), check.index_size(),
                         check.own(member::kFirst), check.self());
    }
    return fmt::format("cmdsig_indices_leave({}, {}, {}, {})", check.own(member::kFirst),
                       check.self(), check.of(*indices, member::kSize),
                       check.of(*indices, member::kFormat));
  }
  static Wording wording(const Fault& fault) {
    if (fault.slot == kBoundCount)
      return reads_past(fault, "indices", fault.own(member::kFirst),
                        fault.plan.options.bound.indices);
    const View view = fault.index_view();
    const std::string name =
        name_of_view(fault.table.find(ArgumentType::kIndexBufferView),
                     fault.plan.resources.bindings.index_buffer_name, "the inherited index buffer");
    const std::uint32_t size = std::max(fault.index_size(), 1U);
    const std::uint64_t first = fault.own(member::kFirst);
    const std::uint64_t end = first + fault.value;
    return {
        fmt::format("{} reads indices {}..{} but {} holds {}", fault.argument().name, first,
                    end - 1, name, view.size / size),
        fmt::format("{} of R{}_UINT{}", plural(view.size, "byte"), 8 * size,
                    end == view.size ? "; was the size given in indices rather than bytes?" : "")};
  }
};

// What the three rules about fetching from a vertex view share.

/// Whether element `last` of a bound view ends outside it. `last` is below 2^33.
constexpr bool fetch_leaves(Wide last, Word extent, Word size, Word stride) {
  const Word capped = (last >> 32U) != 0 ? 0xFFFFFFFF : static_cast<Word>(last);
  return (size != 0) & (Wide{capped} * stride + extent > size);
}

/// Each of `count` vertices or instances moves on by one element, or each `step` of them do.
void fails_if_fetch_leaves(HostCheck& check, Column first, Column count, Word step = 1) {
  const auto vertices = check.vertex_view();
  if (!vertices) return;
  const auto with = [&](auto steps) {
    const auto leaves = [=, extent = check.use().extent](Word start, Word n, Word size,
                                                         Word stride) {
      return fetch_leaves(Wide{start} + steps(n - 1), extent, size, stride);
    };
    check.fails_if(leaves, first, count, vertices->size, vertices->stride_or_format);
  };
  if (step == 1) return with([](Word n) { return n; });  // A division would not be vector code.
  with([step](Word n) { return n / step; });
}

std::string fetch_leaves(const ShaderCheck& check, const std::string& first,
                         const std::string& more) {
  const Argument* view = check.table.vertex_view(check.slot);
  if (view == nullptr) return {};
  return fmt::format("cmdsig_fetch_leaves({}, {}, {}u, {}, {})", first, more, check.use().extent,
                     check.of(*view, member::kSize), check.of(*view, member::kStride));
}

/// "draw reads ... but `vertices` holds 12", and a note that says how that was counted.
Wording reads_past_view(const Fault& fault, const std::string& what) {
  const View view = fault.vertex_view();
  const std::string name =
      name_of_view(fault.table.vertex_view(fault.slot),
                   fault.plan.resources.bindings.vertex_buffer_names.at(fault.slot),
                   fmt::format("the buffer inherited in slot {}", fault.slot));
  const std::uint32_t extent = fault.use().extent;
  const std::uint32_t held =
      view.size < extent ? 0 : (view.size - extent) / std::max(view.stride_or_format, 1U) + 1;
  return {fmt::format("{} reads {} but {} holds {}", fault.argument().name, what, name, held),
          fmt::format("{} at stride {}, and the elements take {}. {}", plural(view.size, "byte"),
                      view.stride_or_format, extent, info(fault.rule).fix)};
}

bool is_indexed(const CheckSite& site) {
  return site.argument().type == ArgumentType::kDrawIndexed;
}

/// An indexed draw does not say which vertices it fetches, only that it fetches one.
struct VertexRange {
  static void on_host(HostCheck& check) {
    if (check.slot == kBoundCount)
      return by_bound_count(check, check.plan().options.bound.vertices);
    if (is_indexed(check))
      return fails_if_fetch_leaves(check, check.constant(0), check.constant(1));
    fails_if_fetch_leaves(check, check.own(member::kFirst), check.self());
  }
  static std::string in_shader(const ShaderCheck& check) {
    if (is_indexed(check)) return fetch_leaves(check, "0u", "0u");
    return fetch_leaves(check, check.own(member::kFirst), check.self() + " - 1u");
  }
  static Wording wording(const Fault& fault) {
    const std::uint64_t first = fault.own(member::kFirst);
    if (fault.slot != kBoundCount) {
      return reads_past_view(fault, is_indexed(fault) ? "vertices"
                                                      : fmt::format("vertices {}..{}", first,
                                                                    first + fault.value - 1));
    }
    const std::optional<Word> held = fault.plan.options.bound.vertices;
    if (!is_indexed(fault)) return reads_past(fault, "vertices", first, held);
    return {fmt::format("{} reads vertices from {} on but the bound buffer holds {}",
                        fault.argument().name,
                        std::max(static_cast<std::int32_t>(fault.own(member::kBaseVertex)), 0),
                        held.value_or(0)),
            "Check that the base vertex counts vertices, and not bytes.",
            &fault.sibling(member::kBaseVertex)};
  }

  static void by_bound_count(HostCheck& check, std::optional<Word> held) {
    if (!is_indexed(check))
      return fails_if_past(check, check.own(member::kFirst), check.self(), held);
    const auto past = [most = held.value_or(0)](Word base) {
      const Word least_vertex = base >> 31U != 0 ? 0 : base;
      return least_vertex >= most;
    };
    check.fails_if(past, check.own(member::kBaseVertex));
  }
};

/// With a step of 0, every instance reads the first instance's element.
struct InstanceRange {
  static void on_host(HostCheck& check) {
    const Column first = check.own(member::first_instance(check.argument().type));
    if (check.slot == kBoundCount)
      return fails_if_past(check, first, check.self(), check.plan().options.bound.instances);
    const Word step = check.use().instance_step;
    if (step == 0) return fails_if_fetch_leaves(check, first, check.constant(1));
    fails_if_fetch_leaves(check, first, check.self(), step);
  }
  static std::string in_shader(const ShaderCheck& check) {
    const std::string first = check.own(member::first_instance(check.argument().type));
    const Word step = check.use().instance_step;
    return fetch_leaves(check, first,
                        step == 0 ? "0u" : fmt::format("({} - 1u) / {}u", check.self(), step));
  }
  static Wording wording(const Fault& fault) {
    const std::uint64_t first = fault.own(member::first_instance(fault.argument().type));
    if (fault.slot == kBoundCount)
      return reads_past(fault, "instances", first, fault.plan.options.bound.instances);
    const Word step = fault.use().instance_step;
    const std::uint64_t more = step == 0 ? 0 : (fault.value - 1) / step;
    return reads_past_view(fault, fmt::format("per-instance elements {}..{}", first, first + more));
  }
};

struct IndexValue {
  static void on_host(HostCheck& check) {
    const IndexData& data = check.plan().indices;
    const auto indices = check.index_view();
    const auto vertices = check.vertex_view();
    if (!indices || !vertices || data.empty()) return;
    const auto leaves = [&data, extent = check.use().extent,
                         vulkan = check.plan().has_vulkan_index_type()](
                            Word lo, Word hi, Word bytes, Word format, Word first, Word count,
                            Word base, Word size, Word stride) {
      if (size < extent || stride == 0) return false;
      const IndexBounds bounds = data.bounds({join(lo, hi), bytes, format}, vulkan, first, count);
      const std::int64_t shift = static_cast<std::int32_t>(base);
      return !bounds.empty() &&
             (bounds.least + shift < 0 ||
              fetch_leaves(static_cast<Wide>(bounds.greatest + shift), extent, size, stride));
    };
    check.fails_if(leaves, indices->lo, indices->hi, indices->size, indices->stride_or_format,
                   check.own(member::kFirst), check.own(member::kCount),
                   check.own(member::kBaseVertex), vertices->size, vertices->stride_or_format);
  }
  static Wording wording(const Fault& fault) {
    const IndexBounds bounds =
        fault.plan.indices.bounds(fault.index_view(), fault.plan.has_vulkan_index_type(),
                                  fault.own(member::kFirst), fault.own(member::kCount));
    const std::int64_t base = static_cast<std::int32_t>(fault.own(member::kBaseVertex));
    const std::uint32_t index = bounds.least + base < 0 ? bounds.least : bounds.greatest;
    return reads_past_view(
        fault, fmt::format("vertex {} (index {} plus base vertex {})", index + base, index, base));
  }
};

struct PartialPrimitive {
  /// What the count must be a multiple of. Cut indices make any count right for an indexed strip.
  static Word step_of(const CheckSite& site) {
    const TopologyInfo& topology = info(site.table.topology);
    return topology.is_strip() && is_indexed(site) ? 1 : topology.next_vertices;
  }

  static void on_host(HostCheck& check) {
    const Word least = info(check.table.topology).first_vertices;
    const Word step = step_of(check);
    // The first two forms are vector code, and a division by a variable is not.
    if (step == 3) return check.fails_if([](Word count) { return count % 3 != 0; }, check.self());
    if (std::has_single_bit(step)) {
      return check.fails_if(
          [=](Word count) { return (count < least) | ((count & (step - 1)) != 0); }, check.self());
    }
    check.fails_if([=](Word count) { return count % step != 0; }, check.self());
  }
  static std::string in_shader(const ShaderCheck& check) {
    const TopologyInfo& topology = info(check.table.topology);
    std::string left_over = fmt::format("{} % {}u != 0u", check.self(), step_of(check));
    if (!topology.is_strip()) return left_over;
    const std::string too_few = fmt::format("{} < {}u", check.self(), topology.first_vertices);
    return step_of(check) == 1 ? too_few : too_few + " || " + left_over;
  }
  static Wording wording(const Fault& fault) {
    const TopologyInfo& topology = info(fault.table.topology);
    if (fault.value < topology.first_vertices)
      return fault.is("and one primitive of a {} takes {}", topology.name, topology.first_vertices);
    return fault.is("which leaves {} over in a {}", fault.value % topology.next_vertices,
                    topology.name);
  }
};

struct FirstInstance {
  static void on_host(HostCheck& check) {
    const std::optional<bool> feature = check.profile().first_instance;
    if (check.plan().options.target == Target::kD3d12) {
      // With per-instance vertex data, the first instance does what it is for.
      const auto per_instance = [](const InputElement& each) { return each.per_instance; };
      if (std::any_of(check.table.input.begin(), check.table.input.end(), per_instance)) return;
      check.severity = Severity::kNote;
    } else if (feature.has_value()) {
      if (*feature) return;
      check.severity = Severity::kError;
    }
    check.fails_if([](Word first) { return first != 0; }, check.self());
  }
  static std::string in_shader(const ShaderCheck& check) { return check.self() + " != 0u"; }
  static Wording wording(const Fault& fault) {
    if (fault.plan.options.target == Target::kWebgpu) {
      Wording words = fault.is("so WebGPU skips the draw unless it has indirect-first-instance");
      words.note = "Request that feature, and say so with `first_instance` in a profile.";
      return words;
    }
    Wording words =
        fault.is("which on Vulkan needs drawIndirectFirstInstance and shifts the instance index");
    if (fault.plan.options.target == Target::kBoth)
      words.note = fmt::format("In D3D12, SV_InstanceID leaves it out. {}", info(fault.rule).fix);
    return words;
  }
};

}  // namespace

std::span<const RecordRule> draw_rules() {
  static constexpr auto kRules = std::to_array({
      define<RangeOverflow>(Rule::kRangeOverflow),
      define<IndexRange>(Rule::kIndexRange),
      define<VertexRange>(Rule::kVertexRange),
      define<InstanceRange>(Rule::kInstanceRange),
      define<IndexValue>(Rule::kIndexValue),
      define<PartialPrimitive>(Rule::kPartialPrimitive),
      define<FirstInstance>(Rule::kFirstInstance),
  });
  return kRules;
}

}  // namespace cmdsig::buffer
