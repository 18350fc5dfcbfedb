#include <algorithm>
#include <array>
#include <string>

#include <absl/strings/ascii.h>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/file.hpp"
#include "diorama/image.hpp"
#include "image/codecs/codec.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"
#include "image/levels.hpp"

namespace diorama {
namespace {

using namespace std::string_view_literals;

// TGA has no signature, so it comes last.
constexpr std::array decoders = {&png::decoder, &jpeg::decoder, &webp::decoder, &radiance::decoder,
                                 &exr::decoder, &ktx2::decoder, &ktx1::decoder, &dds::decoder,
                                 &bmp::decoder, &gif::decoder,  &tiff::decoder, &avif::decoder,
                                 &tga::decoder};

/// A kind of file that is recognised only to say that it cannot be read.
struct Unsupported {
  std::string_view name;
  std::string_view signature;
  size_t offset = 0;
};

constexpr Unsupported unsupported_types[] = {
    {"Photoshop", "8BPS"},    {"HEIF", "ftyphei", 4},  {"JPEG 2000", "jP  ", 4},
    {"JPEG XL", "JXL ", 4},   {"JPEG XL", "\xFF\x0A"}, {"SGI", "\x01\xDA"},
    {".basis", "sB\x13\0"sv},
};

void refuse_by_name(std::string_view file) {
  constexpr std::string_view advice = "images are not supported; convert this one to PNG";
  for (const auto& [name, signature, offset] : unsupported_types) {
    if (offset < file.size() && file.substr(offset).starts_with(signature))
      fail(ErrorKind::unsupported, "{} {}", name, advice);
  }
  if (file.starts_with('P') && file.find_first_of("1234567Ff") == 1 &&
      file.find_first_of(" \r\n") == 2) {
    fail(ErrorKind::unsupported, "PNM {}", advice);
  }
  if (file.starts_with("version https://git-lfs")) {
    fail("this is a Git LFS pointer, not the image; fetch it with 'git lfs pull'");
  }
}

struct Encoder {
  std::string_view extension;
  ImageFileType type;
  PixelFormat format;
  Bytes (*encode)(const Image& image);
};

constexpr std::array encoders = {
    Encoder{".png", ImageFileType::png, PixelFormat::rgba8, png::encode},
    Encoder{".jpg", ImageFileType::jpeg, PixelFormat::rgba8, jpeg::encode},
    Encoder{".jpeg", ImageFileType::jpeg, PixelFormat::rgba8, jpeg::encode},
    Encoder{".webp", ImageFileType::webp, PixelFormat::rgba8, webp::encode},
    Encoder{".exr", ImageFileType::exr, PixelFormat::rgba32f, exr::encode},
};

const Decoder& decoder_for(std::span<const std::byte> file) {
  if (file.empty()) fail("the image is empty");
  std::string known;
  for (const Decoder* decoder : decoders) {
    if (decoder->recognises(file)) return *decoder;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", decoder->name);
  }
  refuse_by_name(as_text(file));
  fail(ErrorKind::unsupported, "not an image of a known type ({})", known);
}

ImageHeader checked_header(const Decoder& decoder, std::span<const std::byte> file) {
  const Claims claims = decoder.read_claims(file);
  check_claims(claims, file.size());
  return {decoder.mime_type, static_cast<uint32_t>(claims.width),
          static_cast<uint32_t>(claims.height), claims.may_have_alpha, claims.is_gltf_basis};
}

}  // namespace

void check_claims(const Claims& claims, size_t file_size) {
  const uint64_t width = claims.width;
  const uint64_t height = claims.height;
  if (width == 0 || height == 0) fail("an image of {}x{} has no pixels", width, height);
  if (std::max(width, height) > max_image_side || width * height > max_image_pixels) {
    fail(ErrorKind::unsupported, "{}x{} is over the limit of {} pixels a side and {} in all", width,
         height, max_image_side, max_image_pixels);
  }
  if (static_cast<double>(width * height) / claims.most_pixels_per_byte >
      static_cast<double>(file_size))
    fail("{} bytes cannot hold the {}x{} pixels that the header claims", file_size, width, height);
}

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

std::vector<Image> decode_levels(std::span<const std::byte> file) {
  const Decoder& decoder = decoder_for(file);
  if (decoder.decode_levels == nullptr) return {decode_image(file)};
  return with_context(decoder.name, [&] {
    checked_header(decoder, file);
    return decoder.decode_levels(file);
  });
}

std::vector<Image> decode_levels(std::span<const std::byte> file, ColorSpace use) {
  std::vector<Image> levels = decode_levels(file);
  if (use != ColorSpace::srgb || !ktx2::declares_linear(file)) return levels;
  for (Image& level : levels)
    level = convert_image(level, PixelFormat::rgba32f, ColorSpace::linear);
  return levels;
}

Image read_image(const std::filesystem::path& path) {
  const Bytes file = read_file(path);
  return with_context(path.string(), [&] { return decode_image(file.span()); });
}

std::optional<ImageFileType> image_file_type(const std::filesystem::path& path) {
  const std::string extension = absl::AsciiStrToLower(path.extension().native());
  const auto* const encoder = std::ranges::find(encoders, extension, &Encoder::extension);
  if (encoder == encoders.end()) return std::nullopt;
  return encoder->type;
}

Bytes encode_image(const Image& image, ImageFileType type) {
  const auto* const encoder = std::ranges::find(encoders, type, &Encoder::type);
  if (encoder == encoders.end())
    fail(ErrorKind::usage, "{} is not an image file type", static_cast<int>(type));
  return encoder->encode(convert_image(image, encoder->format, ColorSpace::srgb));
}

void write_image(const Image& image, const std::filesystem::path& path) {
  const Bytes file = with_context(path.string(), [&] {
    const std::optional<ImageFileType> type = image_file_type(path);
    if (!type) fail(ErrorKind::usage, "the name must end in .png, .jpg, .jpeg, .webp or .exr");
    return encode_image(image, *type);
  });
  write_file(path, file.span());
}

}  // namespace diorama
