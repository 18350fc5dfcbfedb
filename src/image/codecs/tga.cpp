// Truevision TGA. The optional footer of version 2 is ignored, since few writers fill it in truly.

#include <algorithm>
#include <array>
#include <vector>

#include "image/codecs/byte_reader.hpp"
#include "image/codecs/codec.hpp"
#include "image/codecs/texels.hpp"
#include "image/rearrange.hpp"

namespace diorama::tga {
namespace {

enum class Kind : uint8_t { indexed = 1, color = 2, grey = 3 };

constexpr size_t header_size = 18;
constexpr size_t longest_run = 128;

struct Header {
  uint8_t comment_size;
  uint8_t has_palette;
  uint8_t type;
  uint16_t first_index;
  uint16_t palette_size;
  uint8_t palette_bits;
  uint32_t screen_position;
  uint16_t width;
  uint16_t height;
  uint8_t pixel_bits;
  uint8_t descriptor;

  Kind kind() const { return static_cast<Kind>(type & ~8); }
  bool has_runs() const { return (type & 8) != 0; }
  bool declares_alpha() const { return (descriptor & 15) != 0; }
  bool starts_on_the_right() const { return (descriptor & 16) != 0; }
  bool starts_at_the_top() const { return (descriptor & 32) != 0; }
  bool is_interleaved() const { return descriptor >= 64; }
  size_t pixel_size() const { return divide_up(pixel_bits, 8); }
};

Header read_header(ByteReader& reader) {
  const auto word = [&] { return reader.little_endian<uint16_t>(); };
  return {reader.byte(),
          reader.byte(),
          reader.byte(),
          word(),
          word(),
          reader.byte(),
          reader.little_endian<uint32_t>(),
          word(),
          word(),
          reader.byte(),
          reader.byte()};
}

/// Of the pixels, or of the palette's entries if the pixels are indices.
TexelLayout color_layout(const Header& header) {
  const int bits = header.kind() == Kind::indexed ? header.palette_bits : header.pixel_bits;
  if (header.kind() == Kind::grey) return layout_of(bits == 8 ? "l" : "la", {8});
  if (bits >= 24) return layout_of(bits == 24 ? "bgr" : "bgra", {8});
  return layout_of(bits == 16 && header.declares_alpha() ? "bgra" : "bgrx", {5, 5, 5, 1});
}

/// A run may carry on from one row to the next.
std::vector<std::byte> expand_runs(ByteReader& reader, size_t pixel_size, size_t size) {
  std::vector<std::byte> bytes(size);
  for (auto out = bytes.begin(); out != bytes.end();) {
    const uint8_t code = reader.byte();
    const size_t count = code % longest_run + 1;
    if (count * pixel_size > static_cast<size_t>(bytes.end() - out)) {
      fail("a run passes the end of the image");
    }
    const bool repeats = code >= longest_run;
    const std::span<const std::byte> stored =
        reader.take(repeats ? pixel_size : count * pixel_size);
    for (size_t i = 0; i < (repeats ? count : 1); ++i) out = std::ranges::copy(stored, out).out;
  }
  return bytes;
}

/// There is no signature, so this asks whether every field of the header has a legal value.
bool recognises(std::span<const std::byte> file) {
  if (file.size() < header_size) return false;
  ByteReader reader(file);
  const Header header = read_header(reader);
  const auto is_color = [](int bits) {
    return bits == 15 || bits == 16 || bits == 24 || bits == 32;
  };
  if (header.has_palette > 1 || header.is_interleaved()) return false;
  const bool is_narrow = header.pixel_bits == 8 || header.pixel_bits == 16;
  switch (header.kind()) {
    case Kind::indexed:
      return is_narrow && header.has_palette == 1 && is_color(header.palette_bits);
    case Kind::color: return is_color(header.pixel_bits);
    case Kind::grey: return is_narrow;
  }
  return false;
}

Claims read_claims(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Header header = read_header(reader);
  const double pixel_size = header.pixel_size();
  return {header.width, header.height,
          header.has_runs() ? longest_run / (1 + pixel_size) : 1 / pixel_size,
          color_layout(header).has_alpha()};
}

Image decode(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Header header = read_header(reader);
  reader.take(header.comment_size);
  const std::span<const std::byte> palette = reader.take(header.has_palette * header.palette_size *
                                                         divide_up<size_t>(header.palette_bits, 8));

  TexelRows rows{reader.rest(), header.width, header.height, header.width * header.pixel_size()};
  std::vector<std::byte> expanded;
  if (header.has_runs()) {
    expanded = expand_runs(reader, header.pixel_size(), rows.stride * rows.height);
    rows.bytes = expanded;
  }
  Image image;
  if (header.kind() == Kind::indexed) {
    if (palette.empty()) fail("the palette is empty");
    const Image colors = decode_texels({palette, header.palette_size, 1}, color_layout(header));
    image = decode_indices(rows, header.pixel_bits, colors, header.first_index);
  } else {
    image = decode_texels(rows, color_layout(header));
  }
  return flip(ignore_unused_alpha(image), header.starts_on_the_right(),
              !header.starts_at_the_top());
}

}  // namespace

const Decoder decoder = {"TGA", "image/x-tga", recognises, read_claims, decode};

}  // namespace diorama::tga
