// Each record rule as a condition on a record's words. The conditions have no branches that a
// compiler cannot turn into selects, so the loop around them becomes vector code.
#include <bit>

#include "runtime/buffer/plan.hpp"

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
#define CMDSIG_DISPATCHES_AVX2  // Not on Windows, where GCC misaligns 32-byte spills.
#endif

// `&` and `|` between conditions are meant: `&&` and `||` would branch.
#if defined(__clang__) && __clang_major__ >= 14
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wunknown-warning-option"
#pragma clang diagnostic ignored "-Wbitwise-instead-of-logical"
#endif

namespace cmdsig::buffer {
namespace {

using Word = std::uint32_t;
using Wide = std::uint64_t;

constexpr Wide join(Word lo, Word hi) { return Wide{hi} << 32U | lo; }

template <typename Condition, typename... Words>
[[gnu::always_inline]] inline Word flag_rows(Condition condition, std::size_t rows,
                                             const Word* gate, Word* __restrict flags,
                                             const Words*... columns) {
  Word sum = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    flags[row] = gate[row] & (condition(columns[row]...) ? 1U : 0U);
    sum += flags[row];
  }
  return sum;
}

#ifdef CMDSIG_DISPATCHES_AVX2
template <typename... Arguments>
[[gnu::target("avx2,bmi2")]] Word flag_rows_avx2(Arguments... arguments) {
  return flag_rows(arguments...);
}
#endif

template <typename Condition, typename... Columns>
Kernel kernel(Condition condition, Columns... columns) {
#ifdef CMDSIG_DISPATCHES_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    return [=](const Block& block, const Word* gate, Word* flags) {
      return flag_rows_avx2(condition, block.rows(), gate, flags, block[columns]...);
    };
  }
#endif
  return [=](const Block& block, const Word* gate, Word* flags) {
    return flag_rows(condition, block.rows(), gate, flags, block[columns]...);
  };
}

/// Whether element `last` of a bound view ends outside it. `last` is below 2^33.
constexpr bool fetch_leaves(Wide last, Word extent, Word size, Word stride) {
  const Word capped = (last >> 32U) != 0 ? 0xFFFFFFFF : static_cast<Word>(last);
  return (size != 0) & (Wide{capped} * stride + extent > size);
}

constexpr bool product_above(Word x, Word y, Word z, Word most) {
  const Wide area = Wide{x} * y;
  return (area > most) | (Wide{static_cast<Word>(area)} * z > most);
}

struct ViewColumns {
  Column lo;
  Column hi;
  Column size;
  Column stride_or_format;
};

/// Adds the steps for one check.
class StepBuilder {
 public:
  StepBuilder(Plan& plan, const Check& check)
      : plan_(plan),
        table_(plan.table),
        profile_(plan.options.profile),
        check_(check),
        field_(plan.table.fields[check.field]),
        severity_(info(check.rule).severity) {}

  void build() {
    if (check_.rule == Rule::kValueRange) return value_range();
    if (check_.rule == Rule::kAddressRange) return address_range();
    const ArgumentType type = owner().type;
    if (is_root_view(type)) return root_view();
    if (is_input_view(type)) return input_view();
    if (is_draw(type)) return draw();
    return type == ArgumentType::kDispatchRays ? rays() : dispatch();
  }

 private:
  template <typename Condition, typename... Columns>
  void add(Condition condition, Columns... columns) {
    const bool idle_too = info(check_.rule).group == RuleGroup::kAnyRecord;
    plan_.steps.push_back({check_, severity_, idle_too, kernel(condition, columns...)});
  }

  [[nodiscard]] const Argument& owner() const { return table_.arguments[field_.argument]; }
  Column self() { return plan_.shape.word_at(field_.offset); }
  Column high() { return plan_.shape.word_at(field_.offset + kWordSize); }
  Column of(const Argument& argument, std::uint32_t position, std::uint32_t word = 0) {
    return plan_.shape.word_at(table_.fields_of(argument)[position].offset + word * kWordSize);
  }
  Column own(std::uint32_t position) { return of(owner(), position); }

  /// The record's own view, or else the inherited one if that is known.
  std::optional<ViewColumns> view(const Argument* argument, const std::optional<View>& inherited) {
    if (argument != nullptr) {
      return ViewColumns{of(*argument, member::kAddress), of(*argument, member::kAddress, 1),
                         of(*argument, member::kSize), of(*argument, member::kStride)};
    }
    if (!inherited) return std::nullopt;
    BlockShape& shape = plan_.shape;
    return ViewColumns{shape.constant(static_cast<Word>(inherited->address)),
                       shape.constant(static_cast<Word>(inherited->address >> 32U)),
                       shape.constant(inherited->size),
                       shape.constant(inherited->stride_or_format)};
  }
  std::optional<ViewColumns> index_view() {
    return view(table_.find(ArgumentType::kIndexBufferView), plan_.resources.bindings.index_buffer);
  }
  std::optional<ViewColumns> vertex_view() {
    return view(table_.vertex_view(check_.slot),
                plan_.resources.bindings.vertex_buffers.at(check_.slot));
  }

