#version 450
// Makes a ring from nothing but vertex numbers. Transform feedback captures the outputs as the
// members of VertexSlot0, in order and with no gaps.
layout(push_constant) uniform Push { uint segments; };

layout(xfb_buffer = 0, xfb_offset = 0) out Captured {
  layout(location = 0) vec3 position;
  layout(location = 1) vec2 texcoord;
  layout(location = 2) vec3 normal;
};

void main() {
  const ivec2 corners[6] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(0, 1), ivec2(1, 0), ivec2(1, 1));
  uint quad = gl_VertexIndex / 6;
  vec2 around = vec2(ivec2(quad % segments, quad / segments) + corners[gl_VertexIndex % 6]) / segments;
  vec2 angle = around * radians(360.0);
  vec3 spoke = vec3(cos(angle.x), sin(angle.x), 0);
  normal = spoke * cos(angle.y) + vec3(0, 0, sin(angle.y));
  position = spoke + 0.2 * normal;
  texcoord = vec2(around.x, 0);
}
