// Rust 1.63. The file has no inner attribute, so that include! can take it.
#include <algorithm>

#include <cmdsig/compiler/generated_names.hpp>

#include "compiler/emit/file_header.hpp"
#include "compiler/emit/free_names.hpp"
#include "compiler/emit/host/members.hpp"
#include "compiler/emit/outputs.hpp"
#include "compiler/word_set.hpp"
#include "templates.hpp"

namespace cmdsig::compiler {
namespace {

/// A raw identifier, or for the few that cannot be one, a final underscore.
std::string rust_escaped(const std::string& name) {
  static const WordSet kKeywords(
      "abstract as async await become box break const continue do dyn else enum extern false final "
      "fn for gen if impl in let loop macro match mod move mut override priv pub ref return static "
      "struct trait true try type typeof unsafe unsized use virtual where while yield");
  static const WordSet kNeverRaw("crate self Self super");
  if (kNeverRaw.contains(name)) return name + '_';
  return kKeywords.contains(name) ? "r#" + name : name;
}

std::string rust_type_name(const std::string& name) {
  static const WordSet kPrimitives("u8 i8 u16 i16 u64");  // Those in use that a schema may take.
  return kPrimitives.contains(name) ? name + '_' : rust_escaped(name);
}

/// Rustdoc reads Markdown, and `cargo test` would run a code block.
std::string markdown_text(std::string_view doc) {
  std::string text;
  for (const std::string_view raw : split(doc, "\n")) {
    const std::string safe = printable(raw);
    const std::string_view line = trim(safe);
    const std::size_t after_number = line.find_first_not_of("0123456789");
    const bool has_spans = !line.starts_with("``") && std::ranges::count(line, '`') % 2 == 0;
    bool in_span = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
      const auto is_one_of = [&](std::string_view set) {
        return set.find(line[i]) != std::string_view::npos;
      };
      const bool opens_block = i == after_number && is_one_of(i == 0 ? "#+-=>|" : ".)");
      if (line[i] == '`' && has_spans) {
        in_span = !in_span;
      } else if (!in_span && (opens_block || is_one_of("\\`*<[]~"))) {
        text += '\\';
      }
      text += line[i];
    }
    text += '\n';
  }
  return std::string(trim(text));
}

struct RustField {
  std::string name;
  std::string type;
  std::uint32_t count;  ///< 0 if it is no array.
  std::uint32_t offset;
  std::string doc = {};
};

struct RustStruct {
  std::string name;
  std::string doc;
  std::uint32_t size;
  std::vector<RustField> fields = {};
  std::vector<RecordConstant> constants = {};
};

/// Two names may have one snake_case form. The one that the schema already spells so keeps it.
void respell(std::vector<RustField>& fields) {
  FreeNames names;
  std::vector<RustField*> others;
  for (RustField& field : fields) {
    const bool stays =
        snake_case(field.name) == field.name && rust_escaped(field.name) == field.name;
    stays ? void(names.take(field.name)) : others.push_back(&field);
  }
  for (RustField* field : others) {
    const std::string snake = snake_case(field->name);
    field->name = names.take(rust_escaped(snake))
                      ? rust_escaped(snake)
                      : names.take_numbered(snake.ends_with('_') ? snake : snake + '_');
  }
}

class RustWriter {
 public:
  explicit RustWriter(const Layout& layout) : layout_(layout), out_(begin_file(layout, 4)) {}

  std::string write() && {
    out_.blank();
    out_.line("/// The built-in types.");
    out_.line("{}", kAllowed);
    out_.open("pub mod cmdsig");
    out_.expand(templates::kPreludeRs);
    checks_.emplace_back("super::cmdsig::Uint64, 8, lo: 0, hi: 4");
    for (const Struct* type : layout_.structs) {
      if (type->builtin) write_struct(*type);
    }
    out_.close();
    for (const Struct* type : layout_.structs) {
      if (!type->builtin) write_struct(*type);
    }
    for (const InputLayout* input : layout_.input_layouts) {
      for (const VertexSlot& slot : input->slots) write_vertex(*input, slot);
    }
    out_.blank();
    out_.line("#[allow(unknown_lints, unexpected_cfgs, unsafe_code)]");
    out_.open("mod cmdsig_layouts");
    out_.expand(templates::kLayoutRs);
    out_.blank();
    for (const std::string& check : checks_) out_.line("layout! {{ {} }}", check);
    out_.close();
    return out_.take();
  }

 private:
  static constexpr std::string_view kAllowed = "#[allow(dead_code, missing_docs)]";

  static std::string type_of(const Member& member, const Struct& owner) {
    const std::string module = owner.builtin ? "" : "cmdsig::";
    if (const Struct* type = member.compound) {
      return type->builtin ? module + type->name : rust_type_name(type->name);
    }
    const ScalarInfo& scalar = info(member.scalar);
    return is_wide(member.scalar) ? module + std::string(scalar.cpp_name)
                                  : std::string(scalar.name);
  }

