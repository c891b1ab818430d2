#version 450
#extension GL_GOOGLE_include_directive : require
#include "glue.glsl"

layout(push_constant) uniform Push { CommandRoot root; };
layout(std430, binding = 0) buffer Sums { uint sums[]; };
Vertex_inputs;

void main() {
  atomicAdd(sums[root.id], root.tag + in_value + in_group);
  gl_PointSize = 1;
}
