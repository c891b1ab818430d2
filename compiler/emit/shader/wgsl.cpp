// WGSL with no language extension, so a function cannot take a pointer to a buffer.
#include <algorithm>
#include <map>
#include <unordered_map>

#include <cmdsig/compiler/generated_names.hpp>

#include "compiler/emit/file_header.hpp"
#include "compiler/emit/free_names.hpp"
#include "compiler/emit/outputs.hpp"
#include "compiler/emit/shader/common.hpp"
#include "compiler/webgpu_formats.hpp"
#include "compiler/word_set.hpp"
#include "templates.hpp"

namespace cmdsig::compiler {
namespace {

/// WGSL's keywords and reserved words, without those that no schema may use.
const WordSet& wgsl_keywords() {
  static const WordSet kWords(
      "Self abstract alias as async await become binding_array const_assert continuing crate "
      "debugger demote demote_to_helper diagnostic enable extends fallthrough final finally fn "
      "from get impl implements import instanceof let loop macro macro_rules match meta mod "
      "module move mut nil non_coherent noncoherent null of override package premerge priv pub "
      "ref regardless require self set std super target trait type unless unsafe unsized use var "
      "wgsl where with yield");
  return kWords;
}

/// `fn` is `fn_`, and so that the two stay apart, `fn_` is `fn__`.
std::string wgsl_member(std::string_view name) {
  const std::string_view stem = name.substr(0, name.find_last_not_of('_') + 1);
  return std::string(name) + (wgsl_keywords().contains(stem) ? "_" : "");
}

std::string wgsl_type_name(const std::string& name) {
  // A type would hide these, and the generated code uses them.
  static const WordSet kUsed("array arrayLength atomic bitcast read_write select storage");
  return kUsed.contains(name) ? name + '_' : wgsl_member(name);
}

std::string wgsl_path(std::string_view path) {
  std::string result;
  for (const std::string_view step : split(path, ".")) {
    const std::size_t name_end = std::min(step.find('['), step.size());
    ((result += result.empty() ? "" : ".") += wgsl_member(step.substr(0, name_end))) +=
        step.substr(name_end);
  }
  return result;
}

/// The words of some fields, by their offsets.
using WordPaths = std::map<std::uint32_t, std::pair<std::string, FieldType>>;

WordPaths words_of(const Struct& type) {
  WordPaths words;
  for_each_field(type, [&](const std::string& path, const Member& leaf, std::uint32_t offset) {
    words[offset] = {wgsl_path(path) + (is_wide(leaf.scalar) ? ".lo" : ""), leaf.scalar};
    if (is_wide(leaf.scalar)) words[offset + kWordSize] = {wgsl_path(path) + ".hi", leaf.scalar};
  });
  return words;
}

class WgslWriter {
 public:
  explicit WgslWriter(const Layout& layout) : layout_(layout), out_(begin_file(layout, 4)) {
    for (const Struct* type : layout.structs) {
      names_.take(type->name);
      for (const Struct* inner : type->inner) names_.take(inner->name);
    }
    for (const InputLayout* input : layout.input_layouts) names_.take(input->name);
  }

  std::string write() && {
    out_.line("// The structs are for storage buffers. A uniform buffer would need them padded.");
    out_.blank();
    out_.expand(templates::kPreludeWgsl);
    write_rule_bits(out_, "const {} = 0x{:X}u;");
    for (const Struct* type : layout_.structs) write_struct(*type);
    for (const InputLayout* input : layout_.input_layouts) write_input(*input);
    std::uint32_t position = 0;
    for (const Struct* type : layout_.structs) {
      if (is_record(*type) && layout_.own.contains(type)) write_record(*type, position++);
    }
    return out_.take();
  }

 private:
  /// The same layout with no atomics, since a struct that has one cannot be copied.
  [[nodiscard]] std::string plain_name(const Struct& type) const {
    const auto twin = plain_twins_.find(&type);
    return twin != plain_twins_.end() ? twin->second : wgsl_type_name(shader_name(type));
  }

  [[nodiscard]] std::string type_of(const Member& member, bool with_atomics) const {
    std::string type(is_wide(member.scalar) ? info(member.scalar).shader_name
                                            : info(member.scalar).name);
    if (member.compound == nullptr) {
      if (with_atomics && member.atomics != 0) type = fmt::format("atomic<{}>", type);
    } else if (!with_atomics) {
      type = plain_name(*member.compound);
    } else {
      type = member.atomics != 0 ? atomic_actions_.at({member.compound, member.atomics})
                                 : wgsl_type_name(shader_name(*member.compound));
    }
    return member.count == 0 ? type : fmt::format("array<{}, {}>", type, member.count);
  }

  void write_members(const std::string& name, std::span<const Member> members, bool with_atomics) {
    out_.open("struct {}", name);
    for (const Member& member : members) {
      out_.comment(member.doc);
      out_.line("{}: {},", wgsl_member(member.name), type_of(member, with_atomics));
    }
    out_.close();
    out_.blank();
  }

  /// An action's struct is shared, so each choice of atomic members gets a struct of its own.
  void write_atomic_action(const Member& action) {
    const auto [entry, is_new] = atomic_actions_.try_emplace({action.compound, action.atomics});
    if (!is_new) return;
    std::vector<Member> members = action.compound->members;
    std::string name = shader_name(*action.compound) + "_atomic";
    for (std::size_t i = 0; i < members.size(); ++i) {
      members[i].atomics = action.atomics >> i & 1U;
      if (members[i].atomics != 0) (name += '_') += members[i].name;
    }
    entry->second = names_.take_like(name);
    write_members(entry->second, members, true);
  }

