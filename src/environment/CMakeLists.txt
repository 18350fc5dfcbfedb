diorama_layer(environment USES image shading)
