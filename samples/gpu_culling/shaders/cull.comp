#version 450
#extension GL_GOOGLE_include_directive : require
#include "culling.glsl"

layout(local_size_x = 128) in;
layout(push_constant) uniform Push { Culling culling; };
layout(std430, binding = 0) readonly buffer Triangles { Triangle triangles[]; };
layout(std430, binding = 1) readonly buffer Commands { DrawTriangle commands[]; };
layout(std430, binding = 2) buffer Visible { uint visible[]; };

float clip_x(uint index, float x) {
  vec4 corner = vec4(x, 0, culling.depth, 1) + cmdsig_vector(triangles[index].offset);
  vec4 clip = cmdsig_matrix(triangles[index].projection) * corner;
  return clip.x / clip.w;
}

void main() {
  uint index = gl_GlobalInvocationID.x;
  if (index >= culling.command_count) return;
  if (clip_x(index, culling.half_width) > -culling.plane && clip_x(index, -culling.half_width) < culling.plane) {
    uint counter = DrawTriangle_counter_offset(culling.command_count);
    DrawTriangle_append(visible, 0, culling.command_count, visible, counter, commands[index]);
  }
}
