// Reads the first picture of an AVIF file as 8-bit colour.

#include <memory>

#include <avif/avif.h>
#include <glm/vec2.hpp>

#include "base/fail.hpp"
#include "image/codecs/codec.hpp"
#include "image/pixels.hpp"

namespace diorama::avif {
namespace {

using Reader = std::unique_ptr<avifDecoder, decltype(&avifDecoderDestroy)>;

void check(avifResult result) {
  if (result == AVIF_RESULT_OUT_OF_MEMORY) fail(ErrorKind::out_of_memory, "out of memory");
  if (result != AVIF_RESULT_OK) fail("{}", avifResultToString(result));
}

Reader parse(std::span<const std::byte> file) {
  Reader reader(avifDecoderCreate(), avifDecoderDestroy);
  if (!reader) throw std::bad_alloc();
  reader->strictFlags = AVIF_STRICT_DISABLED;  // Early encoders left out required boxes.
  check(avifDecoderSetIOMemory(reader.get(), view_as<uint8_t>(file).data(), file.size()));
  check(avifDecoderParse(reader.get()));
  return reader;
}

bool recognises(std::span<const std::byte> file) {
  return file.size() > 12 && as_text(file).substr(4).starts_with("ftypavi");
}

Claims read_claims(std::span<const std::byte> file) {
  const Reader reader = parse(file);
  constexpr double best_ratio = 1 << 16;  // A flat block of 128² pixels takes a few bits.
  return {reader->image->width, reader->image->height, best_ratio, reader->alphaPresent != 0};
}

Image decode(std::span<const std::byte> file) {
  const Reader reader = parse(file);
  const glm::uvec2 claimed(reader->image->width, reader->image->height);
  check(avifDecoderNextImage(reader.get()));
  const avifImage& image = *reader->image;
  if (claimed != glm::uvec2(image.width, image.height)) fail("the header contradicts the picture");
  return build_image<Rgba8>(image.width, image.height, [&](std::span<Rgba8> pixels) {
    avifRGBImage target;
    avifRGBImageSetDefaults(&target, &image);
    target.depth = 8;
    target.format = AVIF_RGB_FORMAT_RGBA;
    target.pixels = &pixels[0].r;
    target.rowBytes = image.width * sizeof(Rgba8);
    check(avifImageYUVToRGB(&image, &target));
  });
}

}  // namespace

const Decoder decoder = {"AVIF", "image/avif", recognises, read_claims, decode};

}  // namespace diorama::avif
