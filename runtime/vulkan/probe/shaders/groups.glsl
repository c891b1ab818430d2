// A compute or a mesh shader: one invocation a group.
layout(local_size_x = 1) in;
#ifdef MESH
layout(points, max_vertices = 1, max_primitives = 1) out;
#endif

void main() {
  uint record;
#ifdef MESH
  observe_grid(observe(uint(gl_DrawID), record), gl_NumWorkGroups);
  SetMeshOutputsEXT(0, 0);
#else
  observe_grid(observe(0, record), gl_NumWorkGroups);
#endif
}
