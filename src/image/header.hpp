#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace diorama {

/// Larger images are refused before anything is allocated for them.
inline constexpr uint32_t max_image_side = 32768;
inline constexpr uint64_t max_image_pixels = uint64_t{16384} * 16384;

struct ImageHeader {
  std::string_view mime_type;
  /// Of the largest level; for a cube map, of one face.
  uint32_t width = 0;
  uint32_t height = 0;
  /// If this is false, every pixel is opaque.
  bool may_have_alpha = true;
  /// Whether this is a KTX 2 file that glTF's KHR_texture_basisu allows.
  bool is_gltf_basis = false;
};

/// Reads an encoded image's type and size without decoding it. Throws `Error` if `decode_image`
/// would refuse it on that evidence.
ImageHeader read_image_header(std::span<const std::byte> file);

}  // namespace diorama
