// Nearly all textures are 8-bit, non-interlaced PNGs. Those are inflated with libdeflate and
// unfiltered here, which is twice as fast as spng. The other forms go to spng.

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <memory>
#include <vector>

#include <libdeflate.h>
#include <spng.h>

#include "image/codecs/byte_reader.hpp"
#include "image/codecs/codec.hpp"
#include "image/codecs/png.hpp"
#include "image/pixels.hpp"

namespace diorama::png {
namespace {

using png::ColorType;
using png::Filter;

struct Chunk {
  std::string_view type;
  std::span<const std::byte> data;
  uint32_t checksum = 0;

  void verify() const {
    if (libdeflate_crc32(0, type.data(), type.size() + data.size()) != checksum) {
      fail("chunk {} is damaged: its checksum is wrong", type);
    }
  }
};

Chunk read_chunk(ByteReader& reader) {
  const auto size = reader.big_endian<uint32_t>();
  return {as_text(reader.take(4)), reader.take(size), reader.big_endian<uint32_t>()};
}

struct Header {
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t bit_depth = 0;
  ColorType color_type = ColorType::grey;
  bool sequential = false;  ///< Not interlaced, and using the one defined compression and filter.

  uint32_t channels() const {
    switch (color_type) {
      case ColorType::grey:
      case ColorType::palette: return 1;
      case ColorType::grey_alpha: return 2;
      case ColorType::rgb: return 3;
      case ColorType::rgba: return 4;
    }
    fail("colour type {} does not exist", static_cast<int>(color_type));
  }
};

Header read_header(ByteReader& file) {
  file.take(png::signature.size());
  const Chunk chunk = read_chunk(file);
  if (chunk.type != "IHDR") fail("the first chunk is not the header");
  chunk.verify();
  ByteReader reader(chunk.data);
  const Header header{.width = reader.big_endian<uint32_t>(),
                      .height = reader.big_endian<uint32_t>(),
                      .bit_depth = reader.byte(),
                      .color_type = ColorType{reader.byte()},
                      .sequential = as_text(reader.take(3)) == std::string_view("\0\0\0", 3)};
  if (!std::has_single_bit(header.bit_depth) || header.bit_depth > 16) {
    fail("a depth of {} bits does not exist", header.bit_depth);
  }
  return header;
}

/// `reader` stands after the header.
bool has_transparency_chunk(ByteReader reader) {
  std::string_view type;
  while (type != "tRNS" && type != "IDAT" && type != "IEND") type = read_chunk(reader).type;
  return type == "tRNS";
}

Image decode_with_spng(std::span<const std::byte> file, const Header& header) {
  const auto check = [](int status) {
    if (status == SPNG_EMEM) fail(ErrorKind::out_of_memory, "out of memory");
    if (status != SPNG_OK) fail("{}", spng_strerror(status));
  };
  const std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> context(spng_ctx_new(0), spng_ctx_free);
  if (!context) throw std::bad_alloc();
  // spng inflates text and colour profiles, though nobody asks for them.
  constexpr size_t metadata_limit = size_t{64} << 20;
  check(spng_set_chunk_limits(context.get(), metadata_limit, metadata_limit));
  check(spng_set_png_buffer(context.get(), file.data(), file.size()));
  return build_image<Rgba8>(header.width, header.height, [&](std::span<Rgba8> pixels) {
    check(spng_decode_image(context.get(), pixels.data(), pixels.size_bytes(), SPNG_FMT_RGBA8,
                            SPNG_DECODE_TRNS));
  });
}

/// One pixel in the low half of a vector register, with room for signed differences.
using Lanes = int16_t __attribute__((vector_size(16)));
using LaneBytes = uint8_t __attribute__((vector_size(16)));
using LaneWords = uint32_t __attribute__((vector_size(16)));

Lanes load_lanes(const std::byte* pixel) {
  const auto bytes = std::bit_cast<LaneBytes>(LaneWords{load_unaligned<uint32_t>(pixel)});
  return std::bit_cast<Lanes>(__builtin_shufflevector(bytes, LaneBytes{}, 0, 16, 1, 17, 2, 18, 3,
                                                      19, 4, 20, 5, 21, 6, 22, 7, 23));
}

void store_lanes(Lanes lanes, std::byte* pixel) {
  const auto wide = std::bit_cast<LaneBytes>(lanes);
  const LaneBytes bytes = __builtin_shufflevector(wide, wide, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20,
                                                  22, 24, 26, 28, 30);
  std::memcpy(pixel, &bytes, sizeof(Rgba8));
}

/// Whichever neighbour is nearest to `left + above - corner`, ties going to the earlier one.
Lanes paeth(Lanes left, Lanes above, Lanes corner) {
  const auto distance = [](Lanes a) { return a > -a ? a : -a; };
  const Lanes from_left = distance(above - corner);
  const Lanes from_above = distance(left - corner);
  const Lanes from_corner = distance(left + (above - corner - corner));
  const Lanes other = from_above > from_corner ? corner : above;
  const Lanes from_other = from_above < from_corner ? from_above : from_corner;
  return from_left > from_other ? other : left;
}

/// Undoes a filter and widens the row to RGBA in one pass. Spreading grey over three lanes first
/// lets every colour type predict from finished RGBA pixels. Reads up to 3 bytes past the row.
template <size_t Channels, class Predict>
void unfilter_pixels(const std::byte* source, const std::byte* row_above, std::byte* row,
                     size_t width, const Predict& predict) {
  constexpr Lanes opaque = {0, 0, 0, Channels % 2 == 1 ? 255 : 0};
  Lanes left{};
  Lanes corner{};
  for (size_t x = 0; x < width; ++x) {
    Lanes difference = load_lanes(source + Channels * x);
    if constexpr (Channels <= 2) {
      difference = __builtin_shufflevector(difference, difference, 0, 0, 0, 1, 4, 5, 6, 7);
    }
    const Lanes above = load_lanes(row_above + 4 * x);
    left = (difference + predict(left, above, corner)) & 255;
    corner = above;
    store_lanes(left | opaque, row + 4 * x);
  }
}

template <size_t Channels>
void unfilter_row(const std::byte* source, const std::byte* row_above, std::byte* row,
                  size_t width) {
  const auto run = [&](const auto& predict) {
    unfilter_pixels<Channels>(source + 1, row_above, row, width, predict);
  };
  switch (static_cast<Filter>(*source)) {
    case Filter::none: return run([](Lanes, Lanes, Lanes) { return Lanes{}; });
    case Filter::left: return run([](Lanes left, Lanes, Lanes) { return left; });
    case Filter::above: return run([](Lanes, Lanes above, Lanes) { return above; });
    case Filter::average:
      return run([](Lanes left, Lanes above, Lanes) { return (left + above) >> 1; });
    case Filter::paeth:
      return run([](Lanes left, Lanes above, Lanes corner) { return paeth(left, above, corner); });
  }
  fail("row filter {} does not exist", std::to_integer<int>(*source));
}

/// Whether `stream` inflates to exactly the size of `target`.
bool inflate(std::span<const std::byte> stream, std::span<std::byte> target) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return inflater &&
         libdeflate_zlib_decompress(inflater.get(), stream.data(), stream.size(), target.data(),
                                    target.size(), nullptr) == LIBDEFLATE_SUCCESS;
}

/// Returns no pixels if the stream does not inflate. The rows are inflated into the end of the
/// image's own memory and unfiltered towards its start; the writing never overtakes the reading.
Bytes decode_directly(std::span<const std::byte> stream, const Header& header) {
  constexpr std::array unfilter_by_channels = {unfilter_row<1>, unfilter_row<2>, unfilter_row<3>,
                                               unfilter_row<4>};
  const auto unfilter = unfilter_by_channels[header.channels() - 1];
  const size_t source_stride = 1 + size_t{header.width} * header.channels();
  const size_t stride = size_t{header.width} * sizeof(Rgba8);
  const size_t used = (stride + 1) * header.height;
  bool inflated = false;
  const Bytes memory = build_pixels(used + sizeof(Rgba8), [&](std::span<std::byte> bytes) {
    const std::span<std::byte> source = bytes.first(used).last(source_stride * header.height);
    inflated = inflate(stream, source);
    if (!inflated) return;
    std::ranges::fill(bytes.subspan(used), std::byte{0});
    const std::vector<std::byte> zeros(stride);
    for (size_t y = 0; y < header.height; ++y) {
      const std::byte* const above = y > 0 ? &bytes[(y - 1) * stride] : zeros.data();
      unfilter(&source[y * source_stride], above, &bytes[y * stride], header.width);
    }
  });
  return inflated ? memory.slice(0, stride * header.height) : Bytes();
}

bool recognises(std::span<const std::byte> file) {
  return as_text(file).starts_with(png::signature);
}

Claims read_claims(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Header header = read_header(reader);
  return {header.width, header.height,
          best_deflate_ratio * 8 / (header.bit_depth * header.channels()),
          header.channels() % 2 == 0 || has_transparency_chunk(reader)};
}

Image decode(std::span<const std::byte> file) {
  ByteReader reader(file);
  const Header header = read_header(reader);
  if (header.bit_depth != 8 || !header.sequential || header.color_type == ColorType::palette) {
    return decode_with_spng(file, header);
  }

  Chunk chunk = read_chunk(reader);
  for (; chunk.type != "IDAT"; chunk = read_chunk(reader)) {
    if (chunk.type == "tRNS") return decode_with_spng(file, header);
    if (chunk.type == "IEND") fail("there is no image data");
  }
  std::vector<std::byte> stream;
  stream.reserve(file.size());
  for (; chunk.type == "IDAT"; chunk = read_chunk(reader)) {
    chunk.verify();
    stream.insert(stream.end(), chunk.data.begin(), chunk.data.end());
    if (reader.rest().empty()) break;
  }
  Bytes pixels = decode_directly(stream, header);
  // spng forgives surplus data, and otherwise says what is wrong with the stream.
  if (pixels.empty()) return decode_with_spng(file, header);
  return {header.width, header.height, PixelFormat::rgba8, std::move(pixels)};
}

}  // namespace

const Decoder decoder = {"PNG", "image/png", recognises, read_claims, decode};

}  // namespace diorama::png
