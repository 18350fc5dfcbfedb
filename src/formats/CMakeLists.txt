diorama_layer(formats USES scene PRIVATE diorama_draco PkgConfig::utf8proc PkgConfig::zip PkgConfig::zstd ZLIB::ZLIB meshoptimizer::meshoptimizer simdjson::simdjson absl::strings)
