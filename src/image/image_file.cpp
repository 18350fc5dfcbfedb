#include <algorithm>
#include <array>
#include <string>

#include "base/fail.hpp"
#include "base/file.hpp"
#include "diorama/image.hpp"
#include "image/codecs/codec.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"

namespace diorama {
namespace {

constexpr std::array decoders = {&png_decoder, &jpeg_decoder, &webp_decoder, &radiance_decoder,
                                 &exr_decoder};

struct Encoder {
  std::string_view extension;
  ImageFileType type;
  PixelFormat format;
  Bytes (*encode)(const Image& image);
};

constexpr std::array encoders = {
    Encoder{".png", ImageFileType::png, PixelFormat::rgba8, encode_png},
    Encoder{".jpg", ImageFileType::jpeg, PixelFormat::rgba8, encode_jpeg},
    Encoder{".jpeg", ImageFileType::jpeg, PixelFormat::rgba8, encode_jpeg},
    Encoder{".webp", ImageFileType::webp, PixelFormat::rgba8, encode_webp},
    Encoder{".exr", ImageFileType::exr, PixelFormat::rgba32f, encode_exr},
};

const Decoder& decoder_for(std::span<const std::byte> file) {
  if (file.empty()) fail("the image is empty");
  std::string known;
  for (const Decoder* decoder : decoders) {
    if (decoder->recognises(file)) return *decoder;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", decoder->name);
  }
  fail("not an image of a known type ({})", known);
}

ImageHeader checked_header(const Decoder& decoder, std::span<const std::byte> file) {
  const auto [width, height, most_pixels_per_byte] = decoder.read_size(file);
  if (width == 0 || height == 0) fail("an image of {}x{} has no pixels", width, height);
  if (std::max(width, height) > max_image_side || width * height > max_image_pixels) {
    fail("{}x{} is over the limit of {} pixels a side and {} in all", width, height, max_image_side,
         max_image_pixels);
  }
  if (static_cast<double>(width * height) / most_pixels_per_byte >
      static_cast<double>(file.size())) {
    fail("{} bytes cannot hold the {}x{} pixels that the header claims", file.size(), width,
         height);
  }
  return {decoder.mime_type, static_cast<uint32_t>(width), static_cast<uint32_t>(height)};
}

}  // namespace

ImageHeader read_image_header(std::span<const std::byte> file) {
  const Decoder& decoder = decoder_for(file);
  return with_context(decoder.name, [&] { return checked_header(decoder, file); });
}

Image decode_image(std::span<const std::byte> file) {
  const Decoder& decoder = decoder_for(file);
  return with_context(decoder.name, [&] {
    checked_header(decoder, file);
    return decoder.decode(file);
  });
}

Image read_image(const std::filesystem::path& path) {
  const Bytes file = read_file(path);
  return with_context(path.string(), [&] { return decode_image(file.span()); });
}

std::optional<ImageFileType> image_file_type(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& letter : extension) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  const auto* const encoder = std::ranges::find(encoders, extension, &Encoder::extension);
  if (encoder == encoders.end()) return std::nullopt;
  return encoder->type;
}

Bytes encode_image(const Image& image, ImageFileType type) {
  const auto* const encoder = std::ranges::find(encoders, type, &Encoder::type);
  if (encoder == encoders.end()) fail("{} is not an image file type", static_cast<int>(type));
  return encoder->encode(convert_image(image, encoder->format, ColorSpace::srgb));
}

void write_image(const Image& image, const std::filesystem::path& path) {
  const Bytes file = with_context(path.string(), [&] {
    const std::optional<ImageFileType> type = image_file_type(path);
    if (!type) fail("the name must end in .png, .jpg, .jpeg, .webp or .exr");
    return encode_image(image, *type);
  });
  write_file(path, file.span());
}

}  // namespace diorama