  void misaligned(Word alignment) {
    add([mask = alignment - 1](Word lo) { return (lo & mask) != 0; }, self());
  }
  void null() {
    add([](Word lo, Word hi) { return (lo | hi) == 0; }, self(), high());
  }

  template <typename Number>
  void outside(Number lowest, Number highest) {
    const auto min = field_.min > lowest ? static_cast<Number>(field_.min) : lowest;
    const auto max = field_.max < highest ? static_cast<Number>(field_.max) : highest;
    add(
        [=](Word bits) {
          return !(std::bit_cast<Number>(bits) >= min) | !(std::bit_cast<Number>(bits) <= max);
        },
        self());
  }

  void value_range() {
    constexpr float kInfinity = std::numeric_limits<float>::infinity();
    if (field_.type == FieldType::kF32) return outside(-kInfinity, kInfinity);
    if (field_.type == FieldType::kU32) return outside(Word{0}, std::numeric_limits<Word>::max());
    outside(std::numeric_limits<std::int32_t>::min(), std::numeric_limits<std::int32_t>::max());
  }

  /// A null address is for other rules to judge.
  void address_range() {
    if (plan_.resources.resources.empty()) return;
    Column size = plan_.shape.constant(stated_size(table_, field_));
    Column size_hi = plan_.shape.constant(0);
    if (field_.argument != kNone && !is_root(owner().type)) {
      const std::uint32_t position = check_.field - owner().first_field + member::kSize;
      size = own(position);
      if (owner().type == ArgumentType::kDispatchRays) size_hi = of(owner(), position, 1);
    }
    add(
        [&map = plan_.addresses, &shortcut = plan_.shortcut](Word lo, Word hi, Word bytes,
                                                             Word bytes_hi) {
          const Wide address = join(lo, hi);
          const Wide length = join(bytes, bytes_hi);
          if (shortcut.surely_contains(address, length)) [[likely]]
            return false;
          return address != 0 && length != 0 && !map.contains(address, length);
        },
        self(), high(), size, size_hi);
  }

  void root_view() {
    if (check_.rule == Rule::kCbvAlignment) return misaligned(limit::kCbvAlignment);
    if (check_.rule == Rule::kViewAlignment) return misaligned(kWordSize);
    if (check_.rule == Rule::kUnboundView) return null();
    const Word stride = owner().element_stride;
    const Word needed = limit::structured_alignment(stride);
    misaligned(needed);
    if (needed == stride) return;
    severity_ = Severity::kWarning;
    add([=](Word lo, Word hi) { return (lo & (needed - 1)) == 0 && join(lo, hi) % stride != 0; },
        self(), high());
  }

  void input_view() {
    const Column size = own(member::kSize);
    const SlotUse use = slot_use(table_.input, check_.slot);
    const auto when_bound = [&](auto condition, auto... columns) {
      add([=](Word bytes, auto... words) { return (bytes != 0) & condition(words...); }, size,
          columns...);
    };
    switch (check_.rule) {
      case Rule::kUnboundView: return add([](Word bytes) { return bytes == 0; }, size);
      case Rule::kNullAddress:
        return when_bound([](Word lo, Word hi) { return (lo | hi) == 0; }, self(), high());
      case Rule::kIndexFormat:
        return when_bound([](Word format) { return index_size(format) == 0; }, self());
      case Rule::kIndexAlignment:
        return when_bound(
            [](Word lo, Word format) {
              return (index_size(format) != 0) & ((lo & (index_size(format) - 1)) != 0);
            },
            self(), own(member::kFormat));
      case Rule::kVertexStride:
        return when_bound(
            [most = profile_.max_vertex_stride](Word stride) { return stride > most; }, self());
      case Rule::kVertexAlignment:
        return when_bound([mask = use.alignment - 1](Word value) { return (value & mask) != 0; },
                          self());
      default:
        return when_bound(
            [extent = use.extent](Word stride) { return (stride != 0) & (stride < extent); },
            self());
    }
  }

  void index_range() {
    const auto indices = index_view();
    if (!indices) return;
    add(
        [](Word first, Word count, Word size, Word format) {
          const Word held = format == kIndexFormat16 ? size / 2 : size / 4;
          return (size != 0) & (index_size(format) != 0) &
                 ((first > held) | (count > held - first));
        },
        own(member::kFirst), self(), indices->size, indices->stride_or_format);
  }

  void fetch_range() {
    const auto vertices = vertex_view();
    if (!vertices) return;
    const SlotUse use = slot_use(table_.input, check_.slot);
    // An indexed draw fetches at least one vertex, somewhere.
    Column first = plan_.shape.constant(0);
    Column count = plan_.shape.constant(1);
    if (use.per_instance) first = own(member::first_instance(owner().type));
    if (use.per_instance && use.instance_step != 0) count = self();
    if (!use.per_instance && owner().type == ArgumentType::kDraw) {
      first = own(member::kFirst);
      count = self();
    }
    const auto leaves = [&](auto steps) {
      add(
          [=, extent = use.extent](Word start, Word n, Word size, Word stride) {
            return fetch_leaves(Wide{start} + steps(n - 1), extent, size, stride);
          },
          first, count, vertices->size, vertices->stride_or_format);
    };
    if (use.instance_step <= 1) return leaves([](Word n) { return n; });
    leaves([step = use.instance_step](Word n) { return n / step; });
  }

