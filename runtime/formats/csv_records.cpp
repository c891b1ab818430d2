#include "runtime/formats/csv_records.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include <cmdsig/text/numbers.hpp>
#include <cmdsig/text/strings.hpp>

#include "runtime/formats/bare_numbers.hpp"
#include "runtime/formats/csv.hpp"
#include "runtime/formats/record_builder.hpp"

namespace cmdsig::formats {
namespace {

using Row = std::vector<CsvCell>;

/// RenderDoc's columns when no format is set: hex words, whatever the record's size.
bool is_raw_words(const Row& header) {
  return header.size() >= 2 && same_word(header[0].text, "Element") &&
         (same_word(header[1].text, "data.x") || same_word(header[1].text, "data"));
}

/// What a column's cells say about its radix. RenderDoc pads hex to 8 or 16 digits, with no 0x.
struct RadixEvidence {
  bool all_padded = true;
  bool all_digits = true;  ///< Hex digits.
  bool letters = false;
  bool leading_zero = false;
  std::optional<CsvCell> differing;  ///< The first cell whose value depends on the radix.

  void add(const CsvCell& cell) {
    const std::string_view text = cell.text;
    if (text == kPastTheData) return;
    all_digits =
        all_digits && text.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
    all_padded = all_padded && (text.size() == 8 || text.size() == 16);
    letters = letters || !std::all_of(text.begin(), text.end(), is_digit);
    leading_zero = leading_zero || (text.size() > 1 && text.front() == '0');
    const std::size_t first = text.find_first_not_of('0');
    if (!differing && first != std::string_view::npos &&
        (first + 1 < text.size() || !is_digit(text[first]))) {
      differing = cell;
    }
  }
};

/// The first floats that have a point, or those that have a comma.
struct MarkUse {
  std::optional<CsvCell> certain;  ///< The mark is a decimal one.
  std::optional<CsvCell> doubtful;
};

struct CsvColumn {
  std::optional<Destination> destination;  ///< Empty for one that is not data.
  bool hex = false;
};

class CsvRecords {
 public:
  CsvRecords(SourceText& source, const RecordCodec& codec, Radix numbers, Diagnostics& diagnostics)
      : source_(source),
        codec_(codec),
        numbers_(numbers),
        diagnostics_(diagnostics),
        rows_(source, ',') {}

  std::optional<std::string> read() && {
    if (!find_header()) return std::nullopt;
    renderdoc_ =
        same_word(header_.front().text, "Element") && !destination_of(header_.front().text);
    const std::optional<Destination> second =
        header_.size() > 1 ? destination_of(header_[1].text) : std::nullopt;
    raw_ = renderdoc_ && is_raw_words(header_) && (!second || second->by_short_name);
    map_columns();
    settle_radixes();
    refuse_mixed_marks();
    if (diagnostics_.errors() != 0) return std::string();
    return raw_ ? read_words() : read_fields();
  }

 private:
  /// RenderDoc may put the name of the format's variable before each column.
  [[nodiscard]] std::optional<Destination> destination_of(std::string_view name) const {
    if (const auto found = codec_.find(name)) return found;
    return renderdoc_ ? codec_.find(name.substr(name.find('.') + 1)) : std::nullopt;
  }

  /// The header is the row near the top, under any separator, that names the most fields.
  /// What is above it is a title.
  bool find_header() {
    constexpr int kMostTitleRows = 20;
    std::size_t best = 0;
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      CsvReader reader(source_, separator);
      Row row;
      for (int i = 0; i < kMostTitleRows && reader.next(row); ++i) {
        auto score = static_cast<std::size_t>(
            std::count_if(row.begin(), row.end(),
                          [&](const CsvCell& cell) { return codec_.find(cell.text).has_value(); }));
        if (row.size() > 1 && same_word(row.front().text, "Element")) score += row.size();
        // Between spaces, `x = 1` has a name too.
        const auto is_no_name = [](const CsvCell& cell) {
          return cell.text.find_first_of("=:0123456789") == 0;
        };
        if (score <= best || (separator == ' ' && std::any_of(row.begin(), row.end(), is_no_name)))
          continue;
        best = score;
        header_ = row;
        rows_ = reader;
      }
    }
    return best != 0;
  }

