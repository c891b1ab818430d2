#version 450

layout(location = 0) in vec3 normal;
layout(location = 1) in vec2 texcoord;
layout(location = 2) in vec4 color;
layout(location = 0) out vec4 pixel;

void main() {
  const vec3 sun = normalize(vec3(0.1, 0.8, -0.55));
  vec3 n = normalize(normal);
  vec3 light = vec3(0.34, 0.37, 0.44) + 0.08 * n.y + vec3(0.72, 0.66, 0.54) * max(dot(n, sun), 0);
  float chequer = mod(floor(texcoord.x * 16) + floor(texcoord.y * 16), 2);
  pixel = vec4(color.rgb * light * (1 - color.a * chequer), 1);
}
