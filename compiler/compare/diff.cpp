#include <algorithm>
#include <map>
#include <set>

#include <fmt/ranges.h>

#include <cmdsig/compiler/diff.hpp>
#include <cmdsig/compiler/layout.hpp>
#include <cmdsig/text/strings.hpp>

namespace cmdsig::compiler {
namespace {

struct Breaks {
  bool buffers;
  bool code;
};

constexpr Breaks kNothing = {false, false};
constexpr Breaks kBuffers = {true, false};
constexpr Breaks kCode = {false, true};
constexpr Breaks kBoth = {true, true};

/// Calls `both` for the items that two lists share by key, and `gone` and `added` for the others.
template <typename List, typename Key, typename Both, typename Gone, typename Added>
void match(const List& before, const List& after, Key key, Both both, Gone gone, Added added) {
  std::map<std::string, const typename List::value_type*> unmatched;
  for (const auto& item : after) unmatched.emplace(key(item), &item);
  for (const auto& item : before) {
    if (auto node = unmatched.extract(std::string(key(item)))) {
      both(item, *node.mapped());
    } else {
      gone(item);
    }
  }
  for (const auto& item : after) {
    if (unmatched.contains(std::string(key(item)))) added(item);
  }
}

template <typename Named>
std::string name_or_none(const Named* item) {
  return item == nullptr ? "none" : quote(item->name);
}

std::string namespace_name(const std::string& name) { return name.empty() ? "none" : quote(name); }

/// The descriptor tables and static samplers, whose registers no RootParameter holds.
std::set<std::string> indirect_bindings(const RootSignature& root) {
  std::set<std::string> found;
  for (const std::string& clause : root.clauses) {
    std::string plain = lower(clause);
    std::erase(plain, ' ');
    if (plain.starts_with("descriptortable") || plain.starts_with("staticsampler")) {
      found.insert(std::move(plain));
    }
  }
  return found;
}

/// `.size` of `vertices.size`, and nothing of `camera`.
std::string_view within_argument(const Field& field) {
  return field.path.substr(std::min(field.path.find_first_of(".["), field.path.size()));
}

std::string topology_name(Topology topology) {
  return topology == Topology::kUndefined ? "none" : info(topology).name;
}

std::string whole_type_name(const Member& member) {
  return member.count == 0 ? std::string(type_name(member))
                           : fmt::format("{}[{}]", type_name(member), member.count);
}

/// `true` or `false` for a number, and the marked members of an action.
std::string atomic_option(const Member& member) {
  if (member.atomics == 0) return "false";
  if (member.compound == nullptr) return "true";
  std::vector<std::string_view> names;
  for (std::size_t i = 0; (member.atomics >> i) != 0; ++i) {
    if (((member.atomics >> i) & 1U) != 0) names.push_back(member.compound->members.at(i).name);
  }
  return fmt::format("\"{}\"", fmt::join(names, ", "));
}

std::vector<Member> without_padding(std::vector<Member> members) {
  std::erase_if(members, [](const Member& member) { return member.is_padding(); });
  return members;
}

/// The fields of a record, and where its data ends.
struct RecordFields {
  std::vector<Field> fields;
  std::uint32_t end;
};

template <typename Bounded>
std::string range_of(FieldType type, const Bounded& bounded) {
  const std::string text = range_text(type, bounded.min, bounded.max);
  return text == ".." ? "any value" : text;
}

template <typename Declaration>
bool describes_buffers(const Declaration& declaration) {
  if constexpr (std::is_same_v<Declaration, Struct>) return !declaration.calls.empty();
  return std::is_same_v<Declaration, Signature>;
}

class Differ {
 public:
  std::vector<Change> compare(const Layout& before, const Layout& after) {
    subject_ = "schema";
    value("the namespace", namespace_name(before.cpp_namespace),
          namespace_name(after.cpp_namespace), kCode);
    declarations(own_structs(before), own_structs(after), "struct", &Differ::structure);
    declarations(before.root_signatures, after.root_signatures, "root signature",
                 &Differ::root_signature);
    declarations(before.input_layouts, after.input_layouts, "input layout", &Differ::input_layout);
    declarations(before.signatures, after.signatures, "signature", &Differ::signature);
    return std::move(changes_);
  }

