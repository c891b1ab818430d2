#version 450
#extension GL_GOOGLE_include_directive : require
#include "scene.glsl"

Skinned_inputs;

void main() {
  gl_Position = vec4(in_position, in_flags) + in_normal + vec4(in_blendindices) +
                vec4(in_texcoord1, in_instance);
}
