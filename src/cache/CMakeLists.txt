diorama_layer(cache USES bake formats)
