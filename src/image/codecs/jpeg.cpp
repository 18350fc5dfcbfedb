// Uses the calls that libjpeg-turbo 2.1 and 3 have in common.

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include <turbojpeg.h>

#include "image/codecs/byte_reader.hpp"
#include "image/codecs/codec.hpp"
#include "image/pixels.hpp"

namespace diorama::jpeg {
namespace {

constexpr int quality = 92;

using Handle = std::unique_ptr<void, decltype(&tjDestroy)>;

Handle own(tjhandle handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return {handle, tjDestroy};
}

struct Frame {
  uint32_t precision = 0;
  uint32_t height = 0;
  uint32_t width = 0;
  uint32_t components = 0;
};

/// Skips any padding, and returns the code of the next marker that starts a segment.
uint8_t next_segment(ByteReader& reader) {
  while (true) {
    reader.text_until('\xFF');
    uint8_t code = reader.byte();
    while (code == 0xFF) code = reader.byte();
    const bool stands_alone = code <= 0x01 || (code >= 0xD0 && code <= 0xD9);
    if (!stands_alone) return code;
  }
}

/// Reads up to the first scan. The library's own header call refuses unusual chroma subsampling
/// that it can decode.
Frame read_frame(ByteReader& reader) {
  constexpr uint8_t start_of_scan = 0xDA;
  Frame frame;
  for (uint8_t code = next_segment(reader); code != start_of_scan; code = next_segment(reader)) {
    const size_t length = reader.big_endian<uint16_t>();
    ByteReader segment(reader.take(std::max<size_t>(length, 2) - 2));
    const bool starts_frame = code >> 4 == 0xC && code != 0xC4 && code != 0xC8 && code != 0xCC;
    if (!starts_frame) continue;
    if (frame.components != 0) fail("there are two frame headers");
    frame = {segment.byte(), segment.big_endian<uint16_t>(), segment.big_endian<uint16_t>(),
             segment.byte()};
  }
  if (frame.components == 0) fail("there is no frame header");
  if (frame.precision != 8)
    fail(ErrorKind::unsupported, "{}-bit samples are not supported", frame.precision);
  return frame;
}

/// Cameras and editors write files that draw these warnings, and their pixels are whole.
bool is_harmless(std::string_view warning) {
  constexpr std::array harmless = {"extraneous bytes", "Invalid SOS parameters",
                                   "unknown JFIF revision", "Unknown Adobe color transform"};
  return std::ranges::any_of(
      harmless, [&](const char* text) { return warning.find(text) != std::string_view::npos; });
}

void decompress(std::span<const std::byte> file, const Frame& frame, TJPF format,
                std::span<Rgba8> pixels) {
  // The library only warns about damage, and would go on to invent the missing pixels.
  for (const int strictness : {TJFLAG_STOPONWARNING, 0}) {
    const Handle handle = own(tjInitDecompress());
    errno = 0;  // The library has no code for a failed allocation, but `malloc` sets this.
    const int status =
        tjDecompress2(handle.get(), view_as<uint8_t>(file).data(), file.size(), &pixels.data()->r,
                      static_cast<int>(frame.width), 0, static_cast<int>(frame.height), format,
                      TJFLAG_LIMITSCANS | strictness);
    if (status == 0) return;
    if (errno == ENOMEM) fail(ErrorKind::out_of_memory, "out of memory");
    const std::string_view message = tjGetErrorStr2(handle.get());
    if (!is_harmless(message)) fail("{}", message);
  }
}

/// Files hold the inks inverted, as Photoshop writes them, so 255 is bare paper.
Rgba8 from_inks(Rgba8 inks) { return {(glm::uvec3(inks) * uint32_t{inks.a} + 127U) / 255U, 255}; }

Rgba8 over_white(Rgba8 pixel) {
  return {255U - ((255U - glm::uvec3(pixel)) * uint32_t{pixel.a} + 127U) / 255U, 255};
}

bool recognises(std::span<const std::byte> file) {
  return as_text(file).starts_with("\xFF\xD8\xFF");
}

Claims read_claims(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Frame frame = read_frame(reader);
  // Huffman coding spends at least a bit on each block of 8×8.
  return {frame.width, frame.height, 8 * 64, false};
}

Image decode(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Frame frame = read_frame(reader);
  constexpr std::string_view end_of_image = "\xFF\xD9";
  if (as_text(reader.rest()).rfind(end_of_image) == std::string_view::npos) {
    fail("the data ends too soon");
  }
  return build_image<Rgba8>(frame.width, frame.height, [&](std::span<Rgba8> pixels) {
    const bool cmyk = frame.components == 4;
    decompress(file, frame, cmyk ? TJPF_CMYK : TJPF_RGBA, pixels);
    if (cmyk) std::ranges::transform(pixels, pixels.begin(), from_inks);
  });
}

/// Adds an Exif segment that holds only the colour space, after the JFIF segment.
Bytes tagged_as_srgb(std::span<const std::byte> file) {
  using namespace std::string_view_literals;
  constexpr std::string_view exif =
      "\xFF\xE1\0\x34"
      "Exif\0\0MM\0*\0\0\0\x08"
      "\0\1\x87\x69\0\4\0\0\0\1\0\0\0\x1A\0\0\0\0"   // The place of the next directory,
      "\0\1\xA0\x01\0\3\0\0\0\1\0\1\0\0\0\0\0\0"sv;  // where ColorSpace is 1.
  constexpr size_t jfif_end = 20;
  std::vector<std::byte> tagged(file.begin(), file.end());
  const auto segment = std::as_bytes(std::span(exif));
  tagged.insert(tagged.begin() + jfif_end, segment.begin(), segment.end());
  return tagged;
}

}  // namespace

const Decoder decoder = {"JPEG", "image/jpeg", recognises, read_claims, decode};

Bytes encode(const Image& image) {
  const Image flat = build_image<Rgba8>(image.width, image.height, [&](std::span<Rgba8> pixels) {
    std::ranges::transform(pixels_of<Rgba8>(image), pixels.begin(), over_white);
  });
  const Handle handle = own(tjInitCompress());
  unsigned char* data = nullptr;
  unsigned long size = 0;
  // Chroma keeps its full resolution, because rendered pictures have sharp coloured edges.
  const int status = tjCompress2(handle.get(), view_as<uint8_t>(flat.pixels.span()).data(),
                                 static_cast<int>(image.width), 0, static_cast<int>(image.height),
                                 TJPF_RGBX, &data, &size, TJSAMP_444, quality, TJFLAG_ACCURATEDCT);
  const std::shared_ptr<unsigned char> owner(data, tjFree);
  if (status != 0) fail("JPEG: {}", tjGetErrorStr2(handle.get()));
  return tagged_as_srgb(std::as_bytes(std::span(data, size)));
}

}  // namespace diorama::jpeg
