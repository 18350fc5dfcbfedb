#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include <libdeflate.h>

#include "base/parallel.hpp"
#include "image/codecs/codec.hpp"
#include "image/codecs/png.hpp"
#include "image/pixels.hpp"

namespace diorama::png {
namespace {

// On rendered pictures this is as quick as level 1, and 7% smaller.
constexpr int compression_level = 4;
constexpr size_t largest_chunk = size_t{1} << 30;

void append(std::vector<std::byte>& file, std::span<const std::byte> bytes) {
  file.insert(file.end(), bytes.begin(), bytes.end());
}

void append_big_endian(std::vector<std::byte>& file, uint32_t value) {
  for (int shift = 24; shift >= 0; shift -= 8)
    file.push_back(static_cast<std::byte>(value >> shift));
}

void append_chunk(std::vector<std::byte>& file, std::string_view type,
                  std::span<const std::byte> data) {
  append_big_endian(file, static_cast<uint32_t>(data.size()));
  const size_t start = file.size();
  append(file, std::as_bytes(std::span(type)));
  append(file, data);
  append_big_endian(file, libdeflate_crc32(0, &file[start], file.size() - start));
}

std::vector<std::byte> header_of(glm::uvec2 size, uint8_t bits, png::ColorType color_type) {
  std::vector<std::byte> header;
  append_big_endian(header, size.x);
  append_big_endian(header, size.y);
  // Bit depth, colour type, and the default compression, filtering and interlacing.
  const uint8_t form[] = {bits, static_cast<uint8_t>(color_type), 0, 0, 0};
  append(header, bytes_of(form));
  return header;
}

/// Stores each row as its difference from the row above.
template <int Channels>
Bytes filter_rows(const Image& image) {
  const size_t width = image.width;
  const size_t stride = 1 + Channels * width;
  const std::vector<Rgba8> zeros(width, Rgba8(0));
  return build_pixels(stride * image.height, [&](std::span<std::byte> rows) {
    parallel_chunks(image.height, divide_up(pixels_per_task, width), [&](size_t begin, size_t end) {
      for (size_t y = begin; y < end; ++y) {
        const std::span<const Rgba8> row = pixels_of<Rgba8>(image).subspan(y * width, width);
        const Rgba8* above = y > 0 ? row.data() - width : zeros.data();
        std::byte* out = &rows[y * stride];
        *out++ = static_cast<std::byte>(png::Filter::above);
        for (const Rgba8 pixel : row) {
          const Rgba8 difference = pixel - *above++;
          out = std::copy_n(bytes_of(difference).data(), Channels, out);
        }
      }
    });
  });
}

Bytes deflate(std::span<const std::byte> bytes) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> deflater(
      libdeflate_alloc_compressor(compression_level), libdeflate_free_compressor);
  if (!deflater) throw std::bad_alloc();
  size_t size = libdeflate_zlib_compress_bound(deflater.get(), bytes.size());
  const Bytes stream = Bytes::build(size, [&](std::span<std::byte> room) {
    size = libdeflate_zlib_compress(deflater.get(), bytes.data(), bytes.size(), room.data(),
                                    room.size());
  });
  return stream.slice(0, size);
}

Bytes assemble(std::span<const std::byte> header, bool is_srgb, std::span<const std::byte> rows) {
  const Bytes stream = deflate(rows);
  std::vector<std::byte> file;
  file.reserve(stream.size() + 128);
  append(file, std::as_bytes(std::span(png::signature)));
  append_chunk(file, "IHDR", header);
  if (is_srgb) append_chunk(file, "sRGB", std::array{std::byte{0}});  // With the perceptual intent.
  for (size_t first = 0; first < stream.size(); first += largest_chunk) {
    const size_t size = std::min(largest_chunk, stream.size() - first);
    append_chunk(file, "IDAT", stream.span().subspan(first, size));
  }
  append_chunk(file, "IEND", {});
  return file;
}

}  // namespace

Bytes encode(const Image& image) {
  const bool opaque =
      std::ranges::all_of(pixels_of<Rgba8>(image), [](Rgba8 pixel) { return pixel.a == 255; });
  return assemble(
      header_of({image.width, image.height}, 8, opaque ? ColorType::rgb : ColorType::rgba), true,
      (opaque ? filter_rows<3>(image) : filter_rows<4>(image)).span());
}

Bytes encode_grey(glm::uvec2 size, std::span<const uint16_t> values) {
  std::vector<uint8_t> rows((1 + size_t{2} * size.x) * size.y);
  auto out = rows.begin();
  for (size_t i = 0; i < values.size(); ++i) {
    if (i % size.x == 0) *out++ = static_cast<uint8_t>(Filter::above);
    const uint16_t above = i < size.x ? 0 : values[i - size.x];
    *out++ = (values[i] >> 8) - (above >> 8);
    *out++ = values[i] - above;
  }
  return assemble(header_of(size, 16, ColorType::grey), false, std::as_bytes(std::span(rows)));
}

}  // namespace diorama::png
