// Windows bitmaps, with the headers from OS/2's of 12 bytes to version 5's of 124. Colour
// profiles are ignored.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <vector>

#include "image/codecs/byte_reader.hpp"
#include "image/codecs/codec.hpp"
#include "image/codecs/texels.hpp"
#include "image/rearrange.hpp"

namespace diorama::bmp {
namespace {

enum class Compression : uint32_t { none, runs_of_8, runs_of_4, masks, jpeg, png, alpha_masks };

constexpr uint32_t os2_header_size = 12;
constexpr uint32_t basic_header_size = 40;
constexpr uint32_t alpha_header_size = 56;
constexpr size_t file_header_size = 14;

struct Header {
  uint32_t width = 0;
  uint32_t height = 0;
  bool starts_at_the_top = false;
  uint32_t pixel_bits = 0;
  Compression compression = Compression::none;
  /// Of the pixels, or of the palette's entries if the pixels are indices.
  TexelLayout layout;
  uint32_t color_count = 0;
  std::span<const std::byte> palette;
  std::span<const std::byte> pixels;

  bool is_indexed() const { return pixel_bits <= 8; }
  bool has_runs() const {
    return compression == Compression::runs_of_8 || compression == Compression::runs_of_4;
  }
};

void check_compression(const Header& header) {
  const uint32_t bits = header.pixel_bits;
  bool fits = false;
  switch (header.compression) {
    case Compression::none: fits = bits == 24 || (std::has_single_bit(bits) && bits <= 32); break;
    case Compression::runs_of_8: fits = bits == 8; break;
    case Compression::runs_of_4: fits = bits == 4; break;
    case Compression::masks:
    case Compression::alpha_masks: fits = bits == 16 || bits == 32; break;
    case Compression::jpeg:
    case Compression::png:
      fail(ErrorKind::unsupported, "a JPEG or PNG inside a bitmap is not supported");
  }
  if (!fits) {
    fail(ErrorKind::unsupported, "compression {} with {} bits a pixel is not supported",
         static_cast<uint32_t>(header.compression), bits);
  }
}

/// `masks` stands at the end of the basic header, where later versions continue.
TexelLayout read_layout(const Header& header, uint32_t header_size, ByteReader masks) {
  if (header.is_indexed()) return layout_of(header_size == os2_header_size ? "bgr" : "bgrx", {8});
  if (header.compression == Compression::none) {
    if (header.pixel_bits == 16) return layout_of("bgrx", {5, 5, 5, 1});
    return layout_of(header.pixel_bits == 24 ? "bgr" : "bgra", {8});
  }
  const auto mask = [&] { return masks.little_endian<uint32_t>(); };
  const bool has_alpha =
      header_size >= alpha_header_size || header.compression == Compression::alpha_masks;
  return layout_from_masks(header.pixel_bits, {mask(), mask(), mask(), has_alpha ? mask() : 0});
}

Header read_header(std::span<const std::byte> file) {
  ByteReader reader(file);
  reader.take(file_header_size - sizeof(uint32_t));
  const auto pixel_offset = reader.little_endian<uint32_t>();
  const auto size = reader.little_endian<uint32_t>();
  const bool is_os2 = size == os2_header_size;
  if (!is_os2 && size < basic_header_size)
    fail(ErrorKind::unsupported, "a header of {} bytes is not supported", size);
  const auto side = [&]() -> int64_t {
    return is_os2 ? reader.little_endian<uint16_t>() : reader.little_endian<int32_t>();
  };
  Header header;
  header.width = side();
  const int64_t height = side();
  header.height = std::abs(height);
  header.starts_at_the_top = height < 0;
  reader.take(2);  // The number of planes.
  header.pixel_bits = reader.little_endian<uint16_t>();
  size_t color_count = 0;
  if (!is_os2) {
    header.compression = reader.little_endian<Compression>();
    reader.take(12);  // The size of the pixels, and the resolution.
    color_count = reader.little_endian<uint32_t>();
    reader.take(4);
  }
  check_compression(header);
  header.layout = read_layout(header, size, reader);

  const size_t palette_offset = file_header_size + size;
  if (pixel_offset < palette_offset) fail("the pixels start inside the header");
  header.palette = slice(file, palette_offset, pixel_offset - palette_offset);
  header.pixels = file.subspan(pixel_offset);
  if (header.is_indexed()) {
    const size_t room = std::min<size_t>(header.palette.size() / (is_os2 ? 3 : 4), 256);
    header.color_count = color_count == 0 ? room : std::min(color_count, room);
    if (header.color_count == 0) fail("the palette is empty");
  }
  return header;
}

/// One byte for each index. Pixels that the runs skip get index 0.
std::vector<std::byte> expand_runs(const Header& header) {
  enum Escape : uint8_t { end_of_row, end_of_image, skip };
  ByteReader reader(header.pixels);
  std::vector<std::byte> indices(size_t{header.width} * header.height);
  const bool nibbles = header.pixel_bits == 4;
  size_t x = 0;
  size_t y = 0;
  // Some writers run on into a row's padding, so what lies past the right edge is dropped.
  const auto put = [&](size_t count, std::span<const std::byte> stored) {
    for (size_t i = 0; i < count; ++i, ++x) {
      const std::byte byte = stored[(nibbles ? i / 2 : i) % stored.size()];
      const std::byte nibble = i % 2 == 0 ? byte >> 4 : byte & std::byte{15};
      if (x < header.width) indices[y * header.width + x] = nibbles ? nibble : byte;
    }
  };
  while (y < header.height) {
    if (const uint8_t count = reader.byte(); count > 0) {
      put(count, reader.take(1));
      continue;
    }
    switch (const uint8_t code = reader.byte()) {
      case end_of_row:
        x = 0;
        ++y;
        break;
      case end_of_image: return indices;
      case skip:
        x += reader.byte();
        y += reader.byte();
        break;
      default: put(code, reader.take(round_up(nibbles ? divide_up<int>(code, 2) : code, 2)));
    }
  }
  return indices;
}

Image decode_rows(const Header& header) {
  const size_t stride = round_up(size_t{header.width} * header.pixel_bits, 32) / 8;
  const TexelRows rows{header.pixels, header.width, header.height, stride};
  if (!header.is_indexed()) return ignore_unused_alpha(decode_texels(rows, header.layout));
  const Image palette = decode_texels({header.palette, header.color_count, 1}, header.layout);
  if (!header.has_runs()) return decode_indices(rows, header.pixel_bits, palette);
  return decode_indices({expand_runs(header), header.width, header.height, header.width}, 8,
                        palette);
}

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with("BM"); }

Claims read_claims(std::span<const std::byte> file) {
  const Header header = read_header(file);
  // The longest run takes two bytes. Skipping could do better, but leaves no picture to show.
  return {header.width, header.height, header.has_runs() ? 255.0 / 2 : 8.0 / header.pixel_bits,
          header.layout.has_alpha()};
}

Image decode(std::span<const std::byte> file) {
  const Header header = read_header(file);
  return flip(decode_rows(header), false, !header.starts_at_the_top);
}

}  // namespace

const Decoder decoder = {"BMP", "image/bmp", recognises, read_claims, decode};

}  // namespace diorama::bmp
