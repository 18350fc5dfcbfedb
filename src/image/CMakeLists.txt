diorama_layer(image
  USES base
  PRIVATE GIF::GIF OpenEXR::OpenEXR PkgConfig::deflate PkgConfig::spng PkgConfig::turbojpeg
          PkgConfig::webp PkgConfig::zstd absl::strings)
