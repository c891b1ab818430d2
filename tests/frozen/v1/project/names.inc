// The names that both languages have.
uint use_shared_names(inout Mesh record, MeshRoot root) {
  Object object = root.object;
  MeshTail tail = record.tail;
  CmdsigDrawIndexed draw = record.draw;
  CmdsigAddress camera = cmdsig_address(cmdsig_vector(root.camera));
  record.camera = cmdsig_add(camera, root.draw_id + root.inherited_0_6 + root.inherited_3.lo);
  record.indices.format = draw.index_count > tail.lod ? CMDSIG_INDEX16 : CMDSIG_INDEX32;
  cmdsig_set(record.object.tint, 0.5 * cmdsig_vector(object.tint));
  float world[16];
  cmdsig_set(world, cmdsig_matrix(world));
  uint words[Mesh_words];
  Mesh_to_words(record, words);
  uint broken = Mesh_broken_rules(Mesh_from_words(words));
  return (broken & (CMDSIG_ERROR_RULES | CMDSIG_RULE_INDEX_RANGE)) + Mesh_counter_offset(2u);
}
