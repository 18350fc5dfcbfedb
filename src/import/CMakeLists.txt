# The readers that run in the helper process. Their libraries stay out of libdiorama.
diorama_layer(import SEPARATE
  USES formats
  PRIVATE PkgConfig::assimp PkgConfig::pugixml absl::strings)
