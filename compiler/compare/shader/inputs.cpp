#include <algorithm>

#include <fmt/format.h>

#include <cmdsig/table/dialect.hpp>
#include <cmdsig/text/strings.hpp>

#include "compiler/compare/shader/comparison.hpp"

namespace cmdsig::compiler {
namespace {

/// The position of the input's element, or one past the last.
std::size_t element_for(const ShaderInput& input, std::span<const Element> elements) {
  if (input.semantic.empty()) return input.location.value_or(elements.size());
  const auto found = std::find_if(elements.begin(), elements.end(), [&](const Element& each) {
    return each.index == input.index && lower(each.semantic) == lower(input.semantic);
  });
  return static_cast<std::size_t>(found - elements.begin());
}

std::optional<Difference> compare_input(const ShaderInput& input, const InputLayout& layout) {
  const std::size_t position = element_for(input, layout.elements);
  const std::string reads =
      fmt::format("the shader reads {}{}", quote(input.name),
                  input.location ? fmt::format(" at location {}", *input.location) : "");
  if (position >= layout.elements.size()) {
    return Difference{Rule::kShaderInput,
                      fmt::format("{}, but {} has no such element", reads, quote(layout.name)),
                      "add the element, or remove the input"};
  }
  const Element& element = layout.elements[position];
  if (input.location.value_or(position) != position) {
    return Difference{
        Rule::kShaderInput,
        fmt::format("{}, but Vulkan gives it `{}` at location {}", reads, element.name(), position),
        fmt::format("declare the inputs in the order of {}, or give each its [[vk::location]]",
                    quote(layout.name))};
  }
  // Fewer or more components are fine: the input assembler drops or supplies them.
  if (input.scalar == received_as(*element.format)) return std::nullopt;
  const std::string hlsl = shader_type(*element.format, kHlsl);
  return Difference{Rule::kShaderInput,
                    fmt::format("the shader reads {} as {}, but `{}` is {}", quote(input.name),
                                quote(input.type_name), element.name(), element.format->name),
                    input.location ? fmt::format("declare it as {} ({} in HLSL)",
                                                 shader_type(*element.format, kGlsl), hlsl)
                                   : fmt::format("declare it as {}", hlsl)};
}

}  // namespace

Differences compare_inputs(std::span<const ShaderInput> inputs, const InputLayout& layout) {
  Differences found;
  const ShaderInput* faulty = nullptr;
  for (const ShaderInput& input : inputs) {
    // The vectors of a matrix or an array share its name, and one finding is enough for them.
    if (faulty != nullptr && !input.name.empty() && faulty->name == input.name) continue;
    if (auto difference = compare_input(input, layout)) {
      found.push_back(std::move(*difference));
      faulty = &input;
    }
  }
  return found;
}

}  // namespace cmdsig::compiler
