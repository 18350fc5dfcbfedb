diorama_layer(graph USES gpu)