  void write_struct(const Struct& type) {
    for (const Struct* inner : type.inner) write_struct(*inner);
    out_.blank();
    bool has_atomics = false;
    for (const Member& member : type.members) {
      if (member.compound != nullptr && member.atomics != 0) write_atomic_action(member);
      has_atomics = has_atomics || member.atomics != 0 || plain_twins_.contains(member.compound);
    }
    out_.comment(type.doc);
    write_members(wgsl_type_name(shader_name(type)), type.members, true);
    if (!has_atomics) return;
    out_.line("/// {} with no atomics, to copy or to bind read-only.", type.name);
    write_members(plain_twins_[&type] = names_.take_like(type.name + "_plain"), type.members,
                  false);
  }

  void write_input(const InputLayout& input) {
    out_.comment(input.doc);
    out_.open("struct {}", wgsl_type_name(input.name));
    for (std::size_t location = 0; location < input.elements.size(); ++location) {
      const Element& element = input.elements[location];
      const VertexFormat& format = *element.format;
      std::string type(name_of(received_as(format)));
      if (format.components > 1) type = fmt::format("vec{}<{}>", format.components, type);
      const std::string known = webgpu_format(format);
      out_.comment(element.doc);
      out_.line("@location({}) {}: {}, // {} at byte {} of slot {}", location,
                wgsl_member(element.member_name), type,
                known.empty() ? fmt::format("{}, which WebGPU lacks,", format.name) : known,
                element.offset, element.slot);
    }
    out_.close();
    out_.blank();
  }

  void write_rules(const Table& table) {
    OwnedTable escaped = copy_of(table);
    for (Field& field : escaped.fields) field.path = escaped.keep(wgsl_path(field.path));
    out_.line("var broken = 0u;");
    write_rule_tests(out_, escaped.view(), kWgsl, "if ({}) {{ broken |= {}; }}");
  }

  /// Declares a `record` of the call's type, with the bytes of `value` that the call reads.
  void write_over(const Call& call, const WordPaths& holder) {
    out_.line("var record: {};", plain_name(*call.type));
    for (const auto& [offset, to] : words_of(*call.type)) {
      const auto from = holder.find(call.offset + offset);
      if (from == holder.end()) continue;  // Padding.
      const auto number = [](FieldType type) { return is_wide(type) ? "u32" : info(type).name; };
      const std::string word = "value." + from->second.first;
      out_.line("record.{} = {};", to.first,
                number(to.second) == number(from->second.second)
                    ? word
                    : fmt::format("bitcast<{}>({})", number(to.second), word));
    }
  }

  void write_broken_rules(const Struct& record) {
    const auto function = [](const Call* call) {
      return identifier_from(call->name()).append(kBrokenRulesSuffix);
    };
    const WordPaths words =
        std::ranges::any_of(record.calls, &Call::is_over) ? words_of(record) : WordPaths();
    for (const Call* call : record.calls) {
      out_.open("fn {}({}: {}) -> u32", function(call), call->is_over ? "value" : "record",
                plain_name(record));
      if (call->is_over) write_over(*call, words);
      write_rules(call->is_over ? call->callee->table.view() : call->table.view());
    }
    out_.line(
        "/// The CMDSIG_RULE_* bits of the rules that a record breaks, of those that need only the "
        "record.");
    out_.open("fn {}{}(record: {}) -> u32", record.name, kBrokenRulesSuffix, plain_name(record));
    if (record.signature != nullptr) return write_rules(record.signature->table.view());
    out_.line("var broken = 0u;");
    for (const Call* call : record.calls) {
      if (!call->is_over) out_.line("broken |= {}(record);", function(call));
    }
    out_.line("return broken;");
    out_.close();
    out_.blank();
  }

  void write_record(const Struct& record, std::uint32_t position) {
    // Clear of a shader's own bindings, and below the 1,000 that WebGPU guarantees. A variable that
    // an entry point does not use needs no buffer, and may even share a binding.
    constexpr std::uint32_t kFirstBinding = 100;
    constexpr std::uint32_t kBindings = 900;
    out_.line("const {}_stride = {}u;", record.name, record.size);
    for (const Call* call : record.calls) {
      out_.line("const {}{} = {}u;", identifier_from(call->name()), kCallOffsetSuffix,
                call->offset);
    }
    out_.blank();
    write_broken_rules(record);
    out_.expand(
        templates::kAppendWgsl,
        {{"Record", record.name},
         {"Plain", plain_name(record)},
         {"List", names_.take_like(record.name + "_list")},
         {"appended", names_.take_like(record.name + "_appended")},
         {"binding", fmt::format("@group(0) @binding({})", kFirstBinding + position % kBindings)}});
  }

  const Layout& layout_;
  CodeWriter out_;
  FreeNames names_;
  std::unordered_map<const Struct*, std::string> plain_twins_;
  std::map<std::pair<const Struct*, std::uint32_t>, std::string> atomic_actions_;
};

}  // namespace

std::string emit_wgsl(const Layout& layout) { return WgslWriter(layout).write(); }

}  // namespace cmdsig::compiler
