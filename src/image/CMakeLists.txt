diorama_layer(image
  USES base
  PRIVATE OpenEXR::OpenEXR PkgConfig::deflate PkgConfig::spng PkgConfig::turbojpeg PkgConfig::webp)
