diorama_layer(demo USES scene)
