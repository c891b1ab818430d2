/// A command signature as plain data: its fields, their offsets, and the rules that apply to them.
///
/// A struct that holds calls has one table for each. There a record is the whole struct: offsets
/// count from its start, its own fields belong to no argument, and its other calls are gaps.
///
/// A Table owns nothing. It points into a generated `*.table.hpp` or into an OwnedTable.
/// Offsets, sizes and strides are bytes; anything in 32-bit words says so in its name.
///
/// The libraries throw std::invalid_argument for a malformed table: one whose offsets, sizes and
/// fields disagree with each other or with the argument types.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

#include <cmdsig/table/argument_types.hpp>
#include <cmdsig/table/input_assembler.hpp>
#include <cmdsig/table/rules.hpp>

namespace cmdsig {

/// The newest version of `*.table.json`, and what a `*.table.hpp` checks. See Table::version.
inline constexpr std::uint32_t kTableVersion = 2;

/// Stands for "no argument" and "no field" where an index is expected.
inline constexpr std::uint32_t kNone = 0xFFFFFFFF;

/// One scalar or address in a record.
struct Field {
  std::string_view path;  ///< `camera`, `object.tint[2]`, `draw.base_vertex`, `tail.lod`.
  FieldType type = FieldType::kU32;
  std::uint32_t offset = 0;
  std::uint32_t argument = kNone;  ///< An index into Table::arguments, if it is in one.
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();

  [[nodiscard]] constexpr bool has_min() const {
    return min > std::numeric_limits<double>::lowest();
  }
  [[nodiscard]] constexpr bool has_max() const { return max < std::numeric_limits<double>::max(); }
  [[nodiscard]] constexpr bool bounded() const { return has_min() || has_max(); }
  friend bool operator==(const Field&, const Field&) = default;
};

struct Argument {
  std::string_view name;
  ArgumentType type = ArgumentType::kDraw;
  std::uint32_t offset = 0;
  std::uint32_t size = 0;
  std::uint32_t first_field = 0;  ///< Its fields are a run of Table::fields.
  std::uint32_t field_count = 0;
  std::uint32_t root_parameter = 0;
  std::uint32_t dest_offset_words = 0;
  std::uint32_t push_offset = 0;     ///< Where it lands when the root signature is push constants.
  std::uint32_t slot = 0;            ///< Of a vertex view.
  std::uint32_t view_size = 0;       ///< What a shader reads behind a root view; 0 if not stated.
  std::uint32_t element_stride = 0;  ///< Of a structured root view; 0 for a raw one.
  bool vulkan_index_type = false;    ///< An index view holds a VkIndexType, and no DXGI_FORMAT.
  std::uint32_t shaders = 0;  ///< The shader objects that an execution set binds; 0 for a pipeline.

  /// The bytes that it sets in the root signature.
  [[nodiscard]] constexpr std::uint32_t push_size() const {
    if (type == ArgumentType::kIncrementingConstant) return kWordSize;
    return is_root(type) ? size : 0;
  }
  friend bool operator==(const Argument&, const Argument&) = default;
};

/// One element of an input layout. Its position in the layout is its shader location.
struct InputElement {
  std::string_view semantic;
  std::uint32_t index = 0;
  std::uint32_t format = 0;  ///< One that find_vertex_format() knows.
  std::uint32_t slot = 0;
  std::uint32_t offset = 0;
  bool per_instance = false;
  std::uint32_t instance_step = 0;  ///< Instances an element; 0 stays on the first element.

  friend bool operator==(const InputElement&, const InputElement&) = default;
};

/// One application of a buffer rule.
struct Check {
  Rule rule{};
  std::uint32_t field = 0;  ///< The field that a finding points at.
  std::uint32_t slot = 0;   ///< For rules about the input layout, the vertex slot.

  friend bool operator==(const Check&, const Check&) = default;
};

struct Table {
  std::string_view name;
  std::uint32_t stride = 0;
  std::uint32_t packed_size = 0;  ///< Where the action ends, and with it what the GPU reads.
  std::uint32_t push_size = 0;    ///< The root signature as push constants, tables left out.
  Topology topology = Topology::kUndefined;
  std::span<const Argument> arguments;  ///< Never empty: the last one is the action.
  std::span<const Field> fields;        ///< In ascending offset.
  std::span<const InputElement> input;
  /// The rules that applied when the table was made. The validator applies all that it knows,
  /// whatever is listed here.
  std::span<const Check> checks;
  /// 1 is a D3D12 signature with no gaps and with cmdsig's names. All else needs 2.
  std::uint32_t version = 1;
  Target target = Target::kD3d12;      ///< As the schema states it.
  std::uint32_t call_offset = 0;       ///< Of a call: where in its struct it starts.
  std::uint32_t last_call_offset = 0;  ///< The greatest of those in the same struct.
  bool is_over = false;  ///< The call is another reading of bytes that belong to an earlier member.

  /// A call's name is its struct's, a dot and its path, as in `Particles.lods[1]`.
  [[nodiscard]] constexpr std::string_view record_name() const {
    return name.substr(0, name.find('.'));
  }
  [[nodiscard]] constexpr bool is_call() const { return record_name().size() != name.size(); }

  [[nodiscard]] constexpr const Argument& action() const { return arguments.back(); }

  [[nodiscard]] constexpr std::span<const Field> fields_of(const Argument& argument) const {
    return fields.subspan(argument.first_field, argument.field_count);
  }

  /// The fields of the action that make a record idle if one of them is 0.
  [[nodiscard]] constexpr std::span<const Field> counts() const {
    const ArgumentType type = action().type;
    return fields_of(action()).subspan(member::first_count(type), member::counts(type));
  }

  /// The first argument of a type, or null.
  [[nodiscard]] constexpr const Argument* find(ArgumentType type) const {
    for (const Argument& argument : arguments) {
      if (argument.type == type) return &argument;
    }
    return nullptr;
  }

  /// The argument that binds a vertex slot, or null if the slot is inherited.
  [[nodiscard]] constexpr const Argument* vertex_view(std::uint32_t slot) const {
    for (const Argument& argument : arguments) {
      if (argument.type == ArgumentType::kVertexBufferView && argument.slot == slot) {
        return &argument;
      }
    }
    return nullptr;
  }

  /// Whether the index view in effect, the record's own or an inherited one, has a VkIndexType.
  [[nodiscard]] constexpr bool has_vulkan_index_type() const {
    const Argument* view = find(ArgumentType::kIndexBufferView);
    return view != nullptr && view->vulkan_index_type;
  }

  /// Whether Vulkan can execute it only through VK_EXT_device_generated_commands.
  [[nodiscard]] constexpr bool needs_generated_commands() const {
    return arguments.front().type == ArgumentType::kExecutionSet || is_count_token(action().type);
  }

  /// Whether D3D12 must be given the root signature. It must not be given one otherwise.
  [[nodiscard]] constexpr bool needs_root_signature() const {
    bool needed = false;
    for (const Argument& argument : arguments) needed = needed || is_root(argument.type);
    return needed;
  }
};

/// What an input layout asks of the view in one slot.
struct SlotUse {
  std::uint32_t extent = 0;  ///< The end of the furthest element; 0 for an unused slot.
  std::uint32_t alignment = 1;
  bool per_instance = false;
  std::uint32_t instance_step = 0;
};

[[nodiscard]] SlotUse slot_use(std::span<const InputElement> input, std::uint32_t slot);

}  // namespace cmdsig
