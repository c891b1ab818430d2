/// For languages that came after schemas were in use, and so cannot refuse a name.
#pragma once

#include <string>
#include <unordered_set>

namespace cmdsig::compiler {

/// Hands out the names of one scope, none of them twice.
class FreeNames {
 public:
  /// False if it was taken.
  bool take(const std::string& name) { return taken_.insert(name).second; }

  /// The first of `stem` with 2, 3 and so on after it that is free.
  [[nodiscard]] std::string take_numbered(const std::string& stem) {
    int number = 2;
    while (!take(stem + std::to_string(number))) ++number;
    return stem + std::to_string(number);
  }

  /// `name`, or else that with `joint` and a number.
  [[nodiscard]] std::string take_like(const std::string& name, const char* joint = "_") {
    return take(name) ? name : take_numbered(name + joint);
  }

 private:
  std::unordered_set<std::string> taken_;
};

}  // namespace cmdsig::compiler
