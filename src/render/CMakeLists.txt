diorama_layer(render USES graph scene PRIVATE absl::strings)
diorama_embed_shaders(diorama_render "${CMAKE_CURRENT_SOURCE_DIR}")
