/// Where a record's fields would land in a struct typed by hand. `layout` warns of the difference,
/// and `validate` tries these readings on a faulty buffer.
#pragma once

#include <vector>

#include <cmdsig/table.hpp>

namespace cmdsig {

/// The choices that move fields. An address is 8-aligned in all: `uint64_t` or `uvec2`.
struct Spelling {
  bool vector_actions = false;    ///< A draw as `uvec4`, a dispatch as `uvec3`.
  bool vector_views = false;      ///< A vertex or index view as `uvec4`.
  bool vector_constants = false;  ///< Arrays as `vec2` to `vec4` or `mat4`.
};

inline constexpr Spelling kPlainCpp = {};
inline constexpr Spelling kPlainStd430 = {.vector_actions = true, .vector_constants = true};

struct HandWritten {
  std::vector<std::uint32_t> offsets;  ///< One for each of Table::fields.
  std::uint32_t stride = 0;
  std::uint32_t first_moved = kNone;  ///< The first field that is not where the GPU reads it.
};

/// Padding that the signature's stride asks for is assumed to be written out.
[[nodiscard]] HandWritten hand_written(const Table& table, Spelling spelling);

}  // namespace cmdsig
