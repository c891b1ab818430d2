/// What a checked schema becomes, and what every emitter reads.
#pragma once

#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <cmdsig/compiler.hpp>
#include <cmdsig/table/owned_table.hpp>

namespace cmdsig::compiler {

struct Call;
struct Signature;
struct Struct;

/// The member that spells out the bytes nobody reads at a struct's end. Any other padding has this
/// name with its offset.
inline constexpr std::string_view kPaddingName = "_padding";

struct Member {
  std::string name;
  std::string doc = {};
  FieldType scalar = FieldType::kU32;
  const Struct* compound = nullptr;  ///< If set, `scalar` means nothing.
  std::uint32_t count = 0;           ///< 0 if it is no array.
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  std::uint32_t offset = 0;
  std::uint32_t size = 0;
  /// For WGSL. 1 for an atomic scalar, and for an action a bit for each member that is one.
  std::uint32_t atomics = 0;

  [[nodiscard]] bool is_padding() const { return name.starts_with(kPaddingName); }
};

struct Struct {
  std::string name;
  std::string doc = {};
  std::string cpp_namespace = {};
  bool builtin = false;
  std::vector<Member> members = {};
  std::uint32_t size = 0;
  std::uint32_t depth = 1;      ///< Levels of struct, this one included.
  std::uint32_t leaves = 0;     ///< Fields, once written out.
  std::uint64_t path_size = 0;  ///< About the length of all their paths.

  std::vector<const Struct*> inner = {};  ///< Types that are made for its members alone.
  std::vector<const Call*> calls = {};  ///< Also those of the structs in it, in the order declared.
  const Signature* signature = nullptr;        ///< If it is a signature's record.
  std::optional<ArgumentType> argument = {};   ///< If it is the struct of a view or an action.
  std::uint32_t pasted_alignment = kWordSize;  ///< What its types' own language would give it.

  /// Without the padding at the end.
  [[nodiscard]] std::uint32_t data_size() const {
    return !members.empty() && members.back().name == kPaddingName ? members.back().offset : size;
  }
};

struct RootParameter {
  /// The values are those of D3D12_ROOT_PARAMETER_TYPE.
  enum class Kind : std::uint8_t { kTable, kConstants, kCbv, kSrv, kUav };

  Kind kind = Kind::kTable;
  std::uint32_t words = 1;  ///< Its cost.
  std::uint32_t shader_register = 0;
  std::uint32_t space = 0;
  std::uint32_t visibility = 0;  ///< A D3D12_SHADER_VISIBILITY.
  std::uint32_t push_offset = 0;
};

/// A run of registers in a descriptor table.
struct DescriptorRange {
  std::uint32_t parameter = 0;
  char register_class = 't';
  std::uint32_t shader_register = 0;
  std::uint32_t space = 0;
  std::uint32_t descriptors = 1;
};

struct RootSignature {
  std::string name = {};
  std::string doc = {};
  std::string cpp_namespace = {};
  std::vector<std::string> clauses = {};  ///< As written, each on one line.
  std::vector<RootParameter> parameters = {};
  std::vector<DescriptorRange> ranges = {};
  std::uint32_t flags = 0;  ///< D3D12_ROOT_SIGNATURE_FLAGS.
};

struct Element {
  std::string semantic;
  std::string member_name;  ///< In generated code.
  std::string doc;
  std::uint32_t index = 0;
  const VertexFormat* format = nullptr;
  std::uint32_t slot = 0;
  std::uint32_t offset = 0;
  bool appended = false;
  bool per_instance = false;
  std::uint32_t instance_step = 0;

  /// Its semantic and its index, as in `TEXCOORD1`.
  [[nodiscard]] std::string name() const { return semantic + std::to_string(index); }
};

/// The elements of one slot, as the vertex struct holds them.
struct VertexSlot {
  std::uint32_t slot = 0;
  std::uint32_t size = 0;
  std::vector<std::size_t> elements;  ///< Indices into InputLayout::elements, by ascending offset.
};

struct InputLayout {
  std::string name;
  std::string doc;
  std::string cpp_namespace;
  std::vector<Element> elements;
  std::vector<VertexSlot> slots;
};

/// One root constants parameter as a cbuffer must spell it: scalars only.
struct ConstantBlock {
  std::uint32_t parameter = 0;
  Struct flat;
};

struct Signature {
  Struct record;  ///< Has the signature's name and doc comment; its size is the stride.
  const RootSignature* root = nullptr;
  const InputLayout* input = nullptr;
  std::uint32_t node_mask = 0;
  std::uint32_t tail_size = 0;
  std::vector<RootParameter> parameters;  ///< The root's, or the least that the arguments imply.
  Struct push_block;                      ///< Without members if no root parameter changes.
  std::vector<ConstantBlock> constant_blocks;
  OwnedTable table;