 private:
  static std::vector<const Struct*> own_structs(const Layout& layout) {
    std::vector<const Struct*> structs = layout.structs;
    std::erase_if(structs,
                  [](const Struct* type) { return type->builtin || type->signature != nullptr; });
    return structs;
  }

  void add(std::string message, Breaks breaks) {
    changes_.push_back({subject_, std::move(message), breaks.buffers, breaks.code});
  }

  template <typename T>
  void value(std::string_view what, const T& before, const T& after, Breaks breaks) {
    if (before != after) add(fmt::format("{} changed from {} to {}", what, before, after), breaks);
  }

  void doc(std::string_view of, const std::string& before, const std::string& after) {
    if (before != after) add(fmt::format("the doc comment of {} changed", quote(of)), kNothing);
  }

  /// WGSL reads and writes an atomic only through its functions, and those take nothing else.
  void doc_and_atomics(const std::string& path, const Member& before, const Member& after) {
    doc(path, before.doc, after.doc);
    value("the `atomic` option of " + quote(path), atomic_option(before), atomic_option(after),
          kCode);
  }

  template <typename T>
  void declarations(const std::vector<const T*>& before, const std::vector<const T*>& after,
                    std::string_view noun, void (Differ::*compare_one)(const T&, const T&)) {
    const auto name = [](const T* item) {
      if constexpr (std::is_same_v<T, Signature>) {
        return item->name();
      } else {
        return item->name;
      }
    };
    const auto note = [&](const T* item, std::string_view what, Breaks breaks) {
      subject_ = name(item);
      add(fmt::format("the {} was {}", noun, what), breaks);
    };
    match(
        before, after, name,
        [&](const T* a, const T* b) {
          subject_ = name(a);
          renamed_.clear();
          (this->*compare_one)(*a, *b);
        },
        [&](const T* item) { note(item, "removed", describes_buffers(*item) ? kBoth : kCode); },
        [&](const T* item) { note(item, "added", kNothing); });
  }

  /// What a struct without calls does to buffers shows in the records that use it.
  void structure(const Struct& before, const Struct& after) {
    doc(before.name, before.doc, after.doc);
    value("the namespace", namespace_name(before.cpp_namespace),
          namespace_name(after.cpp_namespace), kCode);
    if (!before.calls.empty()) return struct_with_calls(before, after);
    match(
        without_padding(before.members), without_padding(after.members),
        [](const Member& member) { return member.name; },
        [&](const Member& a, const Member& b) {
          value("the type of " + quote(a.name), whole_type_name(a), whole_type_name(b), kCode);
          value("the offset of " + quote(a.name), a.offset, b.offset, kCode);
          value("the range of " + quote(a.name), range_of(a.scalar, a), range_of(b.scalar, b),
                kNothing);
          doc_and_atomics(a.name, a, b);
        },
        [&](const Member& member) { add(quote(member.name) + " was removed", kCode); },
        [&](const Member& member) { add(quote(member.name) + " was added", kNothing); });
  }

  void struct_with_calls(const Struct& before, const Struct& after) {
    value("the stride", before.size, after.size, kBuffers);
    match(
        before.calls, after.calls, [](const Call* each) { return each->path; },
        [&](const Call* a, const Call* b) { call(*a, *b); },
        [&](const Call* each) {
          add(fmt::format("the call {} was removed", quote(each->path)), kCode);
        },
        [&](const Call* each) {
          add(fmt::format("the call {} was added", quote(each->path)), kNothing);
        });
    OwnedTable strings;
    fields({fields_of(before, strings), before.data_size()},
           {fields_of(after, strings), after.data_size()});
    members(before, after);
  }

  /// A signature that a struct holds is also compared by itself.
  void call(const Call& before, const Call& after) {
    const std::string of = " of " + quote(after.path);
    value("the action" + of, info(before.action()).name, info(after.action()).name, kBoth);
    value("the offset" + of, before.offset, after.offset, kBuffers);
    input_assembler(of, *before.callee, *after.callee);
  }

  void input_assembler(const std::string& of, const Signature& before, const Signature& after) {
    value("the topology" + of, topology_name(before.table.topology),
          topology_name(after.table.topology),
          before.table.topology == Topology::kUndefined ? kNothing : kBuffers);
    value("the input layout" + of, name_or_none(before.input), name_or_none(after.input),
          before.input == nullptr
              ? kNothing
              : Breaks{after.input != nullptr && before.table.input != after.table.input, true});
  }

