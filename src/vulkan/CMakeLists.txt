diorama_layer(vulkan ACYCLIC USES graph plan)
diorama_embed_shaders(diorama_vulkan "${CMAKE_CURRENT_SOURCE_DIR}" shaders
  LEAN opaque.frag masked.frag gather_fragments.frag glass.frag)
