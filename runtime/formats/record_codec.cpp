#include "runtime/formats/record_codec.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include <cmdsig/buffer/record.hpp>
#include <cmdsig/table/validity.hpp>
#include <cmdsig/text/numbers.hpp>
#include <cmdsig/text/strings.hpp>

#include "runtime/formats/bare_numbers.hpp"

namespace cmdsig::formats {
namespace {

/// Letter case, underscores and spaces do not count.
std::string loosely(std::string_view name) {
  std::string key = lower(name);
  std::erase_if(key, [](char c) { return c == '_' || c == ' '; });
  return key;
}

/// Any other start could make a spreadsheet take a cell for a formula or a number. The lead bytes
/// that are left out are those of symbols, signs and full-width forms.
bool starts_like_a_word(std::string_view name) {
  const auto lead = static_cast<unsigned char>(name.empty() ? '\0' : name.front());
  return is_letter(static_cast<char>(lead)) || lead == '_' ||
         (lead > 0xC2 && lead < 0xEF && lead != 0xE2);
}

std::optional<std::uint64_t> parse_float(std::string_view text) {
  if (text.starts_with("nan(") && text.ends_with(')')) text = text.substr(4, text.size() - 5);
  if (has_hex_prefix(text)) return parse_unsigned(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  float number = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, number);
  if (result.ptr != end) return std::nullopt;
  if (result.ec == std::errc()) return std::bit_cast<std::uint32_t>(number);
  // Some libraries call a denormal out of range.
  const auto wide = parse_real(text);
  if (!wide || std::abs(*wide) > 1) return std::nullopt;
  return std::bit_cast<std::uint32_t>(static_cast<float>(*wide));
}

std::optional<std::uint64_t> index_format_named(std::string_view text, bool is_vulkan) {
  const std::string_view name = without_prefix(text, {"DXGI_FORMAT_", "VK_INDEX_TYPE_"});
  if (same_word(name, is_vulkan ? "UINT16" : "R16_UINT"))
    return is_vulkan ? kVulkanIndex16 : kIndexFormat16;
  if (same_word(name, is_vulkan ? "UINT32" : "R32_UINT"))
    return is_vulkan ? kVulkanIndex32 : kIndexFormat32;
  if (is_vulkan && same_word(name, "UINT8")) return kVulkanIndex8;
  return std::nullopt;
}

std::string_view likely_fix(FieldType type, std::string_view text) {
  if (!is_float(type) && parse_real(text) && text.find_first_of("eE") != std::string_view::npos &&
      !has_hex_prefix(text)) {
    return "a spreadsheet may have rounded it; write it in hex after 0x, which spreadsheets leave "
           "alone";
  }
  if (type == FieldType::kAddress && starts_like_a_word(text)) {
    return "give --resources with exactly one resource of that name";
  }
  if (!text.empty() && is_digit(text.back()) &&
      text.find_first_of(",. '") != std::string_view::npos) {
    return "write it without separators";
  }
  return "write it in decimal, or in hex after 0x";
}

}  // namespace

bool is_not_data(std::string_view name) {
  return name.starts_with('#') || same_word(name, kRecordKey) || same_word(name, kFaultsKey);
}

RecordCodec::RecordCodec(const Table& table, std::span<const buffer::Resource> resources)
    : table_(table), addresses_(resources) {
  require_valid(table);
  for (const buffer::Resource& resource : resources) {
    if (!resources_.emplace(resource.name, &resource).second) resources_[resource.name] = nullptr;
  }
  const auto name = [&](const std::string& path, const Field& field) {
    loose_.emplace(loosely(path), Destination{&field, field.offset, field.type});
    if (!is_wide(field.type)) return;
    for (const char* low : {".lo", ".x", "[0]"}) {
      loose_.emplace(loosely(path + low), Destination{&field, field.offset});
    }
    for (const char* high : {".hi", ".y", "[1]"}) {
      loose_.emplace(loosely(path + high), Destination{&field, field.offset + kWordSize});
    }
  };
  std::uint32_t end = 0;
  for (const Field& field : table.fields) {
    exact_.emplace(field.path, Destination{&field, field.offset, field.type});
    name(std::string(field.path), field);
    for (; end < field.offset; ++end) padding_.push_back(end);
    end += size_of(field.type);
  }
  for (; end < table.stride; ++end) padding_.push_back(end);
  for (const Argument& argument : table.arguments) {
    const std::span<const MemberInfo> members = info(argument.type).members;
    for (std::size_t i = 0; i < members.size(); ++i) {
      for (const std::string_view other : {members[i].name, members[i].d3d12, members[i].vulkan}) {
        if (!other.empty())
          name(fmt::format("{}.{}", argument.name, other), table.fields_of(argument)[i]);
      }
    }
  }
  add_short_names();
  loose_.emplace(kPaddingKey, Destination{});
}

/// A name that could stand for two fields stands for neither.
void RecordCodec::add_short_names() {
  std::map<std::string, std::optional<Destination>> shortened;
  const auto add = [&](std::string name, const Destination& destination) {
    const auto [entry, fresh] = shortened.try_emplace(std::move(name), destination);
    if (!fresh && entry->second && entry->second->offset != destination.offset)
      entry->second.reset();
  };
  for (const auto& [name, destination] : loose_) {
    // The half of a root view would be left as `lo` or `x`.
    const std::size_t dot = name.find('.');
    if (dot != std::string::npos &&
        (!destination.is_half() || destination.field->path.find('.') != std::string_view::npos))
      add(name.substr(dot + 1), destination);
    // RenderDoc leaves the index off an array of one.
    for (std::size_t at = name.find("[0]"); at != std::string::npos;
         at = name.find("[0]", at + 1)) {
      if (!loose_.contains(std::string(name).replace(at, 3, "[1]")))
        add(std::string(name).erase(at, 3), destination);
    }
  }
  for (const auto& [name, destination] : shortened) {
    if (destination)
      loose_.emplace(name,
                     Destination{destination->field, destination->offset, destination->type, true});
  }
}

std::string RecordCodec::text(const Field& field, std::span<const std::byte> record) const {
  const std::uint64_t bits = buffer::decode(record, field);
  const buffer::Resource* resource =
      field.type == FieldType::kAddress && bits != 0 ? addresses_.find(bits) : nullptr;
  const bool plain = resource != nullptr && starts_like_a_word(resource->name) &&
                     resource->name == printable(resource->name) &&
                     resources_.at(resource->name) == resource;
  return plain ? fmt::format("{}+{}", resource->name, bits - resource->address)
               : buffer::to_text(field.type, bits);
}

std::string RecordCodec::padding_text(std::span<const std::byte> record) const {
  const auto is_zero = [&](std::uint32_t at) {
    return at < record.size() && record[at] == std::byte{};
  };
  if (std::all_of(padding_.begin(), padding_.end(), is_zero)) return {};
  std::string text = "0x";
  for (const std::uint32_t at : padding_) {
    if (at < record.size()) text += fmt::format("{:02x}", static_cast<unsigned>(record[at]));
  }
  return text;
}

std::optional<Destination> RecordCodec::find(std::string_view name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  if (const auto found = loose_.find(loosely(name)); found != loose_.end()) return found->second;
  return std::nullopt;
}

void RecordCodec::report_unknown(std::string_view name, Span span, Diagnostics& diagnostics) const {
  std::vector<std::string_view> paths;
  for (const Field& field : table_.fields) paths.push_back(field.path);
  diagnostics.report(
      Rule::kUnknownKey, span, fmt::format("{} has no field {}", quote(table_.name), quote(name)),
      did_you_mean(name, paths, "if it is a note of your own, start its name with #"));
}

std::optional<std::uint64_t> RecordCodec::parse_address(std::string_view text) const {
  if (const auto number = parse_unsigned(text)) return number;
  const auto named = [&](std::string_view name) {
    auto found = resources_.find(name);
    if (found == resources_.end()) found = resources_.find(trim(name));
    return found == resources_.end() ? nullptr : found->second;
  };
  if (const std::size_t plus = text.rfind('+'); plus != std::string_view::npos) {
    const buffer::Resource* resource = named(text.substr(0, plus));
    const auto offset = parse_unsigned(trim(text.substr(plus + 1)));
    if (resource != nullptr && offset && *offset <= ~resource->address) {
      return resource->address + *offset;
    }
  }
  const buffer::Resource* whole = named(text);
  return whole != nullptr ? std::optional(whole->address) : std::nullopt;
}

std::optional<std::uint64_t> RecordCodec::parse(const Destination& destination,
                                                std::string_view text, Span span,
                                                Diagnostics& diagnostics) const {
  const FieldType type = destination.type;
  std::optional<std::uint64_t> bits;
  if (type == FieldType::kAddress) {
    bits = parse_address(text);
  } else if (is_float(type)) {
    bits = parse_float(lower(text));
  } else if (!is_signed(type) || has_hex_prefix(text)) {
    bits = parse_unsigned(text);
  } else if (const auto number = parse_signed(text);
             number && *number == static_cast<std::int32_t>(*number)) {
    bits = static_cast<std::uint32_t>(*number);
  }
  const Field& field = *destination.field;
  const Argument* view = table_.find(ArgumentType::kIndexBufferView);
  if (!bits && view != nullptr && &field == &table_.fields_of(*view)[member::kFormat]) {
    bits = index_format_named(text, view->vulkan_index_type);
  }
  if (bits && (is_wide(type) || *bits <= kNone)) return bits;
  diagnostics.report(Rule::kBadValue, span,
                     fmt::format("{} must be {}, not {}", quote(field.path), info(type).values,
                                 text.empty() ? "empty" : quote(text)),
                     std::string(likely_fix(type, text)));
  return std::nullopt;
}

std::size_t RecordCodec::parse_padding(std::string_view text, std::span<std::byte> record,
                                       Span span, Diagnostics& diagnostics) const {
  if (text.empty()) return 0;
  const std::size_t count = has_hex_prefix(text) ? text.size() / 2 - 1 : 0;
  bool valid = has_hex_prefix(text) && text.size() % 2 == 0 && count <= padding_.size();
  for (std::size_t i = 0; valid && i < count; ++i) {
    const char* digits = &text[2 + 2 * i];
    std::uint8_t byte = 0;
    valid = std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    record[padding_[i]] = std::byte{byte};
  }
  // Only padding at the very end of the record can be left out.
  if (valid &&
      (count == padding_.size() || padding_[count] == table_.stride - (padding_.size() - count))) {
    return padding_.size() - count;
  }
  diagnostics.report(Rule::kBadValue, span,
                     fmt::format("`{}` must be {} bytes in hex after 0x, not {}", kPaddingKey,
                                 padding_.size(), quote(text)),
                     "leave it empty for zeros");
  return 0;
}

}  // namespace cmdsig::formats