  void root_signature(const RootSignature& before, const RootSignature& after) {
    doc(before.name, before.doc, after.doc);
    if (before.clauses == after.clauses) return;
    const auto binding = [](const RootParameter& p) {
      return std::tie(p.kind, p.shader_register, p.space);
    };
    const auto had = indirect_bindings(before);
    const auto has = indirect_bindings(after);
    bool kept = before.parameters.size() <= after.parameters.size() &&
                std::includes(has.begin(), has.end(), had.begin(), had.end());
    for (std::size_t i = 0; kept && i < before.parameters.size(); ++i) {
      kept = binding(before.parameters[i]) == binding(after.parameters[i]) &&
             before.parameters[i].words <= after.parameters[i].words;
    }
    add(kept ? "the root signature changed, and keeps its parameters"
             : "the root signature's parameters changed",
        kept ? kNothing : kCode);
  }

  void input_layout(const InputLayout& before, const InputLayout& after) {
    doc(before.name, before.doc, after.doc);
    value("the namespace", namespace_name(before.cpp_namespace),
          namespace_name(after.cpp_namespace), kCode);
    const auto label = [](const Element& element) { return quote(upper(element.name())); };
    const auto rate = [](const Element& element) {
      return element.per_instance ? fmt::format("instance step {}", element.instance_step)
                                  : "per vertex";
    };
    match(
        before.elements, after.elements, label,
        [&](const Element& a, const Element& b) {
          value("the format of " + label(a), a.format->name, b.format->name, kBoth);
          value("the slot of " + label(a), a.slot, b.slot, kBoth);
          value("the offset of " + label(a), a.offset, b.offset, kBuffers);
          value("the rate of " + label(a), rate(a), rate(b), kBuffers);
          value("the location of " + label(a), &a - before.elements.data(),
                &b - after.elements.data(), kCode);
          doc(a.semantic, a.doc, b.doc);
        },
        [&](const Element& element) { add(label(element) + " was removed", kCode); },
        [&](const Element& element) {
          add(label(element) + " was added, and old vertices lack it", kBuffers);
        });
  }

  /// The item of `others` that takes exactly the place of `item` under another name.
  template <typename Item>
  static const Item* in_same_place(const Item& item, const std::vector<Item>& others) {
    auto other = std::lower_bound(
        others.begin(), others.end(), item.offset,
        [](const Item& each, std::uint32_t offset) { return each.offset < offset; });
    for (; other != others.end() && other->offset == item.offset; ++other) {
      if (other->type == item.type) return &*other;
    }
    return nullptr;
  }

  void argument(const Argument& a, const Argument& b) {
    const std::string of = " of " + quote(b.name);
    value("the type" + of, info(a.type).name, info(b.type).name, kBoth);
    value("the root parameter" + of, a.root_parameter, b.root_parameter, kCode);
    value("the destination offset" + of, a.dest_offset_words, b.dest_offset_words, kCode);
    value("the push constant offset" + of, a.push_offset, b.push_offset, kCode);
    value("the slot" + of, a.slot, b.slot, kBoth);
    const auto index_type = [](const Argument& each) {
      return std::string_view(each.vulkan_index_type ? "vulkan" : "d3d12");
    };
    value("the index type" + of, index_type(a), index_type(b), kBoth);
    value("the number of shaders" + of, a.shaders, b.shaders, kBoth);
    value("the size" + of, a.view_size, b.view_size,
          b.view_size > a.view_size ? kBuffers : kNothing);
    const bool looser = b.element_stride == 0 ||
                        (a.element_stride != 0 && a.element_stride % b.element_stride == 0);
    value("the element stride" + of, a.element_stride, b.element_stride,
          looser ? kNothing : kBuffers);
  }

