#pragma once

#include <span>
#include <string_view>

namespace cmdsig::fuzz {

struct FuzzTarget {
  std::string_view name;
  /// Whether the input was accepted. Throws only on a fault of the product.
  bool (*run)(std::string_view input);
};

[[nodiscard]] std::span<const FuzzTarget> targets();

}  // namespace cmdsig::fuzz
