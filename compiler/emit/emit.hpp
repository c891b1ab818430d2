/// Every target, as a function from a layout to text. The text is deterministic: it holds no time,
/// path or release number, and its lines end with LF.
#pragma once

#include <span>
#include <string>

#include "compiler/layout/layout.hpp"

namespace cmdsig::compiler {

[[nodiscard]] std::string emit_cpp(const Layout& layout);
[[nodiscard]] std::string emit_hlsl(const Layout& layout);
[[nodiscard]] std::string emit_glsl(const Layout& layout);
[[nodiscard]] std::string emit_table(const Layout& layout);
[[nodiscard]] std::string emit_cpp_table(const Layout& layout);
[[nodiscard]] std::string emit_d3d12(const Layout& layout);
[[nodiscard]] std::string emit_vulkan(const Layout& layout);
[[nodiscard]] std::string emit_renderdoc(const Layout& layout);

/// What `cmdsig layout` is asked to show.
struct Selection {
  std::span<const Signature* const> signatures;
  std::span<const InputLayout* const> input_layouts;
};

[[nodiscard]] std::string describe_as_text(Selection selection);
[[nodiscard]] std::string describe_as_markdown(Selection selection);
[[nodiscard]] std::string describe_as_json(Selection selection);
[[nodiscard]] std::string describe_as_svg(Selection selection);

}  // namespace cmdsig::compiler