  void map_columns() {
    std::vector<const CsvCell*> unknown;
    for (const CsvCell& name : header_) {
      CsvColumn& column = columns_.emplace_back();
      const bool first = columns_.size() == 1;
      if (raw_ && !first) {
        column.destination = Destination{&codec_.table().fields.front(), 0, FieldType::kU32};
      }
      if (raw_ || name.text.empty() || (renderdoc_ && first)) continue;
      column.destination = destination_of(name.text);
      if (column.destination && is_named_in_full(*column.destination)) column.destination.reset();
      if (!column.destination && !is_not_data(name.text)) unknown.push_back(&name);
      if (column.destination) refuse_if_repeated(*column.destination, name);
    }
    const bool spare = !unknown.empty() && has_every_field();
    for (const CsvCell* name : unknown) {
      // What starts with `$` was meant for us.
      if (spare && !name->text.starts_with('$')) {
        diagnostics_.report(Rule::kUnknownColumn, name->span,
                            fmt::format("{} has no field {}, so this column is left out",
                                        quote(codec_.table().name), quote(name->text)));
      } else {
        codec_.report_unknown(name->text, name->span, diagnostics_);
      }
    }
  }

  /// Beside `vertices.size`, a column `size` is something else.
  [[nodiscard]] bool is_named_in_full(const Destination& destination) const {
    return destination.by_short_name &&
           std::any_of(header_.begin(), header_.end(), [&](const CsvCell& name) {
             const std::optional<Destination> other = destination_of(name.text);
             return other && other->field == destination.field && !other->by_short_name;
           });
  }

  void refuse_if_repeated(const Destination& destination, const CsvCell& name) {
    if (destination.field == nullptr) return;
    for (std::uint32_t byte = 0; byte < size_of(destination.type); byte += kWordSize) {
      const auto [first, fresh] = named_words_.try_emplace(destination.offset + byte, name.span);
      if (fresh) continue;
      return diagnostics_.report_pair(
          Rule::kDuplicateKey, name.span,
          fmt::format("{} is given twice", quote(destination.field->path)), first->second,
          "its first column is here", "delete one of the columns, or start its name with #");
    }
  }

  /// Then an unknown column is no field misspelt.
  [[nodiscard]] bool has_every_field() const {
    std::set<const Field*> given;
    for (const CsvColumn& column : columns_) {
      if (column.destination) given.insert(column.destination->field);
    }
    given.erase(nullptr);
    return given.size() == codec_.table().fields.size();
  }

  /// Empty where the cells could be either.
  [[nodiscard]] std::optional<bool> is_hex(const Destination& destination,
                                           const RadixEvidence& seen) const {
    if (!seen.all_digits || !seen.differing) return false;
    // Our own buffer format makes addresses hex. A spreadsheet strips the zeros that RenderDoc
    // padded.
    const bool is_meant_as_hex =
        raw_ || (renderdoc_ && (destination.is_half() || destination.type == FieldType::kAddress));
    if (seen.all_padded && (seen.letters || (renderdoc_ && seen.leading_zero))) return true;
    if (seen.all_padded && is_meant_as_hex && (raw_ || numbers_ != Radix::kDecimal)) return true;
    const bool doubtful = is_meant_as_hex || (seen.all_padded && (renderdoc_ || seen.leading_zero));
    if (!doubtful) return false;
    return numbers_ == Radix::kUnstated ? std::nullopt : std::optional(numbers_ == Radix::kHex);
  }

  void settle_radixes() {
    std::vector<RadixEvidence> evidence(columns_.size());
    CsvReader reader = rows_;
    for (Row row; next_data(reader, row);) {
      for (std::size_t i = 0; i < std::min(row.size(), evidence.size()); ++i) {
        evidence[i].add(row[i]);
        note_decimal_mark(columns_[i], row[i]);
      }
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::optional<Destination>& destination = columns_[i].destination;
      if (!destination || destination->field == nullptr) continue;
      const std::optional<bool> hex = is_hex(*destination, evidence[i]);
      columns_[i].hex = hex.value_or(false);
      if (hex) continue;
      diagnostics_.report(Rule::kBadValue, evidence[i].differing->span,
                          fmt::format("{} in the column {} could be hex or decimal",
                                      quote(evidence[i].differing->text), quote(header_[i].text)),
                          "say which with --numbers hex or --numbers decimal");
    }
  }

  /// Three digits after the mark could be thousands. Where another cell has the other mark, they
  /// are.
  void note_decimal_mark(const CsvColumn& column, const CsvCell& cell) {
    const std::size_t mark = cell.text.find_first_of(".,");
    if (!column.destination || !is_float(column.destination->type) || mark == std::string::npos)
      return;
    MarkUse& use = cell.text[mark] == '.' ? points_ : commas_;
    std::optional<CsvCell>& first = is_like_thousands(cell.text, mark) ? use.doubtful : use.certain;
    if (!first) first = cell;
  }

