diorama_layer(scene USES base image PRIVATE meshoptimizer::meshoptimizer)
