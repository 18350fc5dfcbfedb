diorama_layer(shading USES base)
