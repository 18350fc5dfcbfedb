diorama_layer(render USES native vulkan PRIVATE absl::strings)
