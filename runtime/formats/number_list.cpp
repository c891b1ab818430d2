#include "runtime/formats/number_list.hpp"

#include <bit>
#include <cmath>
#include <set>

#include "runtime/formats/bare_numbers.hpp"
#include "runtime/formats/number_tokens.hpp"
#include "runtime/formats/record_builder.hpp"

namespace cmdsig::formats {
namespace {

constexpr std::size_t kMaxListSize = 64 * kMebibyte;

/// What each number stands for.
enum class Unit : std::uint8_t {
  kWord,
  kHexWord,  ///< With or without 0x.
  kByte,
  kHexBytes,  ///< Any number of them, in memory order.
};

std::string_view without_suffix(std::string_view number) {
  return number.ends_with('u') || number.ends_with('U') ? number.substr(0, number.size() - 1)
                                                        : number;
}

class NumberList {
 public:
  NumberList(const SourceText& source, const RecordCodec* codec, const RecordsOptions& options,
             Diagnostics& diagnostics)
      : source_(source), codec_(codec), options_(options), diagnostics_(diagnostics) {}

  std::string read() && {
    NumberTokens found = find_numbers(
        source_,
        codec_ != nullptr
            ? fmt::format("leave only numbers, or start with a header that names the fields of {}, "
                          "as `cmdsig dump --format csv` writes it",
                          quote(codec_->table().name))
            : "leave only numbers, or turn the file into bytes with `cmdsig pack` and its schema",
        diagnostics_);
    numbers_ = std::move(found.list);
    if (numbers_.empty())
      diagnostics_.fail(Rule::kSyntax, source_.span(0, 0), "there are no numbers in this text",
                        "give a file of records");
    if (codec_ != nullptr && has_names()) return read_by_name();
    all_have_points_ =
        all([](std::string_view text) { return text.find('.') != std::string_view::npos; });
    unit_ = settle_unit(lower(found.before));
    if (unit_ != Unit::kWord) return checked(read_in_order());
    const std::size_t length = row_length();
    if (codec_ != nullptr && length == codec_->table().fields.size() && needs_fields())
      return read_by_position();
    check_row_length(length);
    return checked(read_in_order());
  }

 private:
  [[noreturn]] void fail(std::string_view where, std::string message, std::string fix) const {
    diagnostics_.fail(Rule::kBadValue, span_of(source_, where), std::move(message), std::move(fix));
  }

  /// One name at the start of a row is a label for all of it.
  [[nodiscard]] bool has_names() const {
    return std::any_of(numbers_.begin(), numbers_.end(), [&](const NumberToken& each) {
      return !each.name.empty() && (!each.starts_row || codec_->find(each.name));
    });
  }

  std::string read_by_name() {
    RecordBuilder builder(*codec_, diagnostics_);
    std::set<std::uint32_t> given;
    for (const NumberToken& number : numbers_) {
      if (number.name.empty())
        fail(number.text, "this number has no name, and others do", "name every number, or none");
      if (is_not_data(number.name)) continue;
      const std::optional<Destination> destination = codec_->find(number.name);
      if (!destination) {
        codec_->report_unknown(number.name, span_of(source_, number.name), diagnostics_);
        throw GiveUp();  // Every record would repeat it.
      }
      if (given.contains(destination->offset)) {
        builder.end();
        given.clear();
      }
      if (given.empty()) builder.begin(span_of(source_, number.name));
      given.insert(destination->offset);
      builder.set(*destination, without_suffix(number.text), span_of(source_, number.text));
    }
    if (!given.empty()) builder.end();
    return builder.take();
  }

  template <typename Holds>
  [[nodiscard]] const NumberToken* first_that(const Holds& holds) const {
    const auto found = std::find_if(numbers_.begin(), numbers_.end(),
                                    [&](const NumberToken& each) { return holds(each.text); });
    return found == numbers_.end() ? nullptr : &*found;
  }
  template <typename Holds>
  [[nodiscard]] bool all(const Holds& holds) const {
    return first_that([&](std::string_view text) { return !holds(text); }) == nullptr;
  }

