#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <cmdsig/buffer/record.hpp>
#include <cmdsig/table/scalar_values.hpp>

namespace cmdsig::buffer {

std::string to_text(FieldType type, std::uint64_t bits) {
  if (type == FieldType::kAddress) return fmt::format("{:#x}", bits);
  if (!is_signed(type) && !is_float(type)) return std::to_string(bits);
  const auto word = static_cast<std::uint32_t>(bits);
  const double number = number_in(type, word);
  return std::isnan(number) ? fmt::format("nan({:#x})", word) : number_text(type, number);
}

bool Record::idle() const {
  const std::span<const Field> counts = table_.counts();
  return std::any_of(counts.begin(), counts.end(),
                     [&](const Field& each) { return get(each) == 0; });
}

View Record::view(const Argument& vertex_or_index_view) const {
  return {get(vertex_or_index_view, member::kAddress),
          static_cast<std::uint32_t>(get(vertex_or_index_view, member::kSize)),
          static_cast<std::uint32_t>(get(vertex_or_index_view, member::kStride))};
}

std::optional<View> Record::index_view(const Bindings& inherited) const {
  const Argument* own = table_.find(ArgumentType::kIndexBufferView);
  return own != nullptr ? view(*own) : inherited.index_buffer;
}

std::optional<View> Record::vertex_view(std::uint32_t slot, const Bindings& inherited) const {
  const Argument* own = table_.vertex_view(slot);
  return own != nullptr ? view(*own) : inherited.vertex_buffers.at(slot);
}

}  // namespace cmdsig::buffer