  void arguments(const OwnedTable& before, const OwnedTable& after) {
    const auto has = [](const OwnedTable& table, std::string_view name) {
      return std::any_of(table.arguments.begin(), table.arguments.end(),
                         [&](const Argument& a) { return a.name == name; });
    };
    match(
        before.arguments, after.arguments, [](const Argument& a) { return a.name; },
        [&](const Argument& a, const Argument& b) { argument(a, b); },
        [&](const Argument& a) {
          const Argument* b = in_same_place(a, after.arguments);
          if (b == nullptr || has(before, b->name)) {
            return add(fmt::format("the argument {} was removed", quote(a.name)),
                       a.size == 0 ? kCode : kBoth);
          }
          add(fmt::format("the argument {} is now called {}", quote(a.name), quote(b->name)),
              kCode);
          renamed_.insert(a.name);
          argument(a, *b);
        },
        [&](const Argument& b) {
          const Argument* a = in_same_place(b, before.arguments);
          if (a != nullptr && !has(after, a->name)) return;
          // A counter takes no bytes, but it overwrites a constant that old code may set.
          add(fmt::format("the argument {} was added", quote(b.name)),
              b.size == 0 ? kCode : kBuffers);
        });
  }

  void field(const Field& a, const Field& b) {
    if (a.offset != b.offset) {
      add(fmt::format("{} moved from byte {} to {}", quote(b.path), a.offset, b.offset), kBuffers);
    }
    value("the type of " + quote(b.path), name_of(a.type), name_of(b.type), kBoth);
    value("the range of " + quote(b.path), range_of(a.type, a), range_of(b.type, b),
          b.min > a.min || b.max < a.max ? kBuffers : kNothing);
  }

  void fields(const RecordFields& before, const RecordFields& after) {
    const auto paths = [](const RecordFields& record) {
      std::set<std::string_view> all;
      for (const Field& each : record.fields) all.insert(each.path);
      return all;
    };
    const auto old_paths = paths(before);
    const auto new_paths = paths(after);
    match(
        before.fields, after.fields, [](const Field& each) { return each.path; },
        [&](const Field& a, const Field& b) { field(a, b); },
        [&](const Field& a) {
          const Field* b = in_same_place(a, after.fields);
          if (b == nullptr || old_paths.contains(b->path)) {
            return add(quote(a.path) + " was removed", kCode);
          }
          const bool said_of_argument =
              a.argument != kNone && b->argument != kNone &&
              renamed_.contains(a.path.substr(0, a.path.size() - within_argument(a).size())) &&
              within_argument(a) == within_argument(*b);
          if (!said_of_argument) {
            add(fmt::format("{} is now called {}", quote(a.path), quote(b->path)), kCode);
          }
          field(a, *b);
        },
        [&](const Field& b) {
          const Field* a = in_same_place(b, before.fields);
          if (a != nullptr && !new_paths.contains(a->path)) return;
          const bool harmless = b.argument == kNone && b.offset >= before.end && !b.bounded();
          add(fmt::format("{} was added at byte {}", quote(b.path), b.offset),
              harmless ? kNothing : kBuffers);
        });
  }

  void signature(const Signature& before, const Signature& after) {
    doc(before.name(), before.record.doc, after.record.doc);
    value("the stride", before.table.stride, after.table.stride, kBuffers);
    value("the root signature", name_or_none(before.root), name_or_none(after.root),
          before.root == nullptr ? kNothing : kCode);
    input_assembler("", before, after);
    value("the node mask", before.node_mask, after.node_mask, kNothing);
    arguments(before.table, after.table);
    fields({before.table.fields, before.record.data_size()},
           {after.table.fields, after.record.data_size()});
    members(before.record, after.record);
  }

  /// What the fields do not show. A struct with a declaration of its own is compared there.
  void members(const Struct& before, const Struct& after, const std::string& prefix = "") {
    const auto ignore = [](const Member&) {};
    match(
        before.members, after.members, [](const Member& member) { return member.name; },
        [&](const Member& a, const Member& b) {
          const std::string path = prefix + a.name;
          doc_and_atomics(path, a, b);
          if (a.compound == nullptr || b.compound == nullptr || a.compound->argument ||
              b.compound->argument) {
            return;
          }
          value("the struct of " + quote(path), a.compound->name, b.compound->name, kCode);
          if (std::ranges::count(before.inner, a.compound) != 0)
            members(*a.compound, *b.compound, path + ".");
        },
        ignore, ignore);
  }

  std::string subject_;
  std::set<std::string_view> renamed_;  // The old names of the subject's arguments.
  std::vector<Change> changes_;
};

}  // namespace

std::vector<Change> diff(const Layout& before, const Layout& after) {
  return Differ().compare(before, after);
}

}  // namespace cmdsig::compiler
