#version 450
#extension GL_GOOGLE_include_directive : require
#include "execute.glsl"

layout(push_constant) uniform Push { StatefulRoot root; };
Vertex_inputs;

void main() { gl_Position = vec4(in_position, root.id, 0, 1); }
