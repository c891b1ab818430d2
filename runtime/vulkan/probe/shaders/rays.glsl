// Each shader reports the word in its shader record. The second record of each table is used, so
// the table's stride counts as well as its address.
layout(shaderRecordEXT, std430) buffer ShaderRecord { uint word; } shader_record;

#if defined(RAYGEN)
layout(location = 0) rayPayloadEXT uint payload;
layout(location = 1) callableDataEXT uint called;

uint trace(float direction) {
  payload = 0;
  traceRayEXT(accelerationStructureEXT(config.scene), gl_RayFlagsOpaqueEXT, 0xFF, 1, 0, 1, vec3(0), 0,
              vec3(0, 0, direction), 10, 0);
  return payload;
}

void main() {
  uint record;
  uint first = observe(0, record);
  observe_grid(first, gl_LaunchSizeEXT);
  if (config.scene == uvec2(0) || gl_LaunchIDEXT != uvec3(0)) return;
  Words all = Words(config.observations);
  all.at[first + kObservedShaderRecords] = shader_record.word;
  all.at[first + kObservedShaderRecords + 1] = trace(-1);
  all.at[first + kObservedShaderRecords + 2] = trace(1);
  called = 0;
  executeCallableEXT(1, 1);
  all.at[first + kObservedShaderRecords + 3] = called;
}
#elif defined(CALLABLE)
layout(location = 1) callableDataInEXT uint called;
void main() { called = shader_record.word; }
#else
layout(location = 0) rayPayloadInEXT uint payload;
void main() { payload = shader_record.word; }
#endif
