#version 450
#extension GL_GOOGLE_include_directive : require
#include "frame.glsl"
#include "names.inc"

Vertex_inputs;
layout(std430, binding = 0) buffer Words { uint raw[]; };
layout(push_constant) uniform Push { MeshRoot push; };

void main() {
  Mesh record;
  Mesh_load(raw, 0, record);
  uint counter = use_shared_names(record, push);
  Mesh_store(raw, Mesh_stride, record);
  Mesh_append(raw, 0, 2, raw, counter, record);
  gl_Position = vec4(in_position, in_texcoord1.x) + in_color;
}
