diorama_layer(render USES vulkan)
