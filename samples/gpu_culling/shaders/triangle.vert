#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#include "culling.glsl"

layout(push_constant) uniform Push { DrawTriangleRoot root; Inherited inherited; };
layout(buffer_reference, std430) readonly buffer ConstantBuffer { Triangle own; };

layout(location = 0) flat out vec4 color;

void main() {
  ConstantBuffer constants = ConstantBuffer(cmdsig_vector(root.constants));
  vec2 corner = vec2(gl_VertexIndex - 1, gl_VertexIndex == 1 ? 1 : -1) * inherited.half_width;
  vec4 position = vec4(corner, inherited.depth, 1) + cmdsig_vector(constants.own.offset);
  gl_Position = cmdsig_matrix(constants.own.projection) * position;
  color = cmdsig_vector(constants.own.color);
}