  /// `type` is what stands before the array.
  [[nodiscard]] Unit settle_unit(const std::string& type) const {
    const auto names = [&](std::initializer_list<std::string_view> words) {
      return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
        return type.find(word) != std::string::npos;
      });
    };
    if (names({"16array", "64array", "float32array"}))
      fail(numbers_.front().text, "the elements of this array are not the buffer's words",
           "print the buffer as a Uint32Array");
    const auto has_digits = [](std::size_t count) {
      return [count](std::string_view text) { return text.size() == count && is_hex_digits(text); };
    };
    const auto is_prefixed_byte = [&](std::string_view text) {
      return text.size() == 4 && has_digits(2)(without_hex_prefix(text));
    };
    if (names({"int8", "unsigned char", "byte[]"}) ||
        (numbers_.size() % kWordSize == 0 && all(is_prefixed_byte)))
      return Unit::kByte;
    if (options_.numbers == Radix::kDecimal) return Unit::kWord;

    const NumberToken* unlike_decimal = first_that([](std::string_view text) {
      return is_hex_digits(text) && (!std::all_of(text.begin(), text.end(), is_digit) ||
                                     (text.size() > 1 && text.front() == '0'));
    });
    const bool is_hex = unlike_decimal != nullptr || options_.numbers == Radix::kHex;
    const auto is_run = [](std::string_view text) {
      return text.size() % 2 == 0 && is_hex_digits(text);
    };
    if (is_hex && all(is_run) && (all(has_digits(2)) || numbers_.front().text.size() > 16))
      return Unit::kHexBytes;
    const bool is_padded =
        all([&](std::string_view text) { return has_digits(8)(text) || has_digits(16)(text); });
    if (options_.numbers == Radix::kHex || (is_hex && is_padded)) return Unit::kHexWord;
    if (!is_hex && !is_padded) return Unit::kWord;
    const std::string_view doubtful = (is_hex ? *unlike_decimal : numbers_.front()).text;
    fail(doubtful,
         fmt::format("{} and the numbers beside it could be hex or decimal", quote(doubtful)),
         "say which with --numbers hex or --numbers decimal");
  }

  /// That of every row but the last, which may be shorter.
  [[nodiscard]] std::size_t row_length() const {
    std::size_t length = 0;
    std::size_t start = 0;
    for (std::size_t i = 1; i <= numbers_.size(); ++i) {
      const bool is_last = i == numbers_.size();
      if (!is_last && !numbers_[i].starts_row) continue;
      if (length == 0) length = i;
      if (i - start > length || (i - start < length && !is_last)) {
        fail(numbers_[start].text,
             fmt::format("this row has {}, and the first has {}", plural(i - start, "number"),
                         length),
             "give each row the same numbers. If they are one long list, put [ and ] round it");
      }
      start = i;
    }
    return length;
  }

  /// Whether a number for each field is anything else than one for each word.
  [[nodiscard]] bool needs_fields() const {
    const Table& table = codec_->table();
    return table.fields.size() * kWordSize != table.stride ||
           std::any_of(table.fields.begin(), table.fields.end(),
                       [](const Field& each) { return is_float(each.type); });
  }

