diorama_layer(render USES graph scene)
diorama_embed_shaders(diorama_render "${CMAKE_CURRENT_SOURCE_DIR}")
