diorama_layer(image
  USES base
  PRIVATE PkgConfig::deflate PkgConfig::spng PkgConfig::turbojpeg PkgConfig::webp)
