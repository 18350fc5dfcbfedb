diorama_layer(plan ACYCLIC USES scene shading PRIVATE meshoptimizer::meshoptimizer absl::strings)
