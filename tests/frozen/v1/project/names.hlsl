#include "frame.hlsli"
#include "names.inc"

#ifndef Scene_root_signature
#error the root signature has no macro
#endif

ByteAddressBuffer previous : register(t1);
RWByteAddressBuffer raw : register(u2);
cbuffer Constants : MeshRoot0_register { MeshRoot0 constants; };

float4 main(Vertex vertex) : SV_Position {
  MeshRoot root = (MeshRoot)0;
  root.object = Mesh_get_object(constants);
  Mesh record = Mesh_load(previous, 0);
  uint counter = use_shared_names(record, root);
  Mesh_store(raw, Mesh_stride, Mesh_load_rw(raw, 0));
  bool stored = Mesh_append(raw, 0, 2, raw, counter, record);
  return float4(vertex.position, stored ? vertex.texcoord1.x : constants.object_tint_2) + vertex.color;
}
