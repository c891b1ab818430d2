// A patch list needs tessellation stages. These drop every patch.
#ifdef CONTROL
layout(vertices = 1) out;
void main() {
  for (int i = 0; i < 4; ++i) gl_TessLevelOuter[i] = 0;
  for (int i = 0; i < 2; ++i) gl_TessLevelInner[i] = 0;
}
#else
layout(triangles) in;
void main() { gl_Position = vec4(0, 0, 0, 1); }
#endif
