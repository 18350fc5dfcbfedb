#pragma once

#include <webp/encode.h>

#include "diorama/image.hpp"

namespace diorama::webp {

/// Lossless, because lossy WebP always halves the resolution of colour.
WebPConfig encoder_settings();

/// A copy of an `rgba8` image, as libwebp's encoders take it.
struct Picture : WebPPicture {
  explicit Picture(const Image& image);
  ~Picture() { WebPPictureFree(this); }
  Picture(const Picture&) = delete;
  Picture& operator=(const Picture&) = delete;
};

}  // namespace diorama::webp
