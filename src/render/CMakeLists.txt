diorama_layer(render USES native vulkan PRIVATE absl::strings ${CMAKE_DL_LIBS})
