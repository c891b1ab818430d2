// INPUTS declares the vertex inputs, and EACH_INPUT(X) applies X to the bits of each.
INPUTS

void main() {
  uint record;
  uint first = observe(uint(gl_DrawID), record);
  Words all = Words(config.observations);
  // The observations start as zeros, so a least value is kept as the greatest of its complement.
  uint marks[5] = uint[](~gl_VertexIndex, gl_VertexIndex, ~gl_InstanceIndex, gl_InstanceIndex, gl_BaseVertex);
  for (uint i = 0; i < 5; ++i) atomicMax(all.at[first + kObservedVertices + i], marks[i]);
  gl_Position = vec4(0, 0, 0, 1);
  gl_PointSize = 1;

  if (config.log_capacity == 0) return;
  Words log = Words(config.vertex_log);
  uint entry = atomicAdd(log.at[0], 1);
  if (entry >= config.log_capacity) return;
#define FOUR(bits) , bits.x, bits.y, bits.z, bits.w
  uint words[] = uint[](record, gl_VertexIndex, gl_InstanceIndex EACH_INPUT(FOUR));
  for (uint i = 0; i < words.length(); ++i) log.at[1 + entry * words.length() + i] = words[i];
}