  [[nodiscard]] const std::string& name() const { return record.name; }
};

/// An action or a signature among a struct's members: what one indirect command reads.
struct Call {
  const Struct* holder = nullptr;
  std::string path;  ///< From the holder, as in `lods[1]`.
  /// What its fields' paths start with: the path and a dot, unless it is flat.
  std::string field_prefix;
  std::uint32_t offset = 0;
  bool is_over = false;
  const Struct* type = nullptr;
  /// A lone action has a signature made for it, whose one argument has no name.
  const Signature* callee = nullptr;
  OwnedTable table = {};  ///< Only in the schema's own structs.

  [[nodiscard]] std::string name() const { return holder->name + '.' + path; }
  [[nodiscard]] ArgumentType action() const { return callee->table.arguments.back().type; }
};

/// Whether a buffer of them is executed: it is a signature's record, or holds calls.
[[nodiscard]] inline bool is_record(const Struct& type) {
  return type.signature != nullptr || !type.calls.empty();
}

/// The greatest offset of a struct's calls, and 0 if it has none.
[[nodiscard]] std::uint32_t last_call_offset(const Struct& holder);
/// The tables of a struct's calls, without the ones that have `over`.
[[nodiscard]] std::vector<Table> call_tables(const Struct& holder);

struct Layout {
  std::string file_name;  ///< Of the schema, without its folder.
  std::string cpp_namespace;

  // What the schema declares itself, and what that uses from its imports. Uses follow definitions.
  std::vector<const Struct*> structs;  ///< With the signatures' records, and without `inner` ones.
  std::vector<const RootSignature*> root_signatures;
  std::vector<const InputLayout*> input_layouts;
  // These two are the schema's own alone.
  std::vector<const Signature*> signatures;
  std::vector<const Struct*> holders;  ///< The structs that hold calls.

  /// Which of the structs and input layouts above are the schema's own, and no import's.
  std::set<const void*> own;
  /// Names of the schema that an optional macro or helper would also have. That one is left out.
  std::set<std::string, std::less<>> names_taken;

  struct Storage {
    std::deque<Call> calls;
    std::deque<Struct> structs;
    std::deque<RootSignature> root_signatures;
    std::deque<InputLayout> input_layouts;
    std::deque<Signature> signatures;
  } storage;
};

/// The version that a file of its tables needs: the first, unless one uses something newer.
[[nodiscard]] std::uint32_t table_file_version(const Layout& layout);

/// The part of a layout that a command is asked about.
struct Selection {
  std::vector<const Signature*> signatures;
  std::vector<const InputLayout*> input_layouts;
  std::vector<const Struct*> structs = {};  ///< Declared ones, with or without calls.
  std::vector<const Call*> calls = {};
};

/// Those of its signatures, and of the structs whose calls it has.
[[nodiscard]] std::vector<std::string_view> record_names(const Selection& selection);

/// One signature, struct or call with its input layouts, or everything if the name is empty. Throws
/// std::invalid_argument if there is none of that name.
[[nodiscard]] Selection select(const Layout& layout, std::string_view name);

/// Called with a field's path, the scalar member that it is or is an element of, and its offset.
using FieldVisitor = std::function<void(const std::string&, const Member&, std::uint32_t)>;

/// Visits every field under `member` in ascending offset, leaving out padding.
void for_each_field(const Member& member, const FieldVisitor& visit);

/// The same for all of a struct's members.
void for_each_field(const Struct& type, const FieldVisitor& visit);

/// All of a struct's fields. `Field::argument` is kNone in those that none of its calls reads, and
/// 0 in the others. `strings` keeps their paths.
[[nodiscard]] std::vector<Field> fields_of(const Struct& type, OwnedTable& strings);

/// The type of a member or of its elements, as a schema spells it.
[[nodiscard]] std::string_view type_name(const Member& member);

/// A field's bounds, as in `0..7`, `..7` or `..`.
[[nodiscard]] std::string range_text(FieldType type, double min, double max);

/// The sum of the parameters' costs in words.
[[nodiscard]] std::uint64_t root_cost_words(std::span<const RootParameter> parameters);

}  // namespace cmdsig::compiler
