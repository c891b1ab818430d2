/// Names that generated code cannot use.
#pragma once

#include <string_view>

namespace cmdsig::compiler {

/// Who reserves `name` wherever it stands: "C++", "HLSL", "GLSL" or "cmdsig". Empty if nobody does.
/// Words that are keywords only in some context, like HLSL's `vertices`, are free.
[[nodiscard]] std::string_view reserved_by(std::string_view name);

/// The same for the name of a type, which must not hide anything that generated code refers to.
[[nodiscard]] std::string_view reserved_for_types_by(std::string_view name);

/// Whether a common system header or compiler defines `name` as an object-like macro.
[[nodiscard]] bool is_system_macro(std::string_view name);

}  // namespace cmdsig::compiler
