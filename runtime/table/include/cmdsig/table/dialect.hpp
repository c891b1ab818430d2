/// The words in which HLSL, GLSL and WGSL differ.
#pragma once

#include <string>
#include <string_view>

#include <cmdsig/table.hpp>

namespace cmdsig {

/// The functions that turn a uint's bits into a number of some type, and back.
struct BitCasts {
  std::string_view from_bits;
  std::string_view to_bits;
};

struct Dialect {
  std::string_view constant;      ///< Qualifiers of a global constant.
  std::string_view unroll;        ///< Goes before a short loop.
  std::string_view float_vector;  ///< Vector types, without their length.
  std::string_view int_vector;
  std::string_view uint_vector;
  std::string_view matrix;
  BitCasts float_casts;
  BitCasts int_casts;
  /// A format string: the second if the first is true, and else the third.
  std::string_view choice = "{0} ? {1} : {2}";

  [[nodiscard]] constexpr std::string_view vector_of(FieldType type) const {
    if (is_float(type)) return float_vector;
    return is_signed(type) ? int_vector : uint_vector;
  }

  /// Both are empty for a type that is made of uints.
  [[nodiscard]] constexpr BitCasts casts(FieldType type) const {
    if (is_float(type)) return float_casts;
    return is_signed(type) ? int_casts : BitCasts{};
  }
};

inline constexpr Dialect kHlsl = {.constant = "static const",
                                  .unroll = "[unroll] ",
                                  .float_vector = "float",
                                  .int_vector = "int",
                                  .uint_vector = "uint",
                                  .matrix = "float4x4",
                                  .float_casts = {"asfloat", "asuint"},
                                  .int_casts = {"asint", "asuint"}};
inline constexpr Dialect kGlsl = {.constant = "const",
                                  .unroll = "",
                                  .float_vector = "vec",
                                  .int_vector = "ivec",
                                  .uint_vector = "uvec",
                                  .matrix = "mat4",
                                  .float_casts = {"uintBitsToFloat", "floatBitsToUint"},
                                  .int_casts = {"int", "uint"}};

/// Only what the rules' conditions need. The rest of WGSL is too unlike the others to share.
inline constexpr Dialect kWgsl = {.constant = "const",
                                  .unroll = "",
                                  .float_vector = "",
                                  .int_vector = "",
                                  .uint_vector = "",
                                  .matrix = "",
                                  .float_casts = {"bitcast<f32>", "bitcast<u32>"},
                                  .int_casts = {"bitcast<i32>", "bitcast<u32>"},
                                  .choice = "select({2}, {1}, {0})"};

/// The type of each component that a shader receives for a vertex format.
[[nodiscard]] constexpr FieldType received_as(const VertexFormat& format) {
  if (format.numeric == Numeric::kUint) return FieldType::kU32;
  return format.numeric == Numeric::kSint ? FieldType::kI32 : FieldType::kF32;
}

/// The type of all its components together.
[[nodiscard]] inline std::string shader_type(const VertexFormat& format, const Dialect& dialect) {
  const FieldType scalar = received_as(format);
  if (format.components == 1) return std::string(info(scalar).shader_name);
  return std::string(dialect.vector_of(scalar)) + std::to_string(format.components);
}

}  // namespace cmdsig
