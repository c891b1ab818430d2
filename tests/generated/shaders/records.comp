// Calls every generated GLSL helper, with several includes together and one of them twice.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_scalar_block_layout : require
#include "common.glsl"
#include "compute.glsl"
#include "scene.glsl"
#include "scene.glsl"

layout(PACKING, binding = 0) buffer Skinned { DrawSkinned skinned[]; };
layout(PACKING, binding = 1) buffer Traces { Trace traces[]; };
layout(PACKING, binding = 2) buffer Words { uint raw[]; };
layout(push_constant) uniform Push { DrawSkinnedRoot push; };

void main() {
  DrawSkinned record;
  DrawSkinned_load(raw, 0, record);
  record.look = push.look;
  record.visible = cmdsig_add(push.visible, push.draw_id);
  cmdsig_set(record.tail.placement.world, transpose(cmdsig_matrix(record.tail.placement.world)));
  cmdsig_set(record.tail.placement.bounds[0].centre,
             2.0 * cmdsig_vector(record.tail.placement.bounds[1].centre));
  if ((DrawSkinned_broken_rules(record) & CMDSIG_ERROR_RULES) == 0u) {
    DrawSkinned_append(raw, 0, 4, raw, DrawSkinned_counter_offset(4u), record);
  }
  skinned[0] = record;
  Trace_store(raw, Trace_stride, traces[0]);
}