  void write_struct(const Struct& type) {
    for (const Struct* inner : type.inner) write_struct(*inner);
    RustStruct rust{type.name, markdown_text(type.doc), type.size, {}, constants_of(type)};
    for (const Member& member : type.members) {
      rust.fields.push_back({member.name, type_of(member, type), member.count, member.offset,
                             markdown_text(member.doc)});
    }
    write_declaration(std::move(rust), type.builtin);
  }

  void write_vertex(const InputLayout& input, const VertexSlot& slot) {
    const Vertex vertex = vertex_of(input, slot);
    RustStruct rust{vertex_struct_name(input.name, slot.slot),
                    markdown_text(input.doc),
                    slot.size,
                    {},
                    constants_of(vertex, slot)};
    const auto pad = [&](std::uint32_t bytes, std::uint32_t end) {
      if (bytes == 0) return;
      rust.fields.push_back(
          {fmt::format("{}_{}", kPaddingName, end - bytes), "u8", bytes, end - bytes});
    };
    for (const VertexMember& member : vertex.members) {
      if (member.overlaps) continue;
      const Element& element = *member.element;
      pad(member.padding_before, element.offset);
      const char kind = "uif"[static_cast<std::size_t>(member.representation)];
      rust.fields.push_back({element.member_name, fmt::format("{}{}", kind, member.bits),
                             member.count > 1 ? member.count : 0, element.offset,
                             markdown_text(element.doc + '\n' + member.about())});
    }
    pad(slot.size - vertex.end, slot.size);
    write_declaration(std::move(rust), false);
  }

  void write_declaration(RustStruct type, bool builtin) {
    constexpr std::uint32_t kLongestDefault = 32;  // Longer arrays lack Default.
    const bool derives_default = std::ranges::all_of(
        type.fields, [](const RustField& field) { return field.count <= kLongestDefault; });
    const bool has_floats = std::ranges::any_of(
        type.fields, [&](const RustField& field) { return with_floats_.contains(field.type); });
    respell(type.fields);
    const std::string name = rust_type_name(type.name);
    if (has_floats) with_floats_.insert(name);
    std::string& check = checks_.emplace_back(
        fmt::format("super::{}{}, {}", builtin ? "cmdsig::" : "", name, type.size));
    out_.blank();
    out_.comment(type.doc);
    out_.line("#[repr(C)]");
    out_.line("#[derive(Clone, Copy, Debug, {}PartialEq{})]", derives_default ? "Default, " : "",
              has_floats ? "" : ", Eq");
    if (name == upper(name)) out_.line("#[allow(clippy::upper_case_acronyms)]");
    if (!builtin) out_.line("{}", kAllowed);
    out_.open("pub struct {}", name);
    for (const RustField& field : type.fields) {
      out_.comment(field.doc);
      out_.line("pub {}: {},", field.name,
                field.count == 0 ? field.type : fmt::format("[{}; {}]", field.type, field.count));
      check += fmt::format(", {}: {}", field.name, field.offset);
    }
    out_.close();
    if (!derives_default) write_default(name, type.fields);
    if (!type.constants.empty()) write_constants(name, type.constants);
  }

  void write_default(const std::string& name, std::span<const RustField> fields) {
    out_.blank();
    out_.open("impl ::core::default::Default for {}", name);
    out_.open("fn default() -> Self");
    out_.open("Self");
    for (const RustField& field : fields) {
      const std::string zero = fmt::format("{}::default()", field.type);
      out_.line("{}: {},", field.name,
                field.count == 0 ? zero : fmt::format("[{}; {}]", zero, field.count));
    }
    out_.close();
    out_.close();
    out_.close();
  }

  /// Bytes are u64, as wgpu and Vulkan take them.
  void write_constants(const std::string& name, std::span<const RecordConstant> constants) {
    out_.blank();
    out_.line("{}", kAllowed);
    out_.open("impl {}", name);
    FreeNames names;
    for (const RecordConstant& each : constants) {
      std::string words = identifier_from(snake_case(each.owner) + '_' + snake_case(each.what));
      if (is_digit(words.front())) words.insert(0, "_");
      out_.line("pub const {}: {} = {};", names.take_like(upper(words)),
                each.counts_bytes ? "u64" : "u32", each.value);
    }
    out_.close();
  }

  const Layout& layout_;
  CodeWriter out_;
  std::unordered_set<std::string> with_floats_ = {"f32"};  // Types that cannot be Eq.
  std::vector<std::string> checks_;                        // The arguments of each `layout!`.
};

}  // namespace

std::string emit_rust(const Layout& layout) { return RustWriter(layout).write(); }

}  // namespace cmdsig::compiler
