diorama_layer(render USES graph scene PRIVATE meshoptimizer::meshoptimizer absl::strings)
diorama_embed_shaders(diorama_render "${CMAKE_CURRENT_SOURCE_DIR}" shaders
  LEAN opaque.frag masked.frag gather_fragments.frag glass.frag)
