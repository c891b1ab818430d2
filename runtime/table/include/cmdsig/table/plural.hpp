#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cmdsig {

/// "1 word", "2 words". It is in this library because every other one words messages with it.
[[nodiscard]] inline std::string plural(std::uint64_t count, std::string_view noun) {
  return (std::to_string(count) + ' ').append(noun).append(count == 1 ? "" : "s");
}

}  // namespace cmdsig
