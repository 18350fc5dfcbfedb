#include "image/containers/gpu_format.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "base/fail.hpp"
#include "image/codecs/byte_reader.hpp"

namespace diorama {
namespace {

using enum Number;

constexpr GpuFormat plain(std::string_view order, std::array<uint8_t, 4> bits,
                          Number number = unorm) {
  return gpu_format(layout_of(order, bits, number));
}

constexpr GpuFormat blocks(uint32_t size, BlockDecoder<Rgba8> decode, bool has_alpha,
                           Swizzle swizzle = no_swizzle) {
  return {.block_size = size, .decode_bytes = decode, .has_alpha = has_alpha, .swizzle = swizzle};
}

constexpr GpuFormat float_blocks(BlockDecoder<Rgba32f> decode) {
  return {.block_size = 16, .decode_floats = decode};
}

constexpr uint32_t cc(const char (&letters)[5]) { return four_cc(letters); }

/// The numbers that stand for one format, in its linear, sRGB and typeless forms. Zero is none.
using Ids = std::array<uint32_t, 3>;

struct KnownFormat {
  GpuFormat format;
  Ids vulkan;
  Ids dxgi;
  Ids direct3d9;
  Ids opengl;  ///< Compressed formats only.
};

constexpr Swizzle normal_map = swizzle_of("rgz1");

constexpr KnownFormat known_formats[] = {
    {plain("abgr", {4}), {2}},
    {plain("argb", {4}), {3}},
    {plain("bgra", {4}), {1000340000}, {115}},
    {plain("rgba", {4}), {1000340001}},
    {plain("bgr", {5, 6, 5}), {4}, {85}},
    {plain("rgb", {5, 6, 5}), {5}},
    {plain("abgr", {1, 5, 5, 5}), {6}},
    {plain("argb", {1, 5, 5, 5}), {7}},
    {plain("bgra", {5, 5, 5, 1}), {8}, {86}},
    {plain("a", {8}), {1000470001}, {65}},
    {plain("l", {8}), {9, 15}, {60, 61}},
    {plain("l", {8}, snorm), {10}, {63}},
    {plain("rg", {8}), {16, 22}, {48, 49}},
    {plain("rg", {8}, snorm), {17}, {51}},
    {plain("rgb", {8}), {23, 29}},
    {plain("rgb", {8}, snorm), {24}},
    {plain("bgr", {8}), {30, 36}},
    {plain("rgba", {8}), {37, 43}, {27, 28, 29}},
    {plain("rgba", {8}), {51, 57}},
    {plain("rgba", {8}, snorm), {38, 52}, {31}},
    {plain("bgra", {8}), {44, 50}, {87, 90, 91}},
    {plain("bgrx", {8}), {}, {88, 92, 93}},
    {plain("bgra", {10, 10, 10, 2}), {58}},
    {plain("rgba", {10, 10, 10, 2}), {64}, {23, 24}},
    {plain("l", {16}), {70}, {56}},
    {plain("l", {16}, snorm), {71}, {58}},
    {plain("rg", {16}), {77}, {35}},
    {plain("rg", {16}, snorm), {78}, {37}},
    {plain("rgb", {16}), {84}},
    {plain("rgba", {16}), {91}, {11}, {36}},
    {plain("rgba", {16}, snorm), {92}, {13}, {110}},
    {plain("l", {16}, floating), {76}, {54}, {111}},
    {plain("rg", {16}, floating), {83}, {34}, {112}},
    {plain("rgb", {16}, floating), {90}},
    {plain("rgba", {16}, floating), {97}, {10}, {113}},
    {plain("l", {32}, floating), {100}, {41}, {114}},
    {plain("rg", {32}, floating), {103}, {16}, {115}},
    {plain("rgb", {32}, floating), {106}, {6}},
    {plain("rgba", {32}, floating), {109}, {2}, {116}},
    {plain("rgb", {11, 11, 10}, floating), {122}, {26}},
    {plain("rgbx", {9, 9, 9, 5}, shared_exponent), {123}, {67}},
    // clang-format off
    {blocks(8, decode_bc1_block, false, swizzle_of("rgb1")), {131, 132}, {}, {}, {0x83F0, 0x8C4C}},
    {blocks(8, decode_bc1_block, true),
     {133, 134}, {70, 71, 72}, {cc("DXT1")}, {0x83F1, 0x8C4D}},
    {blocks(16, decode_bc2_block, true),
     {135, 136}, {73, 74, 75}, {cc("DXT2"), cc("DXT3")}, {0x83F2, 0x8C4E}},
    {blocks(16, decode_bc3_block, true),
     {137, 138}, {76, 77, 78}, {cc("DXT4"), cc("DXT5")}, {0x83F3, 0x8C4F}},
    {blocks(16, decode_bc3_block, false, swizzle_of("agb1")), {}, {}, {cc("RXGB")}},
    {blocks(8, decode_bc4_block<false>, false),
     {139}, {79, 80}, {cc("ATI1"), cc("BC4U")}, {0x8DBB}},
    {blocks(8, decode_bc4_block<true>, false), {140}, {81}, {cc("BC4S")}, {0x8DBC}},
    {blocks(16, decode_bc5_block<false>, false, normal_map),
     {141}, {82, 83}, {cc("ATI2"), cc("BC5U")}, {0x8DBD}},
    {blocks(16, decode_bc5_block<true>, false, normal_map), {142}, {84}, {cc("BC5S")}, {0x8DBE}},
    {float_blocks(decode_bc6h_block<false>), {143}, {94, 95}, {}, {0x8E8F}},
    {float_blocks(decode_bc6h_block<true>), {144}, {96}, {}, {0x8E8E}},
    {blocks(16, decode_bc7_block, true), {145, 146}, {97, 98, 99}, {}, {0x8E8C, 0x8E8D}},
    // clang-format on
};

const GpuFormat* find_format(Ids KnownFormat::* api, uint32_t id) {
  for (const KnownFormat& known : known_formats) {
    if (id != 0 && std::ranges::count(known.*api, id) > 0) return &known.format;
  }
  return nullptr;
}

struct Family {
  std::string_view name;
  uint32_t first;
  uint32_t last;
};

constexpr Family vulkan_families[] = {{"ETC2", 147, 152},
                                      {"EAC", 153, 156},
                                      {"ASTC", 157, 184},
                                      {"PVRTC", 1000054000, 1000054007},
                                      {"ASTC", 1000066000, 1000066013}};
constexpr Family opengl_families[] = {{"PVRTC", 0x8C00, 0x8C03},
                                      {"ETC1", 0x8D64, 0x8D64},
                                      {"EAC", 0x9270, 0x9273},
                                      {"ETC2", 0x9274, 0x9279},
                                      {"ASTC", 0x93B0, 0x93E9}};

void refuse_by_name(std::span<const Family> families, uint32_t id) {
  for (const auto& [name, first, last] : families) {
    if (id >= first && id <= last)
      fail(ErrorKind::unsupported, "{} compression is not supported", name);
  }
}

/// OpenGL gives the order of the channels and their type separately.
struct GlOrder {
  uint32_t id;
  std::string_view channels;
};

struct GlType {
  uint32_t id;
  Number number;
  std::array<uint8_t, 4> bits;  ///< One size for all, or those of a packed type, lowest first.
  bool first_channel_is_highest = false;
};

constexpr GlOrder gl_orders[] = {{0x1903, "l"},  {0x1906, "a"},   {0x1907, "rgb"}, {0x1908, "rgba"},
                                 {0x1909, "l"},  {0x190A, "la"},  {0x80E0, "bgr"}, {0x80E1, "bgra"},
                                 {0x8227, "rg"}, {0x8C40, "rgb"}, {0x8C42, "rgba"}};

constexpr GlType gl_types[] = {
    {0x1400, snorm, {8}},
    {0x1401, unorm, {8}},
    {0x1402, snorm, {16}},
    {0x1403, unorm, {16}},
    {0x1406, floating, {32}},
    {0x140B, floating, {16}},
    {0x8D61, floating, {16}},
    {0x8033, unorm, {4, 4, 4, 4}, true},
    {0x8034, unorm, {1, 5, 5, 5}, true},
    {0x8035, unorm, {8, 8, 8, 8}, true},
    {0x8363, unorm, {5, 6, 5}, true},
    {0x8364, unorm, {5, 6, 5}},
    {0x8365, unorm, {4, 4, 4, 4}},
    {0x8366, unorm, {5, 5, 5, 1}},
    {0x8367, unorm, {8, 8, 8, 8}},
    {0x8368, unorm, {10, 10, 10, 2}},
    {0x8C3B, floating, {11, 11, 10}},
    {0x8C3E, shared_exponent, {9, 9, 9, 5}},
};

}  // namespace

size_t GpuFormat::size_in_bytes(uint32_t width, uint32_t height, size_t row_alignment) const {
  if (block_size > 0) return block_count(width, height) * block_size;
  return round_up(size_t{width} * texel.size, row_alignment) * height;
}

Image GpuFormat::decode(std::span<const std::byte> bytes, uint32_t width, uint32_t height,
                        size_t row_alignment) const {
  bytes = slice(bytes, 0, size_in_bytes(width, height, row_alignment));
  Image image;
  if (block_size == 0) {
    image = decode_texels({bytes, width, height, bytes.size() / height}, texel);
  } else if (decode_bytes == decode_bc7_block) {
    image = {width, height, PixelFormat::bc7, Bytes::copy_of(bytes)};
  } else if (decode_bytes != nullptr) {
    image = decode_blocks(bytes, width, height, decode_bytes);
  } else {
    image = decode_blocks(bytes, width, height, decode_floats);
  }
  return diorama::swizzle(image, swizzle);
}

GpuFormat from_vulkan(uint32_t format) {
  if (const GpuFormat* const known = find_format(&KnownFormat::vulkan, format)) return *known;
  refuse_by_name(vulkan_families, format);
  fail(ErrorKind::unsupported, "Vulkan format {} is not supported", format);
}

GpuFormat from_dxgi(uint32_t format) {
  if (const GpuFormat* const known = find_format(&KnownFormat::dxgi, format)) return *known;
  fail(ErrorKind::unsupported, "DXGI format {} is not supported", format);
}

GpuFormat from_four_cc(uint32_t code) {
  if (const GpuFormat* const known = find_format(&KnownFormat::direct3d9, code)) return *known;
  const std::string_view letters = as_text(bytes_of(code));
  if (std::ranges::all_of(letters, [](char one) { return one >= ' ' && one <= '~'; })) {
    fail(ErrorKind::unsupported, "the format '{}' is not supported", letters);
  }
  fail(ErrorKind::unsupported, "Direct3D format {} is not supported", code);
}

GpuFormat from_opengl(uint32_t type, uint32_t format, uint32_t internal_format) {
  if (const auto* const known = find_format(&KnownFormat::opengl, internal_format)) return *known;
  refuse_by_name(opengl_families, internal_format);
  const auto* const gl_order = std::ranges::find(gl_orders, format, &GlOrder::id);
  const auto* const gl_type = std::ranges::find(gl_types, type, &GlType::id);
  if (gl_order != std::end(gl_orders) && gl_type != std::end(gl_types)) {
    std::string order(gl_order->channels);
    if (gl_type->first_channel_is_highest) std::ranges::reverse(order);
    if (gl_type->number == shared_exponent) order += 'x';
    const size_t fields = gl_type->bits.size() - std::ranges::count(gl_type->bits, 0);
    if (fields == 1 || fields == order.size()) return plain(order, gl_type->bits, gl_type->number);
  }
  fail(ErrorKind::unsupported, "OpenGL format {:#x} with type {:#x} is not supported",
       internal_format, type);
}

}  // namespace diorama
