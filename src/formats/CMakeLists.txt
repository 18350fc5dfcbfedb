diorama_layer(formats USES scene PRIVATE PkgConfig::draco PkgConfig::utf8proc PkgConfig::zip meshoptimizer::meshoptimizer simdjson::simdjson absl::strings)
