diorama_layer(formats USES scene PRIVATE simdjson::simdjson absl::strings)
