#include "culling.hlsli"

struct Push {
  DrawTriangleRoot root;
  Inherited inherited;
};
[[vk::push_constant]] ConstantBuffer<Push> push;
[[vk::binding(0)]] StructuredBuffer<Triangle> triangles;

struct Output {
  float4 position : SV_Position;
  nointerpolation float4 color : COLOR;
};

Output main(uint vertex : SV_VertexID) {
  // HLSL has no pointers, so on Vulkan the root CBV's address becomes an index.
  uint index = (push.root.constants.lo - push.inherited.first_triangle.lo) / push.inherited.triangle_size;
  float2 corner = float2(int(vertex) - 1, vertex == 1 ? 1 : -1) * push.inherited.half_width;
  float4 position = float4(corner, push.inherited.depth, 1) + cmdsig_vector(triangles[index].offset);
  Output result;
  result.position = mul(position, cmdsig_matrix(triangles[index].projection));
  result.color = cmdsig_vector(triangles[index].color);
  return result;
}
