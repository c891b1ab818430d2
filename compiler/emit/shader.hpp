/// What HLSL and GLSL share: with scalars only, the two read almost alike.
#pragma once

#include <string>
#include <string_view>

#include "compiler/emit/writer.hpp"
#include "compiler/layout/layout.hpp"

namespace cmdsig::compiler {

struct Dialect {
  std::string_view constant;      ///< Qualifiers of a global constant.
  std::string_view unroll;        ///< Goes before a short loop.
  std::string_view float_vector;  ///< Vector types, without their length.
  std::string_view int_vector;
  std::string_view uint_vector;
  std::string_view matrix;
  std::string_view bits_to_float;  ///< Functions.
  std::string_view float_to_bits;
  std::string_view bits_to_int;
  std::string_view int_to_bits;
};

inline constexpr Dialect kHlsl = {"static const", "[unroll] ", "float",  "int",   "uint",
                                  "float4x4",     "asfloat",   "asuint", "asint", "asuint"};
inline constexpr Dialect kGlsl = {
    "const",           "",    "vec", "ivec", "uvec", "mat4", "uintBitsToFloat",
    "floatBitsToUint", "int", "uint"};

[[nodiscard]] std::string shader_type(const Member& member);
/// The type that a shader receives for a vertex format.
[[nodiscard]] std::string shader_type(const VertexFormat& format, const Dialect& dialect);

/// The helpers that every include holds, then `more` under the same guard, then the shared structs.
void write_shader_preamble(Writer& out, const Layout& layout, const Dialect& dialect,
                           std::string_view more);

void write_shader_struct(Writer& out, const Struct& type);

/// A record's structs and constants, and its conversions to and from an array of words.
void write_shader_record(Writer& out, const Signature& signature, const Dialect& dialect);

/// Defines a macro for the bit of each rule that a shader can check.
void write_rule_bits(Writer& out);
/// The function that returns the bits of the rules that a record breaks.
void write_broken_rules(Writer& out, const Table& table, const Dialect& dialect);

/// Opens the guard that lets a file's signatures be included twice. End it with #endif.
void open_signature_guard(Writer& out, const Layout& layout);

}  // namespace cmdsig::compiler
