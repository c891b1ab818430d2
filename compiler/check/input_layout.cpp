#include "compiler/check/input_layout.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <cmdsig/text/spellings.hpp>
#include <cmdsig/text/strings.hpp>

#include "compiler/check/hlsl_names.hpp"
#include "compiler/check/names.hpp"
#include "compiler/check/vulkan_limits.hpp"
#include "compiler/check/webgpu.hpp"
#include "compiler/layout/placement.hpp"
#include "compiler/reserved_words.hpp"

namespace cmdsig::compiler {
namespace {

std::string label(const Element& element) { return quote(element.name()); }

std::string rate_of(const Element& element) {
  return element.per_instance ? fmt::format("per instance with step {}", element.instance_step)
                              : "per vertex";
}

/// `TEXCOORD1` is `texcoord1`, and `POSITION0` is `position`.
std::string member_name(const ast::Element& element) {
  std::string name = identifier_from(lower(element.semantic.value));
  if (element.index != 0) name += std::to_string(element.index);
  const bool usable = !name.empty() && is_letter(name.front()) && reserved_by(name).empty() &&
                      !is_system_macro(name);
  return usable ? name : "element_" + name;
}

class InputChecker {
 public:
  InputChecker(Target target, Diagnostics& diagnostics)
      : target_(target), diagnostics_(diagnostics), members_(diagnostics) {}

  InputLayout check(const ast::InputLayout& declaration) {
    layout_.name = declaration.name.value;
    layout_.doc = declaration.doc;
    const std::span<const ast::Element> elements = declaration.elements.items;
    check_count(declaration);
    for (const ast::Element& element :
         elements.first(std::min<std::size_t>(elements.size(), limit::kInputElements))) {
      add(element);
    }
    place(layout_);
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const Element& element = layout_.elements[i];
      if (element.appended && !check_end(element, sources_[i]->semantic.span)) break;
    }
    for (std::size_t i = 0; i < sources_.size(); ++i) check_overlap(i);
    if (target_ == Target::kWebgpu) check_webgpu_input(layout_, sources_, diagnostics_);
    return std::move(layout_);
  }

 private:
  void check_overlap(std::size_t index) {
    const Element& element = layout_.elements[index];
    const auto end_of = [](const Element& each) { return each.offset + each.format->size; };
    std::optional<std::size_t> shared;
    std::uint32_t end = 0;
    for (std::size_t i = 0; i < index; ++i) {
      const Element& earlier = layout_.elements[i];
      if (earlier.slot != element.slot) continue;
      end = std::max(end, end_of(earlier));
      if (earlier.offset < end_of(element) && element.offset < end_of(earlier)) shared = i;
    }
    // An appended element overlaps only because of an offset that was given before it.
    if (!shared || element.appended) return;
    const Element& other = layout_.elements[*shared];
    diagnostics_.report_pair(
        Rule::kInputOverlap, ast::span_or(sources_[index]->offset, sources_[index]->semantic.span),
        fmt::format("{} at offset {} shares bytes with {}, which takes {}..{}", label(element),
                    element.offset, label(other), other.offset, end_of(other) - 1),
        sources_[*shared]->semantic.span, "the other element is here",
        fmt::format("did you mean offset {}, after the elements before it?",
                    align_up(end, element.format->alignment())));
  }

  void check_count(const ast::InputLayout& declaration) {
    const std::size_t count = declaration.elements.items.size();
    const std::string has = fmt::format("{} has {}", quote(layout_.name), plural(count, "element"));
    if (count == 0 && !declaration.elements.incomplete) {
      diagnostics_.report(Rule::kInputLimit, declaration.name.span, has,
                          "add one; a signature that reads no vertices needs no `input`");
    } else if (count > limit::kInputElements) {
      diagnostics_.report(Rule::kInputLimit, declaration.name.span,
                          fmt::format("{}, and D3D12 allows {}", has, limit::kInputElements));
    } else if (count > vulkan_limit::kVertexAttributes && includes_vulkan(target_)) {
      diagnostics_.report(
          Rule::kVulkanVertexInput, declaration.name.span,
          fmt::format("{}, and Vulkan guarantees {}", has, vulkan_limit::kVertexAttributes));
    }
  }

  bool check_end(const Element& element, Span span) {
    const std::uint64_t end = std::uint64_t{element.offset} + element.format->size;
    if (end <= limit::kVertexStride) return true;
    diagnostics_.report(Rule::kInputLimit, span,
                        fmt::format("{} ends at byte {}, and a vertex has at most {}",
                                    label(element), end, limit::kVertexStride),
                        "move it to another slot");
    return false;
  }

