#include "compiler/emit/host/members.hpp"

#include <fmt/format.h>

#include <cmdsig/text/strings.hpp>

namespace cmdsig::compiler {
namespace {

Representation representation_of(const VertexFormat& format, std::uint32_t bits) {
  const Numeric numeric = format.numeric;
  if (numeric == Numeric::kFloat && bits == 32 && !format.packed()) return Representation::kFloat;
  return numeric == Numeric::kSint || numeric == Numeric::kSnorm || numeric == Numeric::kSscaled
             ? Representation::kSigned
             : Representation::kUnsigned;
}

}  // namespace

std::vector<RecordConstant> constants_of(const Struct& type) {
  if (!is_record(type)) return {};
  std::vector<RecordConstant> all = {{"", "Stride", type.size}};
  for (const Call* call : type.calls)
    all.push_back({identifier_from(call->path), "Offset", call->offset});
  if (type.signature == nullptr) return all;
  const OwnedTable& table = type.signature->table;
  all.reserve(2 + 3 * table.arguments.size());
  all.push_back({"", "PackedSize", table.packed_size});
  for (const Argument& argument : table.arguments) {
    const std::string name(argument.name);
    if (argument.size != 0) {
      all.push_back({name, "Offset", argument.offset});
      all.push_back({name, "Size", argument.size});
    }
    if (is_root(argument.type)) {
      all.push_back({name, "RootParameter", argument.root_parameter, false});
    } else if (argument.type == ArgumentType::kVertexBufferView) {
      all.push_back({name, "Slot", argument.slot, false});
    }
  }
  return all;
}

std::string VertexMember::about() const {
  return fmt::format("{}, {}", element->name(), element->format->name);
}

Vertex vertex_of(const InputLayout& input, const VertexSlot& slot) {
  Vertex vertex;
  for (const std::size_t index : slot.elements) {
    const Element& element = input.elements[index];
    const VertexFormat& format = *element.format;
    const bool padded = format.name.find('X') != std::string_view::npos;
    const std::uint32_t count = format.packed() ? 1 : format.components + (padded ? 1 : 0);
    const std::uint32_t bits = 8 * format.size / count;
    const bool overlaps = element.offset < vertex.end;
    vertex.members.push_back({&element, static_cast<std::uint32_t>(index), count, bits,
                              representation_of(format, bits),
                              overlaps ? 0 : element.offset - vertex.end, overlaps});
    if (!overlaps) vertex.end = element.offset + format.size;
  }
  return vertex;
}

std::vector<RecordConstant> constants_of(const Vertex& vertex, const VertexSlot& slot) {
  std::vector<RecordConstant> all = {{"", "Slot", slot.slot, false}, {"", "Stride", slot.size}};
  for (const VertexMember& member : vertex.members) {
    all.push_back({member.element->member_name, "Offset", member.element->offset});
    all.push_back({member.element->member_name, "Location", member.location, false});
  }
  return all;
}

}  // namespace cmdsig::compiler
