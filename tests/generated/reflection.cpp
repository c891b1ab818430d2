#include "tests/generated/reflection.hpp"

#include <stdexcept>

namespace cmdsig::test {

Reflection::Reflection(const Workspace& folder, const std::string& spirv)
    : json_(nlohmann::json::parse(folder.run({"spirv-cross", spirv, "--reflect"}).out)) {}

void Reflection::add_words(const nlohmann::json& type, std::uint32_t base,
                           std::string& words) const {
  for (const auto& member : type.at("members")) {
    const std::string name = member.at("type");
    const std::uint32_t length =
        member.contains("array") ? member["array"][0].get<std::uint32_t>() : 1;
    for (std::uint32_t i = 0; i < length; ++i) {
      const std::uint32_t offset =
          base + member.value("offset", 0U) + i * member.value("array_stride", 0U);
      if (json_["types"].contains(name)) {
        add_words(json_["types"][name], offset, words);
      } else {
        words.resize(offset / 4, '-');
        words += name.front();
      }
    }
  }
}

ReflectedStruct Reflection::struct_with(const std::string& member) const {
  for (const auto& [id, type] : json_.at("types").items()) {
    ReflectedStruct found;
    for (const auto& each : type.at("members")) {
      if (each.contains("offset")) found.members[each.at("name")] = each["offset"];
    }
    if (!found.members.contains(member)) continue;
    add_words(type, 0, found.words);
    for (const auto& owner : json_["types"]) {
      for (const auto& each : owner.at("members")) {
        if (each.at("type") == id) found.stride = each.value("array_stride", found.stride);
      }
    }
    return found;
  }
  throw std::runtime_error("no block holds a struct with a member " + member);
}

std::map<std::uint32_t, std::string> Reflection::inputs() const {
  std::map<std::uint32_t, std::string> types;
  for (const auto& input : json_.at("inputs")) types[input.at("location")] = input.at("type");
  return types;
}

}  // namespace cmdsig::test
