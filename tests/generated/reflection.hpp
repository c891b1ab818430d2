/// What SPIRV-Cross finds in a compiled shader.
#pragma once

#include <map>
#include <string>

#include <nlohmann/json.hpp>

#include "tests/support/workspace.hpp"

namespace cmdsig::test {

/// A struct as a block lays it out.
struct ReflectedStruct {
  std::map<std::string, std::uint32_t> members;  ///< The offset of each.
  std::uint32_t stride = 0;                      ///< Of the array that holds it, if one does.
  /// A letter for each word, in order: `u`, `i` or `f`, and `-` where there is a gap.
  std::string words;
};

class Reflection {
 public:
  Reflection(const Workspace& folder, const std::string& spirv);

  /// The laid-out struct that has a member of this name. Compilers rename the structs themselves.
  [[nodiscard]] ReflectedStruct struct_with(const std::string& member) const;
  /// The type of each vertex input, by location.
  [[nodiscard]] std::map<std::uint32_t, std::string> inputs() const;

 private:
  void add_words(const nlohmann::json& type, std::uint32_t base, std::string& words) const;

  nlohmann::json json_;
};

}  // namespace cmdsig::test
