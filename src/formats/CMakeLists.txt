diorama_layer(formats USES scene PRIVATE PkgConfig::draco PkgConfig::utf8proc meshoptimizer::meshoptimizer simdjson::simdjson absl::strings)
