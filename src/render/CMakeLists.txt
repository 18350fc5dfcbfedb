diorama_layer(render USES inspect native vulkan PRIVATE absl::strings)
