#include "image/codecs/webp.hpp"

#include <algorithm>
#include <limits>
#include <memory>

#include <webp/decode.h>

#include "base/fail.hpp"
#include "image/codecs/codec.hpp"
#include "image/pixels.hpp"

namespace diorama::webp {
namespace {

void check(VP8StatusCode status) {
  switch (status) {
    case VP8_STATUS_OK: return;
    case VP8_STATUS_OUT_OF_MEMORY: fail(ErrorKind::out_of_memory, "out of memory");
    case VP8_STATUS_NOT_ENOUGH_DATA: fail("the data ends too soon");
    case VP8_STATUS_UNSUPPORTED_FEATURE:
      fail(ErrorKind::unsupported, "the image uses an unsupported feature");
    default: fail("the compressed data is damaged");
  }
}

WebPBitstreamFeatures read_features(std::span<const std::byte> file) {
  WebPBitstreamFeatures features{};
  check(WebPGetFeatures(view_as<uint8_t>(file).data(), file.size(), &features));
  if (features.has_animation != 0) fail(ErrorKind::unsupported, "animations are not supported");
  return features;
}

bool recognises(std::span<const std::byte> file) {
  const std::string_view text = as_text(file);
  return text.size() >= 12 && text.starts_with("RIFF") && text.substr(8, 4) == "WEBP";
}

Claims read_claims(std::span<const std::byte> file) {
  const WebPBitstreamFeatures features = read_features(file);
  // A lossless image of one colour takes no bits at all for its pixels.
  return {static_cast<uint64_t>(features.width), static_cast<uint64_t>(features.height),
          std::numeric_limits<double>::infinity(), features.has_alpha != 0};
}

Image decode(std::span<const std::byte> file) {
  const WebPBitstreamFeatures features = read_features(file);
  return build_image<Rgba8>(features.width, features.height, [&](std::span<Rgba8> pixels) {
    WebPDecoderConfig config;
    if (WebPInitDecoderConfig(&config) == 0) fail("the installed libwebp is incompatible");
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = {&pixels.data()->r, features.width * 4, pixels.size_bytes()};
    check(WebPDecode(view_as<uint8_t>(file).data(), file.size(), &config));
  });
}

}  // namespace

const Decoder decoder = {"WebP", "image/webp", recognises, read_claims, decode};

WebPConfig encoder_settings() {
  constexpr int effort = 1;
  WebPConfig config;
  if (WebPConfigInit(&config) == 0 || WebPConfigLosslessPreset(&config, effort) == 0)
    fail("the installed libwebp is incompatible");
  config.exact = 1;
  return config;
}

Picture::Picture(const Image& image) : WebPPicture() {
  if (std::max(image.width, image.height) > WEBP_MAX_DIMENSION) {
    fail(ErrorKind::unsupported, "WebP holds at most {} pixels a side, not {}x{}",
         WEBP_MAX_DIMENSION, image.width, image.height);
  }
  if (WebPPictureInit(this) == 0) fail("the installed libwebp is incompatible");
  use_argb = 1;
  width = static_cast<int>(image.width);
  height = static_cast<int>(image.height);
  if (WebPPictureImportRGBA(this, view_as<uint8_t>(image.pixels.span()).data(), width * 4) == 0)
    fail(ErrorKind::out_of_memory, "WebP: out of memory");
}

Bytes encode(const Image& image) {
  const WebPConfig config = encoder_settings();
  Picture picture(image);
  WebPMemoryWriter writer;
  WebPMemoryWriterInit(&writer);
  picture.writer = WebPMemoryWrite;
  picture.custom_ptr = &writer;
  const bool encoded = WebPEncode(&config, &picture) != 0;
  const std::shared_ptr<uint8_t> owner(writer.mem, WebPFree);
  if (picture.error_code == VP8_ENC_ERROR_OUT_OF_MEMORY ||
      picture.error_code == VP8_ENC_ERROR_BITSTREAM_OUT_OF_MEMORY) {
    fail(ErrorKind::out_of_memory, "WebP: out of memory");
  }
  if (!encoded) fail("WebP: encoding failed with code {}", static_cast<int>(picture.error_code));
  return {owner, std::as_bytes(std::span(writer.mem, writer.size))};
}

}  // namespace diorama::webp
