// KTX 1, from https://registry.khronos.org/KTX/specs/1.0/ktxspec.v1.html.

#include <algorithm>
#include <vector>

#include "image/codecs/byte_reader.hpp"
#include "image/containers/container.hpp"
#include "image/containers/gpu_format.hpp"
#include "image/containers/ktx_metadata.hpp"

namespace diorama::ktx1 {
namespace {

constexpr std::string_view signature = "\xABKTX 11\xBB\r\n\x1A\n";
constexpr uint32_t byte_order_mark = 0x04030201;
constexpr size_t alignment = 4;

struct Levels {
  std::span<const std::byte> data;
  TextureShape shape;
  GpuFormat format;
  bool big_endian = false;
  uint32_t word_size = 1;  ///< The unit whose bytes are in the file's order.

  size_t face_size(uint32_t level, size_t padding) const {
    return format.size_in_bytes(shape.width_at(level), shape.height_at(level), padding);
  }

  /// `stated_size` is of one face for a lone cube map, and otherwise of the whole level.
  size_t row_alignment(uint32_t level, size_t stated_size) const {
    // Rows should be padded, but some writers pack them; the stated size tells.
    const size_t packed = face_size(level, 1);
    const bool is_packed =
        stated_size == packed || stated_size == packed * shape.layers * shape.faces;
    const bool is_padded = stated_size == face_size(level, alignment);
    return is_packed && !is_padded ? 1 : alignment;
  }

  Image decode(std::span<const std::byte> bytes, uint32_t level, size_t padding) const {
    std::vector<std::byte> swapped;
    if (big_endian && (word_size == 2 || word_size == 4)) {
      swapped.assign(bytes.begin(), bytes.end());
      for (size_t i = 0; i + word_size <= swapped.size(); i += word_size) {
        std::ranges::reverse(std::span(swapped).subspan(i, word_size));
      }
      bytes = swapped;
    }
    return format.decode(bytes, shape.width_at(level), shape.height_at(level), padding);
  }

  std::vector<Image> operator()(uint32_t wanted_level, uint32_t face_count) const {
    ByteReader reader(data);
    for (uint32_t level = 0;; ++level) {
      const size_t padding = row_alignment(level, reader.word(big_endian));
      const size_t size = face_size(level, padding);
      if (level == wanted_level) {
        std::vector<Image> faces(face_count);
        for (Image& face : faces) face = decode(reader.take(size), level, padding);
        return faces;
      }
      reader.take(round_up(size * shape.layers * shape.faces, alignment));
    }
  }
};

Container open(std::span<const std::byte> file) {
  ByteReader reader(file);
  reader.take(signature.size());
  const bool big_endian = ByteReader(reader).big_endian<uint32_t>() == byte_order_mark;
  const auto word = [&] { return reader.word(big_endian); };
  if (word() != byte_order_mark) fail("the byte-order mark is damaged");
  const uint32_t type = word();
  const uint32_t word_size = word();
  const uint32_t channel_order = word();
  const GpuFormat format = from_opengl(type, channel_order, word());
  word();  // The base internal format, which follows from the others.
  const TextureShape shape = checked_shape({word(), word(), word(), word(), word(), word()});
  const Presentation presentation = read_ktx_metadata(reader.take(word()), big_endian);
  return {.shape = shape,
          .presentation = presentation,
          .most_pixels_per_byte = format.pixels_per_byte(),
          .stores_alpha = format.has_alpha,
          .read_faces = Levels{reader.rest(), shape, format, big_endian, word_size}};
}

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with(signature); }

}  // namespace

constinit const Decoder decoder = container_decoder<open>("KTX 1", "image/ktx", recognises);

}  // namespace diorama::ktx1
