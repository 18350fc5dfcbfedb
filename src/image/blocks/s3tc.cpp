// BC1 to BC5, from the chapters on S3TC and RGTC of the Khronos Data Format Specification.

#include <algorithm>
#include <array>

#include "image/blocks/blocks.hpp"

namespace diorama {
namespace {

using Channel = std::array<uint8_t, 16>;

/// A 5:6:5 colour, scaled to bytes.
glm::uvec4 widen(uint32_t color) {
  const glm::uvec3 code(color >> 11, color >> 5 & 63, color & 31);
  return {code.r << 3 | code.r >> 2, code.g << 2 | code.g >> 4, code.b << 3 | code.b >> 2, 255};
}

/// Where `allow_clear` is set, the order of the ends may ask for three colours and a clear black.
void decode_colors(const std::byte* block, Rgba8* pixels, size_t stride, bool allow_clear) {
  const auto codes = load_unaligned<std::array<uint16_t, 2>>(block);
  const glm::uvec4 first = widen(codes[0]);
  const glm::uvec4 second = widen(codes[1]);
  std::array<Rgba8, 4> palette = {first, second, (2U * first + second + 1U) / 3U,
                                  (first + 2U * second + 1U) / 3U};
  if (allow_clear && codes[0] <= codes[1]) {
    palette[2] = (first + second + 1U) / 2U;
    palette[3] = Rgba8(0);
  }
  const auto indices = load_unaligned<uint32_t>(block + 4);
  write_texels(pixels, stride, [&](int texel) { return palette[indices >> (2 * texel) & 3]; });
}

/// Signed values -1..1 become bytes 0..255.
Channel decode_channel(const std::byte* block, bool is_signed) {
  const auto word = load_unaligned<uint64_t>(block);
  // Flipping the sign bit keeps the order of signed codes. Their lowest two both mean -1.
  const int bias = is_signed ? 0x80 : 0;
  const std::array codes = {static_cast<uint8_t>(word) ^ bias,
                            static_cast<uint8_t>(word >> 8) ^ bias};
  const auto mix = [&](int step, int steps) -> uint8_t {
    if (!is_signed) return (codes[0] * (steps - step) + codes[1] * step + steps / 2) / steps;
    const int sum = std::max(codes[0] - 1, 0) * (steps - step) + std::max(codes[1] - 1, 0) * step;
    return (sum * 255 + 127 * steps) / (254 * steps);
  };
  std::array<uint8_t, 8> palette = {mix(0, 1), mix(1, 1), 0, 0, 0, 0, 0, 255};
  if (codes[0] > codes[1]) {
    for (int step = 1; step < 7; ++step) palette[step + 1] = mix(step, 7);
  } else {
    for (int step = 1; step < 5; ++step) palette[step + 1] = mix(step, 5);
  }
  Channel values{};
  for (int texel = 0; texel < 16; ++texel) values[texel] = palette[word >> (16 + 3 * texel) & 7];
  return values;
}

}  // namespace

void decode_bc1_block(const std::byte* block, Rgba8* pixels, size_t stride) {
  decode_colors(block, pixels, stride, true);
}

void decode_bc2_block(const std::byte* block, Rgba8* pixels, size_t stride) {
  decode_colors(block + 8, pixels, stride, false);
  const auto alphas = load_unaligned<uint64_t>(block);
  for (int texel = 0; texel < 16; ++texel) {
    texel_at(pixels, stride, texel).a = (alphas >> (4 * texel) & 15) * 17;
  }
}

void decode_bc3_block(const std::byte* block, Rgba8* pixels, size_t stride) {
  decode_colors(block + 8, pixels, stride, false);
  const Channel alphas = decode_channel(block, false);
  for (int texel = 0; texel < 16; ++texel) texel_at(pixels, stride, texel).a = alphas[texel];
}

template <bool Signed>
void decode_bc4_block(const std::byte* block, Rgba8* pixels, size_t stride) {
  const Channel grey = decode_channel(block, Signed);
  write_texels(pixels, stride,
               [&](int texel) { return Rgba8(grey[texel], grey[texel], grey[texel], 255); });
}

template <bool Signed>
void decode_bc5_block(const std::byte* block, Rgba8* pixels, size_t stride) {
  const Channel red = decode_channel(block, Signed);
  const Channel green = decode_channel(block + 8, Signed);
  write_texels(pixels, stride, [&](int texel) { return Rgba8(red[texel], green[texel], 0, 255); });
}

template void decode_bc4_block<false>(const std::byte*, Rgba8*, size_t);
template void decode_bc4_block<true>(const std::byte*, Rgba8*, size_t);
template void decode_bc5_block<false>(const std::byte*, Rgba8*, size_t);
template void decode_bc5_block<true>(const std::byte*, Rgba8*, size_t);

}  // namespace diorama
