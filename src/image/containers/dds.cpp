// DirectDraw Surface files, with Direct3D 9's header or Direct3D 10's extension of it.

#include <array>

#include "image/codecs/byte_reader.hpp"
#include "image/containers/container.hpp"
#include "image/containers/gpu_format.hpp"

namespace diorama::dds {
namespace {

struct LegacyFormat {
  enum Flag : uint32_t {
    has_alpha = 0x1,
    only_alpha = 0x2,
    has_code = 0x4,
    rgb = 0x40,
    luminance = 0x20000,
    signed_values = 0x80000,
    normal_map = 0x80000000,
  };

  uint32_t size;
  uint32_t flags;
  uint32_t code;
  uint32_t texel_bits;
  std::array<uint32_t, 4> masks;

  bool has(uint32_t flag) const { return (flags & flag) != 0; }
  bool is(const char (&letters)[5]) const { return has(has_code) && code == four_cc(letters); }
};

struct Header {
  static constexpr uint32_t cube_map = 0x200;
  static constexpr uint32_t each_face = 0xFC00;
  static constexpr uint32_t volume = 0x200000;

  uint32_t signature;
  uint32_t size;
  uint32_t flags;  ///< Which fields are valid; writers do not keep it true.
  uint32_t height;
  uint32_t width;
  uint32_t pitch;
  uint32_t depth;
  uint32_t levels;
  std::array<uint32_t, 11> reserved;
  LegacyFormat format;
  uint32_t capabilities;
  uint32_t shape_flags;
  std::array<uint32_t, 3> unused;
};
static_assert(sizeof(Header) == 128);

struct Extension {
  static constexpr uint32_t volume = 4;
  static constexpr uint32_t cube_map = 4;
  enum class Alpha : uint32_t { unknown, straight, premultiplied, opaque };

  uint32_t dxgi_format;
  uint32_t dimension;
  uint32_t flags;
  uint32_t layers;
  uint32_t alpha_flags;

  Alpha alpha() const { return Alpha{alpha_flags & 7}; }
};

GpuFormat from_legacy(const LegacyFormat& legacy) {
  using enum LegacyFormat::Flag;
  if (legacy.has(has_code)) {
    GpuFormat format = from_four_cc(legacy.code);
    if (legacy.is("DXT5") && legacy.has(normal_map)) {
      // X is kept in alpha, which is stored more finely than red.
      format.swizzle = swizzle_of("agz1");
      format.has_alpha = false;
    }
    return format;
  }
  if (!legacy.has(rgb | luminance | only_alpha | signed_values)) {
    fail(ErrorKind::unsupported, "palettes and video formats are not supported");
  }
  std::array<uint32_t, 4> masks = legacy.masks;
  if (!legacy.has(has_alpha | only_alpha)) masks[3] = 0;
  if (legacy.has(luminance) || (masks[1] == 0 && masks[2] == 0)) masks[1] = masks[2] = masks[0];
  TexelLayout layout = layout_from_masks(legacy.texel_bits, masks);
  if (legacy.has(signed_values)) layout.number = Number::snorm;
  return gpu_format(layout);
}

/// Each face has its whole chain of levels before the next one starts.
std::vector<Image> read_faces(std::span<const std::byte> data, const TextureShape& shape,
                              const GpuFormat& format, uint32_t level, uint32_t face_count) {
  const auto offset_of = [&](uint32_t end) {
    size_t offset = 0;
    for (uint32_t i = 0; i < end; ++i) {
      offset += format.size_in_bytes(shape.width_at(i), shape.height_at(i));
    }
    return offset;
  };
  std::vector<Image> faces;
  for (uint32_t face = 0; face < face_count; ++face) {
    ByteReader reader(data);
    reader.take(face * offset_of(shape.levels) + offset_of(level));
    faces.push_back(format.decode(reader.rest(), shape.width_at(level), shape.height_at(level)));
  }
  return faces;
}

Container open(std::span<const std::byte> file) {
  ByteReader reader(file);
  const auto header = reader.little_endian<Header>();
  bool is_volume = (header.shape_flags & Header::volume) != 0;
  bool is_cube = (header.shape_flags & Header::cube_map) != 0;
  bool premultiplied = header.format.is("DXT2") || header.format.is("DXT4");
  Presentation presentation;
  GpuFormat format;
  if (header.format.is("DX10")) {
    const auto extension = reader.little_endian<Extension>();
    format = from_dxgi(extension.dxgi_format);
    is_volume = extension.dimension == Extension::volume;
    is_cube = (extension.flags & Extension::cube_map) != 0;
    premultiplied = extension.alpha() == Extension::Alpha::premultiplied;
    if (extension.alpha() == Extension::Alpha::opaque) presentation.swizzle = swizzle_of("rgb1");
  } else {
    format = from_legacy(header.format);
    if (is_cube && (header.shape_flags & Header::each_face) != Header::each_face) {
      fail(ErrorKind::unsupported, "cube maps with missing faces are not supported");
    }
  }
  // Direct3D's tools multiply the stored values, whatever those encode.
  if (premultiplied) presentation.premultiplied_in = ColorSpace::linear;
  if (header.height == 0) fail("an image of {}x0 has no pixels", header.width);
  const TextureShape shape = checked_shape({.width = header.width,
                                            .height = header.height,
                                            .depth = is_volume ? header.depth : 1,
                                            .faces = is_cube ? cube_faces : 1,
                                            .levels = header.levels});
  return {.shape = shape,
          .presentation = presentation,
          .most_pixels_per_byte = format.pixels_per_byte(),
          .stores_alpha = format.has_alpha,
          .read_faces = std::bind_front(read_faces, reader.rest(), shape, format)};
}

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with("DDS "); }

}  // namespace

constinit const Decoder decoder = container_decoder<open>("DDS", "image/vnd-ms.dds", recognises);

}  // namespace diorama::dds
