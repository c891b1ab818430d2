/// What each topology makes of 13 vertices, by the D3D11.3 functional specification and the
/// Vulkan specification's chapter on drawing.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace cmdsig::test {

inline const std::map<std::string, std::uint32_t> kPrimitivesIn13Vertices = {
    {"point_list", 13},
    {"line_list", 6},
    {"line_strip", 12},
    {"triangle_list", 4},
    {"triangle_strip", 11},
    {"triangle_fan", 11},
    {"line_list_adjacency", 3},
    {"line_strip_adjacency", 10},
    {"triangle_list_adjacency", 2},
    {"triangle_strip_adjacency", 4},
    {"patch_list_1", 13},
    {"patch_list_5", 2},
    {"patch_list_32", 0}};

}  // namespace cmdsig::test
