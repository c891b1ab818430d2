// Only identifiers and numbers reach the picture, so nothing here needs escaping.
#include <array>

#include <cmdsig/table/plural.hpp>
#include <cmdsig/text/code_writer.hpp>

#include "compiler/describe/description.hpp"
#include "templates.hpp"

namespace cmdsig::compiler {
namespace {

constexpr std::uint32_t kRowSize = 32;
constexpr std::uint32_t kByteWidth = 27;
constexpr std::uint32_t kRowHeight = 48;
constexpr std::uint32_t kMargin = 16;
constexpr std::uint32_t kLeft = 56;
constexpr std::uint32_t kWidth = kLeft + kRowSize * kByteWidth + kMargin;

/// A field's name inside its argument, over the bytes that it takes.
struct Label {
  std::string text;
  std::uint32_t offset;
  std::uint32_t size;
};

std::string fitted(const std::string& text, std::uint32_t bytes, std::uint32_t character_width) {
  const std::size_t room = (bytes * kByteWidth - 8) / character_width;
  if (text.size() <= room) return text;
  // Neighbours often differ only at the end, as ThreadGroupCountX and ThreadGroupCountY do.
  const std::size_t end = room / 2;
  return text.substr(0, room - 1 - end) + "\xE2\x80\xA6" + text.substr(text.size() - end);
}

/// A field that is its whole segment goes by its type, and a flat one by its last name.
std::string_view name_within(const Segment& segment, const Field& field) {
  if (field.path == segment.name) return name_of(field.type);
  const std::string_view rest =
      field.path.starts_with(segment.name) ? field.path.substr(segment.name.size()) : "";
  if (rest.starts_with('[')) return rest;
  return rest.starts_with('.') ? rest.substr(1) : field.path.substr(field.path.rfind('.') + 1);
}

class Picture {
 public:
  void add(const RecordDescription& record) {
    std::vector<Label> labels;
    auto segment = record.segments.begin();
    for (const Field& field : record.fields) {
      while (segment->offset + segment->size <= field.offset) ++segment;
      const std::string_view inner = name_within(*segment, field);
      if (field.offset % kRowSize + size_of(field.type) <= kRowSize) {
        labels.push_back({std::string(inner), field.offset, size_of(field.type)});
      } else {
        labels.push_back({fmt::format("{} low", inner), field.offset, kWordSize});
        labels.push_back({fmt::format("{} high", inner), field.offset + kWordSize, kWordSize});
      }
    }
    heading(record.name, record.summary, record.stride);
    map(record.segments, labels);
    for (const std::string& text : record.notes) note(text);
    y_ += kMargin;
  }

  void add(const InputLayout& input) {
    for (const VertexSlot& slot : input.slots) {
      std::vector<Segment> cells;
      std::vector<Label> labels;
      for (const std::size_t index : slot.elements) {
        const Element& element = input.elements[index];
        if (!cells.empty() && element.offset < cells.back().offset + cells.back().size) continue;
        cells.push_back(
            {Segment::Kind::kInputView, element.name(), element.offset, element.format->size});
        labels.push_back({std::string(element.format->name), element.offset, element.format->size});
      }
      heading(
          input.name,
          fmt::format("slot {}, {} per {}", slot.slot, plural(slot.size, "byte"),
                      input.elements[slot.elements.front()].per_instance ? "instance" : "vertex"),
          slot.size);
      map(cells, labels);
      y_ += kMargin;
    }
  }

  std::string finish() {
    CodeWriter out;
    out.expand(templates::kPictureSvg,
               {{"width", std::to_string(kWidth)}, {"height", std::to_string(y_ + 1)}});
    return out.take() + body_.take() + "</svg>\n";
  }

 private:
  static std::uint32_t x_of(std::uint32_t offset) { return kLeft + offset % kRowSize * kByteWidth; }

  void heading(std::string_view name, std::string_view about, std::uint32_t size) {
    y_ += 26;
    body_.line(
        R"(  <text x="{}" y="{}"><tspan class="title">{}</tspan><tspan dx="12" class="dim">{}</tspan></text>)",
        kLeft, y_, name, about);
    y_ += 22;
    for (std::uint32_t at = 0; at < std::min(size, kRowSize); at += kWordSize) {
      body_.line(R"(  <text x="{}" y="{}" class="dim">+{}</text>)", x_of(at) + 2, y_, at);
    }
    y_ += 5;
  }

  void note(std::string text) {
    constexpr std::size_t kLineLength = kRowSize * kByteWidth / 7;
    std::erase(text, '`');
    while (!text.empty()) {
      const std::size_t end = text.size() <= kLineLength
                                  ? text.size()
                                  : std::min(text.rfind(' ', kLineLength), text.size());
      y_ += 17;
      body_.line(R"(  <text x="{}" y="{}" class="dim">{}</text>)", kLeft, y_, text.substr(0, end));
      text.erase(0, end + 1);
    }
  }

  void cell(const Segment& segment) {
    constexpr auto kColours = std::to_array<std::string_view>(
        {"#ffe2a8", "#d9ccff", "#bfe3ff", "#bdf0c8", "#ffd0dc", "#e4e7eb", "#ffc9a3"});
    body_.line(R"(  <rect x="{}" y="{}" width="{}" height="{}" rx="5" class="cell" fill="{}"/>)",
               x_of(segment.offset), y_, segment.size * kByteWidth, kRowHeight,
               kColours.at(static_cast<std::size_t>(segment.kind)));
    body_.line(R"(  <text x="{}" y="{}" class="name">{}</text>)", x_of(segment.offset) + 6, y_ + 19,
               fitted(segment.name, segment.size, 8));
  }

  void map(std::span<const Segment> segments, std::span<const Label> labels) {
    auto label = labels.begin();
    for (const MapRow& row : byte_map(segments, kRowSize)) {
      body_.line(R"(  <text x="{}" y="{}" text-anchor="end" class="dim">{}</text>)", kLeft - 8,
                 y_ + 28, row.offset);
      for (const Segment& segment : row.cells) cell(segment);
      const std::uint32_t row_end = row.offset + kRowSize;
      for (; label != labels.end() && label->offset < row_end; ++label) {
        if (label->offset < row.offset) continue;
        const std::uint32_t x = x_of(label->offset);
        body_.line(R"(  <path d="M{} {}v22" class="tick"/>)", x, y_ + 25);
        body_.line(R"(  <text x="{}" y="{}">{}</text>)", x + 6, y_ + 38,
                   fitted(label->text, std::min(label->size, row_end - label->offset), 7));
      }
      y_ += kRowHeight;
    }
  }

  CodeWriter body_;
  std::uint32_t y_ = 0;
};

}  // namespace

std::string describe_as_svg(const Selection& selection) {
  Picture picture;
  for_each_record(selection, [&](const RecordDescription& record) { picture.add(record); });
  for (const InputLayout* input : selection.input_layouts) picture.add(*input);
  return picture.finish();
}

}  // namespace cmdsig::compiler
