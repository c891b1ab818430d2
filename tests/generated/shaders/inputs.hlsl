#include "scene.hlsli"

float4 main(Skinned vertex) : SV_Position {
  return float4(vertex.position, vertex.flags) + vertex.normal + float4(vertex.blendindices) +
         float4(vertex.texcoord1, float2(vertex.instance));
}
