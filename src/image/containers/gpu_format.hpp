#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "image/blocks/blocks.hpp"
#include "image/codecs/texels.hpp"
#include "image/rearrange.hpp"

namespace diorama {

/// How a GPU stores an image: in blocks of 4×4 if `block_size` is set, or else texel by texel.
/// One channel decodes to grey. Two channels of integers are taken for a normal map's X and Y.
struct GpuFormat {
  TexelLayout texel;
  uint32_t block_size = 0;
  BlockDecoder<Rgba8> decode_bytes = nullptr;
  BlockDecoder<Rgba32f> decode_floats = nullptr;
  bool has_alpha = false;
  Swizzle swizzle = no_swizzle;

  /// Of an image whose rows of texels are padded to a multiple of `row_alignment` bytes.
  size_t size_in_bytes(uint32_t width, uint32_t height, size_t row_alignment = 1) const;

  double pixels_per_byte() const { return block_size > 0 ? 16.0 / block_size : 1.0 / texel.size; }

  /// Decodes the image at the start of `bytes`, or throws if they are too few. BC7 stays `bc7`.
  Image decode(std::span<const std::byte> bytes, uint32_t width, uint32_t height,
               size_t row_alignment = 1) const;
};

constexpr GpuFormat gpu_format(const TexelLayout& texel) {
  const bool is_normal =
      texel.channels[1].bits > 0 && texel.channels[2].bits == 0 && !texel.is_float();
  return {.texel = texel,
          .has_alpha = texel.has_alpha(),
          .swizzle = is_normal ? swizzle_of("rgza") : no_swizzle};
}

// These throw for a format that cannot be read, naming its family where that is known.

GpuFormat from_vulkan(uint32_t format);
GpuFormat from_dxgi(uint32_t format);
GpuFormat from_four_cc(uint32_t code);  ///< Direct3D 9's four letters, or its number.
GpuFormat from_opengl(uint32_t type, uint32_t format, uint32_t internal_format);

}  // namespace diorama