  std::string read_by_position() {
    const Table& table = codec_->table();
    RecordBuilder builder(*codec_, diagnostics_);
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      const std::string_view text = without_suffix(numbers_[i].text);
      const Field& field = table.fields[i % table.fields.size()];
      constexpr std::uint64_t kLargestExactFloat = 1U << 24U;
      if (is_float(field.type) && std::all_of(text.begin(), text.end(), is_digit) &&
          parse_unsigned(text) > kLargestExactFloat) {
        fail(text,
             fmt::format("{} may be the value of {}, or its bits", quote(text), quote(field.path)),
             "write a value with a point, or bits in hex after 0x. For a list of words, put one [ "
             "and ] round all of it");
      }
      if (numbers_[i].starts_row) builder.begin(span_of(source_, text));
      builder.set({&field, field.offset, field.type}, text, span_of(source_, text));
      if (i + 1 == numbers_.size() || numbers_[i + 1].starts_row) builder.end();
    }
    return builder.take();
  }

  /// Rows in decimal are records. A log in hex may be wrapped anywhere.
  void check_row_length(std::size_t length) const {
    if (codec_ == nullptr || !options_.whole_records || length == 1 || length == numbers_.size() ||
        all(has_hex_prefix))
      return;
    const Table& table = codec_->table();
    if (length * kWordSize % table.stride == 0) return;
    fail(numbers_.front().text,
         fmt::format("each row has {}, and {} has {} in {}", plural(length, "number"),
                     quote(table.name), plural(table.fields.size(), "field"),
                     plural(table.stride / kWordSize, "word")),
         "add a header that names the columns. If the rows are no records, put [ and ] round all "
         "of them");
  }

  [[nodiscard]] std::string read_in_order() const {
    std::string bytes;
    for (const NumberToken& number : numbers_) {
      if (!append(bytes, without_suffix(number.text)))
        fail(number.text,
             fmt::format("{} is not a {}", quote(number.text),
                         unit_ == Unit::kByte ? "byte" : "plain number of 32 or 64 bits"),
             "write it in decimal with no separators, or in hex after 0x");
    }
    return bytes;
  }

  /// Scripts and spreadsheets write whole numbers with a point too, so the field at `offset`
  /// decides. With no field there, a fraction makes it a float, and so do other numbers that have
  /// no point.
  [[nodiscard]] std::optional<std::uint64_t> with_point(std::string_view text,
                                                        std::size_t offset) const {
    const std::optional<double> real = parse_real(text);
    if (!real || std::abs(*real) > std::numeric_limits<float>::max()) return std::nullopt;
    const Field* field = field_at(offset);
    const std::uint64_t as_float = std::bit_cast<std::uint32_t>(static_cast<float>(*real));
    if (field != nullptr && is_float(field->type)) return as_float;
    if (is_like_thousands(text, text.find('.'))) return std::nullopt;
    if (*real != std::trunc(*real))
      return field != nullptr && options_.whole_records ? std::nullopt : std::optional(as_float);
    if (field == nullptr && !all_have_points_) return as_float;
    // An exponent may have cost a large number its last digits.
    constexpr double kLargestWhole = 99999;
    if (text.find_first_of("eE") == std::string_view::npos)
      return parse_word(text.substr(0, text.find('.')));
    return std::abs(*real) <= kLargestWhole
               ? std::optional<std::uint64_t>(
                     static_cast<std::uint32_t>(static_cast<std::int32_t>(*real)))
               : std::nullopt;
  }

  [[nodiscard]] const Field* field_at(std::size_t offset) const {
    if (codec_ == nullptr) return nullptr;
    const std::span<const Field> fields = codec_->table().fields;
    offset %= codec_->table().stride;
    const auto found = std::partition_point(
        fields.begin(), fields.end(), [&](const Field& each) { return each.offset < offset; });
    return found != fields.end() && found->offset == offset ? &*found : nullptr;
  }

  bool append(std::string& bytes, std::string_view text) const {
    const std::string_view digits = without_hex_prefix(text);
    if (unit_ == Unit::kHexBytes) {
      for (std::size_t at = 0; at < text.size(); at += 2)
        append_little_endian(bytes, parse_hex(text.substr(at, 2)).value_or(0), 1);
      return true;
    }
    const bool is_hex = unit_ == Unit::kHexWord || digits != text;
    std::optional<std::uint64_t> value = is_hex ? parse_hex(digits) : parse_word(text);
    if (!is_hex && text.find('.') != std::string_view::npos) {
      value = with_point(text, bytes.size());
    } else if (!value && !is_hex) {
      value = parse_unsigned(text);
    }
    if (!value) return false;
    if (unit_ == Unit::kByte) {
      append_little_endian(bytes, *value, 1);
      return *value <= 0xFF || (text.starts_with('-') && *value >= 0xFFFFFF80);
    }
    append_little_endian(bytes, *value,
                         *value > kNone || (is_hex && digits.size() == 16) ? 8 : kWordSize);
    return true;
  }

  [[nodiscard]] std::string checked(std::string bytes) const {
    if (codec_ == nullptr || !options_.whole_records) return bytes;
    const Table& table = codec_->table();
    const std::size_t left_over = bytes.size() % table.stride;
    if (left_over == 0 || left_over >= table.packed_size) return bytes;
    fail(numbers_.back().text,
         fmt::format("these numbers come to {}, which is {} more than whole records of {}",
                     plural(bytes.size(), "byte"), left_over, table.stride),
         "give whole records. `cmdsig validate` reads this file too, and may name the mistake");
  }

  const SourceText& source_;
  const RecordCodec* codec_;
  const RecordsOptions& options_;
  Diagnostics& diagnostics_;
  std::vector<NumberToken> numbers_;
  Unit unit_ = Unit::kWord;
  bool all_have_points_ = false;
};

}  // namespace

std::string read_number_list(const SourceText& source, const RecordCodec* codec,
                             const RecordsOptions& options, Diagnostics& diagnostics) {
  if (source.text().size() > kMaxListSize) {
    diagnostics.fail(
        Rule::kLimit, source.span(0, 0),
        fmt::format("numbers with no header have a limit of {} MiB", kMaxListSize / kMebibyte),
        "add a header that names the fields, or save the buffer's bytes to a file");
  }
  return NumberList(source, codec, options, diagnostics).read();
}

}  // namespace cmdsig::formats