  void refuse_mixed_marks() {
    for (const auto& [one, other] : {std::pair(&points_, &commas_), {&commas_, &points_}}) {
      const std::optional<CsvCell>& beside = other->certain ? other->certain : other->doubtful;
      if (!one->doubtful || !beside) continue;
      return diagnostics_.report_pair(
          Rule::kBadValue, one->doubtful->span,
          fmt::format("beside {}, the mark in {} may part thousands", quote(beside->text),
                      quote(one->doubtful->text)),
          beside->span, "this cell has the other decimal mark",
          "use one decimal mark in the file, and no thousands separators");
    }
  }

  /// Skips a header that is repeated, as in files that were joined, and the end of a Markdown
  /// block.
  bool next_data(CsvReader& reader, Row& row) const {
    const auto same_text = [](const CsvCell& a, const CsvCell& b) { return a.text == b.text; };
    while (reader.next(row)) {
      if (row.front().text.starts_with("```")) continue;
      if (!std::equal(row.begin(), row.end(), header_.begin(), header_.end(), same_text)) {
        return true;
      }
    }
    return false;
  }

  /// The cell's text as RecordCodec::parse() takes it.
  [[nodiscard]] std::string plain_number(const CsvColumn& column, std::string text) const {
    constexpr std::string_view kMinusSign = "\xE2\x88\x92";
    if (column.destination->field == nullptr) return text;
    if (column.hex) return "0x" + text;
    if (text.starts_with(kMinusSign)) text.replace(0, kMinusSign.size(), "-");
    const std::size_t point = text.find_first_of(".,");
    if (point == std::string::npos || !parse_signed(std::string_view(text).substr(0, point))) {
      return text;
    }
    // Three digits after the mark could be thousands, so those are left to fail.
    const bool like_thousands = is_like_thousands(text, point);
    if (is_float(column.destination->type)) {
      if (rows_.separator() == ';' || !like_thousands) text[point] = '.';
    } else if (!like_thousands && text.find_first_not_of('0', point + 1) == std::string::npos) {
      text.resize(point);
    }
    return text;
  }

  void check_width(const Row& row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].text.empty() || (i < header_.size() && (!header_[i].text.empty() || i == 0))) {
        continue;
      }
      diagnostics_.fail(Rule::kSyntax, row[i].span, "this cell has no column in the header",
                        "look for a separator inside a cell, such as a decimal comma");
    }
  }

  std::string read_fields() {
    RecordBuilder builder(codec_, diagnostics_);
    for (Row row; next_data(rows_, row);) {
      check_width(row);
      const auto past = [](const CsvCell& cell) { return cell.text == kPastTheData; };
      if (renderdoc_ && std::all_of(row.begin() + 1, row.end(), past)) continue;
      builder.begin(source_.span(row.front().span.begin, row.back().span.end));
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (!columns_[i].destination) continue;
        if (renderdoc_ && past(row[i])) {
          diagnostics_.fail(Rule::kBadValue, row[i].span,
                            "the exported range ends inside this record",
                            "export a whole number of records, or delete this row");
        }
        builder.set(*columns_[i].destination, plain_number(columns_[i], row[i].text), row[i].span);
      }
      builder.end();
    }
    return builder.take();
  }

  std::string read_words() {
    std::string bytes;
    bool ended = false;
    for (Row row; next_data(rows_, row);) {
      check_width(row);
      for (std::size_t i = 1; i < columns_.size(); ++i) {
        if (i >= row.size() || row[i].text == kPastTheData) {
          ended = true;
          continue;
        }
        const auto word = parse_unsigned((columns_[i].hex ? "0x" : "") + row[i].text);
        if (!word || *word > kNone || ended) {
          diagnostics_.fail(Rule::kBadValue, row[i].span,
                            ended ? "words are missing before this one"
                                  : fmt::format("{} is not a 32-bit word", quote(row[i].text)),
                            "export the buffer again, as raw bytes if you can");
        }
        append_little_endian(bytes, *word, kWordSize);
      }
    }
    return bytes;
  }

  SourceText& source_;
  const RecordCodec& codec_;
  Radix numbers_;
  Diagnostics& diagnostics_;
  CsvReader rows_;  // At the first row after the header.
  Row header_;
  std::vector<CsvColumn> columns_;
  std::map<std::uint32_t, Span> named_words_;
  bool renderdoc_ = false;
  bool raw_ = false;
  MarkUse points_;
  MarkUse commas_;
};

}  // namespace

std::optional<std::string> read_csv_records(SourceText& source, const RecordCodec& codec,
                                            Radix numbers, Diagnostics& diagnostics) {
  return CsvRecords(source, codec, numbers, diagnostics).read();
}

}  // namespace cmdsig::formats
