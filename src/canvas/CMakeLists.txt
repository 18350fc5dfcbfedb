diorama_layer(canvas USES graph image)
diorama_embed_shaders(diorama_canvas "${CMAKE_CURRENT_SOURCE_DIR}" canvas_shaders)
