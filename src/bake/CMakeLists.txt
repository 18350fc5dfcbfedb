diorama_layer(bake USES scene PRIVATE meshoptimizer::meshoptimizer)