  void index_value() {
    const auto indices = index_view();
    const auto vertices = vertex_view();
    if (!indices || !vertices || plan_.indices.empty()) return;
    add(
        [&data = plan_.indices, extent = slot_use(table_.input, check_.slot).extent](
            Word lo, Word hi, Word bytes, Word format, Word first, Word count, Word base, Word size,
            Word stride) {
          if (size < extent || stride == 0) return false;
          const IndexBounds bounds = data.bounds({join(lo, hi), bytes, format}, first, count);
          const std::int64_t shift = static_cast<std::int32_t>(base);
          return !bounds.empty() &&
                 (bounds.least + shift < 0 ||
                  fetch_leaves(static_cast<Wide>(bounds.greatest + shift), extent, size, stride));
        },
        indices->lo, indices->hi, indices->size, indices->stride_or_format, own(member::kFirst),
        own(member::kCount), own(member::kBaseVertex), vertices->size, vertices->stride_or_format);
  }

  void partial_primitive() {
    const TopologyInfo& topology = info(table_.topology);
    // Cut indices make any count right for an indexed strip.
    const bool cut = topology.is_strip() && owner().type == ArgumentType::kDrawIndexed;
    const Word least = topology.first_vertices;
    const Word step = cut ? 1 : topology.next_vertices;
    if (step == 3) return add([](Word count) { return count % 3 != 0; }, self());
    if (std::has_single_bit(step)) {
      return add([=](Word count) { return (count < least) | ((count & (step - 1)) != 0); }, self());
    }
    add([=](Word count) { return count % step != 0; }, self());
  }

  void first_instance() {
    if (plan_.options.target == Target::kD3d12 || profile_.first_instance == true) return;
    if (profile_.first_instance == false) severity_ = Severity::kError;
    add([](Word first) { return first != 0; }, self());
  }

  void draw() {
    const bool vertices = check_.field == owner().first_field + member::kFirst;
    switch (check_.rule) {
      case Rule::kRangeOverflow:
        return add([](Word first, Word count) { return count - 1 > ~first; }, self(),
                   own(vertices ? member::kCount : member::kInstanceCount));
      case Rule::kIndexRange: return index_range();
      case Rule::kIndexValue: return index_value();
      case Rule::kPartialPrimitive: return partial_primitive();
      case Rule::kFirstInstance: return first_instance();
      default: return fetch_range();
    }
  }

  void dispatch() {
    const bool mesh = check_.rule == Rule::kMeshLimit;
    const std::array<Word, 3> most = mesh ? profile_.max_mesh_groups : profile_.max_groups;
    const Word most_1d = mesh ? profile_.max_mesh_groups_1d : profile_.max_groups_1d;
    add(
        [=, total = profile_.max_mesh_groups_total](Word x, Word y, Word z) {
          const bool allowed_row = (y == 1) & (z == 1) & (x <= most_1d);
          return !allowed_row && ((x > most[0]) | (y > most[1]) | (z > most[2]) |
                                  (mesh & product_above(x, y, z, total)));
        },
        own(0), own(1), own(2));
  }

  void rays() {
    if (check_.rule == Rule::kUnboundView) return null();
    if (check_.rule == Rule::kRayAlignment) {
      return misaligned(field_.type == FieldType::kAddress ? limit::kRayTableAlignment
                                                           : limit::kRayStrideAlignment);
    }
    if (field_.type == FieldType::kU64) {
      return add(
          [most = profile_.max_ray_stride](Word lo, Word hi) { return (hi != 0) | (lo > most); },
          self(), high());
    }
    add([most = profile_.max_rays](Word x, Word y, Word z) { return product_above(x, y, z, most); },
        own(member::kWidth), own(member::kWidth + 1), own(member::kWidth + 2));
  }

  Plan& plan_;
  const Table& table_;
  const Profile& profile_;
  const Check& check_;
  const Field& field_;
  Severity severity_;
};

}  // namespace

void add_kernels(Plan& plan) {
  const ArgumentType action = plan.table.action().type;
  const auto counts = plan.table.fields_of(plan.table.action())
                          .subspan(member::first_count(action), member::counts(action));
  const auto column = [&](const Field& count) { return plan.shape.word_at(count.offset); };
  plan.live = kernel([](Word a, Word b, Word c) { return (a != 0) & (b != 0) & (c != 0); },
                     column(counts[0]), column(counts[1]), column(counts.back()));
  for (const Check& check : plan.table.checks) {
    if (!plan.options.allowed.contains(check.rule)) StepBuilder(plan, check).build();
  }
}

}  // namespace cmdsig::buffer

#if defined(__clang__) && __clang_major__ >= 14
#pragma clang diagnostic pop
#endif
