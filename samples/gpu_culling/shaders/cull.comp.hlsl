#include "culling.hlsli"

[[vk::push_constant]] ConstantBuffer<Culling> culling;
[[vk::binding(0)]] StructuredBuffer<Triangle> triangles;
[[vk::binding(1)]] StructuredBuffer<DrawTriangle> commands;
[[vk::binding(2)]] RWByteAddressBuffer visible;

float clip_x(uint index, float x) {
  float4 corner = float4(x, 0, culling.depth, 1) + cmdsig_vector(triangles[index].offset);
  float4 position = mul(corner, cmdsig_matrix(triangles[index].projection));
  return position.x / position.w;
}

[numthreads(128, 1, 1)]
void main(uint3 thread : SV_DispatchThreadID) {
  uint index = thread.x;
  if (index >= culling.command_count) return;
  if (clip_x(index, culling.half_width) > -culling.plane && clip_x(index, -culling.half_width) < culling.plane) {
    uint counter = DrawTriangle_counter_offset(culling.command_count);
    DrawTriangle_append(visible, 0u, culling.command_count, visible, counter, commands[index]);
  }
}