  const VertexFormat* format_of(const ast::Text& name) {
    const VertexFormat* format = vertex_format_named(name.value);
    if (format == nullptr) {
      diagnostics_.report(
          Rule::kInputFormat, name.span,
          fmt::format("{} is not a vertex format", quote(name.value)),
          did_you_mean(without_format_prefix(name.value), names_of(vertex_formats()), ""));
    } else if (format->is_vulkan_only() && target_ != Target::kVulkan) {
      diagnostics_.report(Rule::kInputFormat, name.span,
                          fmt::format("only Vulkan has the vertex format {}, and the target is {}",
                                      format->vulkan_name, name_of(target_)),
                          "use a format that D3D12 has, or start the schema with `target vulkan;`");
    } else if (includes_vulkan(target_) && !format->required_by_vulkan) {
      diagnostics_.report(
          Rule::kVulkanFormat, name.span,
          fmt::format("Vulkan devices need not read {} from a vertex buffer",
                      format->is_vulkan_only() ? format->vulkan_name : format->name));
    } else if (includes_vulkan(target_) && format->name.find('X') != std::string_view::npos) {
      diagnostics_.report(
          Rule::kVulkanFormat, name.span,
          fmt::format("Vulkan has no {}, and would read its X as alpha", format->name),
          "use B8G8R8A8_UNORM");
    }
    return format;
  }

  bool check_against_earlier(const Element& element, const ast::Element& source) {
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const Element& earlier = layout_.elements[i];
      const Span there = sources_[i]->semantic.span;
      if (lower(earlier.semantic) == lower(element.semantic) && earlier.index == element.index) {
        diagnostics_.report_pair(Rule::kInputDuplicate, source.semantic.span,
                                 fmt::format("{} is given twice", label(element)), there,
                                 "it is first given here");
        return false;
      }
      if (earlier.slot == element.slot && rate_of(earlier) != rate_of(element)) {
        diagnostics_.report_pair(Rule::kInputSlotMixed, source.semantic.span,
                                 fmt::format("{} is {}, but slot {} is {}", label(element),
                                             rate_of(element), element.slot, rate_of(earlier)),
                                 there, "this element set the slot's rate");
        return false;
      }
    }
    return true;
  }

  void check_hlsl_spelling(const Element& element, Span span) {
    if (is_refused_vertex_semantic(element.semantic)) {
      diagnostics_.report(
          Rule::kInputSemantic, span,
          fmt::format("DXC or FXC refuses {} on a vertex shader's input", quote(element.semantic)));
    }
    const std::string_view refuser = hlsl_compiler_refusing(element.member_name, NameUse::kMember);
    if (refuser.empty()) return;
    diagnostics_.report(Rule::kNameHlsl, span,
                        fmt::format("this element's member {} is reserved by {}",
                                    quote(element.member_name), refuser));
  }

  void add(const ast::Element& source) {
    Element element{.semantic = std::string(source.semantic.value),
                    .member_name = member_name(source),
                    .doc = std::string(source.doc),
                    .index = source.index,
                    .format = format_of(source.format),
                    .slot = ast::value_or(source.slot, 0),
                    .offset = ast::value_or(source.offset, 0),
                    .appended = !source.offset,
                    .per_instance = source.instance_step.has_value(),
                    .instance_step = ast::value_or(source.instance_step, 0)};
    // A semantic is matched in any letter case and written in capitals, where no keyword is.
    const bool plain = identifier_from(element.semantic) == element.semantic &&
                       !element.semantic.empty() && is_letter(element.semantic.front()) &&
                       element.semantic.size() < 64;
    if (!plain && !check_name(source.semantic, NameUse::kMember, diagnostics_)) return;
    check_hlsl_spelling(element, source.semantic.span);
    if (!check_vertex_slot(source.slot, target_, diagnostics_) || element.format == nullptr) return;
    if (source.offset && !check_end(element, source.offset->span)) return;
    if (const std::uint32_t alignment = element.format->alignment();
        element.offset % alignment != 0) {
      diagnostics_.report(
          Rule::kInputAlignment, source.offset->span,
          fmt::format("{} is at offset {}, and {} needs a multiple of {}", label(element),
                      element.offset, element.format->name, alignment),
          fmt::format("move it to {}, or leave `offset` out", align_up(element.offset, alignment)));
    }
    if (!check_against_earlier(element, source) ||
        !members_.derive(element.member_name, source.semantic)) {
      return;
    }
    layout_.elements.push_back(std::move(element));
    sources_.push_back(&source);
  }

  Target target_;
  Diagnostics& diagnostics_;
  Scope members_;
  InputLayout layout_;
  std::vector<const ast::Element*> sources_;  // One for each of layout_.elements.
};

}  // namespace

bool check_vertex_slot(const ast::Number& slot, Target target, Diagnostics& diagnostics) {
  if (!slot) return true;
  if (slot->value >= kVertexSlots) {
    diagnostics.report(Rule::kVertexSlotRange, slot->span,
                       fmt::format("there is no vertex slot {}", slot->value));
    return false;
  }
  if (slot->value >= vulkan_limit::kVertexBindings && includes_vulkan(target)) {
    diagnostics.report(Rule::kVulkanVertexInput, slot->span,
                       fmt::format("slot {} is past the {} vertex bindings that Vulkan guarantees",
                                   slot->value, vulkan_limit::kVertexBindings));
  }
  return true;
}

InputLayout check_input_layout(const ast::InputLayout& declaration, Target target,
                               Diagnostics& diagnostics) {
  return InputChecker(target, diagnostics).check(declaration);
}

}  // namespace cmdsig::compiler
