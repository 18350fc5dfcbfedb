diorama_layer(formats USES scene PRIVATE PkgConfig::draco meshoptimizer::meshoptimizer simdjson::simdjson absl::strings)
