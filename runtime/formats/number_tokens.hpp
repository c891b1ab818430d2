/// Finds the numbers in a log, in rows, or in an array as some language prints it.
#pragma once

#include <string_view>
#include <vector>

#include <cmdsig/text/diagnostics.hpp>

namespace cmdsig::formats {

/// Both point into the source.
struct NumberToken {
  std::string_view text;
  /// As in `name: 3` or `name = 3`. Empty if it has none, or only an index.
  std::string_view name;
  bool starts_row = false;  ///< A row is a line, or the innermost brackets where there are some.
};

struct NumberTokens {
  std::vector<NumberToken> list;
  std::string_view before;  ///< What precedes the first bracket, which may name the array's type.
};

/// Where the text has brackets, only what is inside them counts. Anything there that is neither a
/// number nor a name is an error, with `if_word` as its fix.
[[nodiscard]] NumberTokens find_numbers(const SourceText& source, std::string_view if_word,
                                        Diagnostics& diagnostics);

}  // namespace cmdsig::formats
