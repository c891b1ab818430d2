#include "compiler/describe/description.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <cmdsig/compiler/describe.hpp>
#include <cmdsig/table/hand_written.hpp>
#include <cmdsig/text/strings.hpp>

namespace cmdsig::compiler {
namespace {

Segment::Kind segment_kind(ArgumentType type) {
  if (is_action(type)) return Segment::Kind::kAction;
  if (is_input_view(type)) return Segment::Kind::kInputView;
  if (type == ArgumentType::kExecutionSet) return Segment::Kind::kExecutionSet;
  return is_root_view(type) ? Segment::Kind::kRootView : Segment::Kind::kConstant;
}

std::string type_with_bounds(const Field& field) {
  const std::string type(name_of(field.type));
  return field.bounded() ? type + ' ' + range_text(field.type, field.min, field.max) : type;
}

/// What a word or an address of a root argument is to D3D12 and to Vulkan.
std::pair<std::string, std::string> destination(const Argument& argument, std::uint32_t offset) {
  const std::uint32_t within = offset - argument.offset;
  const std::string d3d12 =
      is_root_view(argument.type)
          ? upper(info(argument.type).default_name)
          : fmt::format("word {}", argument.dest_offset_words + within / kWordSize);
  return {fmt::format("root parameter {}, {}", argument.root_parameter, d3d12),
          fmt::format("push constants + {}", argument.push_offset + within)};
}

/// Rows of a table of fields, each with its offset.
using FieldRows = std::vector<std::pair<std::uint32_t, std::vector<std::string>>>;

void add_row(FieldRows& rows, std::uint32_t offset, std::uint32_t size, std::string_view path,
             std::string type = {}, std::pair<std::string, std::string> names = {}) {
  rows.push_back({offset,
                  {std::to_string(offset), std::to_string(size), std::string(path), std::move(type),
                   std::move(names.first), std::move(names.second)}});
}

void add_argument_rows(FieldRows& rows, const Table& table, const Argument& argument) {
  if (argument.type == ArgumentType::kIncrementingConstant) {
    return add_row(rows, argument.offset, 0, argument.name, "incrementing",
                   destination(argument, argument.offset));
  }
  const std::span<const MemberInfo> members = info(argument.type).members;
  std::size_t position = 0;
  for (const Field& field : table.fields_of(argument)) {
    std::pair<std::string, std::string> names = {"", "execution set index"};
    if (is_root(argument.type)) {
      names = destination(argument, field.offset);
    } else if (!members.empty()) {
      names = {std::string(members[position].d3d12), std::string(members[position].vulkan)};
    }
    add_row(rows, field.offset, size_of(field.type), field.path, type_with_bounds(field),
            std::move(names));
    ++position;
  }
}

/// `fields` are all of the record's, and `calls` say which of them are arguments.
TextTable field_table(std::span<const Table> calls, std::span<const Field> fields,
                      std::uint32_t stride) {
  FieldRows rows;
  for (const Table& call : calls) {
    for (const Argument& argument : call.arguments) add_argument_rows(rows, call, argument);
  }
  std::uint32_t end = 0;
  const auto pad_to = [&](std::uint32_t offset) {
    if (offset > end) add_row(rows, end, offset - end, "(padding)");
  };
  for (const Field& field : fields) {
    pad_to(field.offset);
    end = field.offset + size_of(field.type);
    if (field.argument == kNone)
      add_row(rows, field.offset, size_of(field.type), field.path, type_with_bounds(field));
  }
  pad_to(stride);
  std::stable_sort(rows.begin(), rows.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  TextTable table{{"offset", "size", "field", "type", "D3D12", "Vulkan"}};
  for (auto& row : rows) table.rows.push_back(std::move(row.second));
  return table;
}

std::vector<Segment> segments(std::span<const Table> calls, std::span<const Field> fields,
                              std::uint32_t stride) {
  std::vector<Segment> used;
  for (const Field& field : fields) {
    if (field.argument != kNone) continue;
    const std::string_view member = field.path.substr(0, field.path.find_first_of(".["));
    if (used.empty() || used.back().name != member ||
        used.back().offset + used.back().size != field.offset) {
      used.push_back({Segment::Kind::kTail, std::string(member), field.offset, 0});
    }
    used.back().size += size_of(field.type);
  }
  for (const Table& call : calls) {
    for (const Argument& argument : call.arguments) {
      if (argument.size != 0)
        used.push_back({segment_kind(argument.type), std::string(argument.name), argument.offset,
                        argument.size});
    }
  }
  std::sort(used.begin(), used.end(),
            [](const Segment& a, const Segment& b) { return a.offset < b.offset; });
  std::vector<Segment> all;
  const auto pad_to = [&](std::uint32_t offset) {
    const std::uint32_t end = all.empty() ? 0 : all.back().offset + all.back().size;
    if (offset > end) all.push_back({Segment::Kind::kPadding, "padding", end, offset - end});
  };
  for (Segment& segment : used) {
    pad_to(segment.offset);
    all.push_back(std::move(segment));
  }
  pad_to(stride);
  return all;
}

void add_spelling_note(std::vector<std::string>& notes, const Table& table, Spelling spelling,
                       std::string_view written_as) {
  const HandWritten guess = hand_written(table, spelling);
  if (guess.first_moved != kNone) {
    const Field& field = table.fields[guess.first_moved];
    notes.push_back(fmt::format("{} would put `{}` at {}, not {}, and take {} bytes", written_as,
                                field.path, guess.offsets[guess.first_moved], field.offset,
                                guess.stride));
  } else if (guess.stride != table.stride) {
    notes.push_back(
        fmt::format("{} would take {} bytes, not {}", written_as, guess.stride, table.stride));
  }
}

std::string summary(const Signature& signature) {
  const Table table = signature.table.view();
  std::string text = fmt::format("{}, stride {} ({} packed",
                                 is_compute(table.action().type) ? "compute" : "graphics",
                                 table.stride, table.packed_size);
  if (signature.tail_size != 0) text += fmt::format(", {} tail", signature.tail_size);
  if (const std::uint32_t end = table.packed_size + signature.tail_size; end != table.stride) {
    text += fmt::format(", {} padding", table.stride - end);
  }
  if (!table.needs_root_signature()) return text + "), needs no root signature";
  return text + fmt::format("), root cost {}{} of {} words",
                            signature.root != nullptr ? "" : "at least ",
                            root_cost_words(signature.parameters), limit::kRootCostWords);
}

RecordDescription describe_signature(const Signature& signature) {
  const Table table = signature.table.view();
  const std::span calls(&table, 1);
  return {signature.name(),
          summary(signature),
          table.stride,
          signature.table.fields,
          segments(calls, table.fields, table.stride),
          {field_table(calls, table.fields, table.stride)},
          layout_notes(signature)};
}

RecordDescription describe_struct(const Struct& holder, std::span<const Call* const> chosen,
                                  OwnedTable& strings) {
  const std::vector<Table> calls = call_tables(holder);
  const std::vector<Field> fields = fields_of(holder, strings);
  TextTable list{{"call", "action", "offset", "stride"}};
  std::vector<std::string> notes;
  for (const Call* call : chosen) {
    list.rows.push_back({call->name(), std::string(info(call->action()).name),
                         std::to_string(call->offset), std::to_string(holder.size)});
    if (!call->is_over) continue;
    notes.push_back(fmt::format("`{}` reads bytes {}..{} as a {}, and is no member", call->path,
                                call->offset, call->table.packed_size - 1,
                                info(call->action()).name));
  }
  return {
      holder.name,
      fmt::format("struct with {}, stride {}", plural(holder.calls.size(), "call"), holder.size),
      holder.size,
      fields,
      segments(calls, fields, holder.size),
      {field_table(calls, fields, holder.size), std::move(list)},
      std::move(notes)};
}

}  // namespace

void for_each_record(const Selection& selection,
                     const std::function<void(const RecordDescription&)>& visit) {
  for (const Signature* signature : selection.signatures) visit(describe_signature(*signature));
  for (auto first = selection.calls.begin(); first != selection.calls.end();) {
    const Struct* holder = (*first)->holder;
    const auto last = std::find_if(first, selection.calls.end(),
                                   [&](const Call* each) { return each->holder != holder; });
    OwnedTable strings;
    visit(describe_struct(*holder, {first, last}, strings));
    first = last;
  }
}

std::vector<MapRow> byte_map(std::span<const Segment> segments, std::uint32_t row_size) {
  std::vector<MapRow> rows;
  for (const Segment& segment : segments) {
    const std::uint32_t end = segment.offset + segment.size;
    for (std::uint32_t at = segment.offset; at < end;) {
      const std::uint32_t row = at / row_size * row_size;
      const std::uint32_t size = std::min(end, row + row_size) - at;
      const bool far_inside = at >= segment.offset + 2 * row_size && at + 2 * row_size < end;
      if (!far_inside) {
        if (rows.empty() || rows.back().offset != row) rows.push_back({row, {}});
        rows.back().cells.push_back({segment.kind, segment.name, at, size});
      }
      at += size;
    }
  }
  return rows;
}

std::string summary(const InputLayout& input) {
  std::string text = "input layout";
  for (const VertexSlot& slot : input.slots) {
    text += fmt::format(", {} in slot {}", plural(slot.size, "byte"), slot.slot);
  }
  return text;
}

TextTable element_table(const InputLayout& input) {
  TextTable rows{{"location", "slot", "offset", "size", "semantic", "rate", "D3D12", "Vulkan"}};
  for (const Element& element : input.elements) {
    rows.rows.push_back(
        {std::to_string(rows.rows.size()), std::to_string(element.slot),
         std::to_string(element.offset), std::to_string(element.format->size), element.name(),
         element.per_instance ? fmt::format("instance, step {}", element.instance_step) : "vertex",
         std::string(element.format->is_vulkan_only() ? "" : element.format->name),
         std::string(element.format->vulkan_name)});
  }
  return rows;
}

std::vector<std::string> layout_notes(const Signature& signature) {
  const Table table = signature.table.view();
  std::vector<std::string> notes;
  const auto unaligned =
      std::find_if(table.fields.begin(), table.fields.end(), [](const Field& field) {
        return field.type == FieldType::kAddress && field.offset % 8 != 0;
      });
  if (unaligned != table.fields.end()) {
    notes.push_back(fmt::format(
        "`{}` is an address at offset {}, 4 modulo 8: legal, and where the GPU reads it",
        unaligned->path, unaligned->offset));
  }
  add_spelling_note(notes, table, kPlainCpp, "a hand-written C++ struct with 64-bit addresses");
  add_spelling_note(notes, table, kPlainStd430, "a hand-written std430 struct with vectors");
  return notes;
}

std::string describe(const Layout& layout, DescriptionFormat format, std::string_view signature) {
  const Selection selection = select(layout, signature);
  switch (format) {
    case DescriptionFormat::kText: break;
    case DescriptionFormat::kJson: return describe_as_json(selection);
    case DescriptionFormat::kMarkdown: return describe_as_markdown(selection);
    case DescriptionFormat::kSvg: return describe_as_svg(selection);
  }
  return describe_as_text(selection);
}

}  // namespace cmdsig::compiler
