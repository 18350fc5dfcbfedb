diorama_layer(image
  USES base
  PRIVATE GIF::GIF OpenEXR::OpenEXR PkgConfig::avif PkgConfig::deflate PkgConfig::spng
          PkgConfig::tiff PkgConfig::turbojpeg PkgConfig::webp PkgConfig::zstd absl::strings)
