diorama_layer(scene USES base image)
