#version 450
#extension GL_GOOGLE_include_directive : require
#include "scene.glsl"

layout(push_constant) uniform Push { Camera camera; };
Vertex_inputs;

layout(location = 0) out vec3 normal;
layout(location = 1) out vec2 texcoord;
layout(location = 2) out vec4 color;

// The temple is turned a little, and seen from above its steps.
vec3 to_view(vec3 world) {
  const float yaw = 0.55, pitch = 0.24;
  world.xz = mat2(cos(yaw), sin(yaw), -sin(yaw), cos(yaw)) * world.xz;
  world.yz = mat2(cos(pitch), -sin(pitch), sin(pitch), cos(pitch)) * (world.yz - vec2(1.2, 0));
  return world + vec3(0, 0, 17);
}

void main() {
  gl_Position = cmdsig_matrix(camera.projection) * vec4(to_view(in_position * in_scale + in_place), 1);
  normal = in_normal / in_scale;
  texcoord = in_texcoord;
  color = in_color;
}
