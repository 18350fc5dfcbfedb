#include <climits>
#include <cmath>

#include <webp/mux.h>

#include "base/fail.hpp"
#include "base/file.hpp"
#include "image/codecs/webp.hpp"
#include "image/convert.hpp"

namespace diorama {

struct AnimatedImage::Encoder {
  explicit Encoder(double rate) : frame_rate(rate) {}

  /// Each frame's start is rounded on its own, so that the errors do not add up.
  void add(WebPPicture* picture) {
    const double milliseconds = std::round(1000.0 * count++ / frame_rate);
    if (milliseconds > INT_MAX) fail(ErrorKind::unsupported, "WebP: the animation is too long");
    const WebPConfig settings = webp::encoder_settings();
    check(WebPAnimEncoderAdd(handle.get(), picture, static_cast<int>(milliseconds), &settings));
  }

  void check(int succeeded) const {
    if (succeeded == 0) fail("WebP: {}", WebPAnimEncoderGetError(handle.get()));
  }

  double frame_rate;
  uint32_t count = 0;
  std::unique_ptr<WebPAnimEncoder, decltype(&WebPAnimEncoderDelete)> handle{nullptr,
                                                                            WebPAnimEncoderDelete};
};

AnimatedImage::AnimatedImage(double frame_rate) : encoder_(std::make_unique<Encoder>(frame_rate)) {
  if (!(frame_rate > 0 && frame_rate <= 1000))
    fail(ErrorKind::usage, "the frame rate must be above 0 and at most 1000, not {}", frame_rate);
}

AnimatedImage::~AnimatedImage() = default;
AnimatedImage::AnimatedImage(AnimatedImage&& other) noexcept = default;
AnimatedImage& AnimatedImage::operator=(AnimatedImage&& other) noexcept = default;

void AnimatedImage::add(const Image& frame) {
  webp::Picture picture(convert_image(frame, PixelFormat::rgba8, ColorSpace::srgb));
  if (!encoder_->handle) {
    WebPAnimEncoderOptions options;
    if (WebPAnimEncoderOptionsInit(&options) == 0)
      fail(ErrorKind::unsupported, "the installed libwebp is incompatible");
    options.anim_params.bgcolor = 0;
    encoder_->handle.reset(WebPAnimEncoderNew(picture.width, picture.height, &options));
    if (!encoder_->handle) fail(ErrorKind::out_of_memory, "WebP: out of memory");
  }
  encoder_->add(&picture);
}

void AnimatedImage::write(const std::filesystem::path& path) {
  const std::unique_ptr<Encoder> full =
      std::exchange(encoder_, std::make_unique<Encoder>(encoder_->frame_rate));
  WebPData data{};
  with_context(path.string(), [&] {
    if (!full->handle) fail(ErrorKind::usage, "an animation needs at least one frame");
    full->add(nullptr);
    full->check(WebPAnimEncoderAssemble(full->handle.get(), &data));
  });
  const std::unique_ptr<WebPData, decltype(&WebPDataClear)> owner(&data, WebPDataClear);
  write_file(path, std::as_bytes(std::span(data.bytes, data.size)));
}

}  // namespace diorama
