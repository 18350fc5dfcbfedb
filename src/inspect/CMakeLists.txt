diorama_layer(inspect USES plan PRIVATE meshoptimizer::meshoptimizer)
