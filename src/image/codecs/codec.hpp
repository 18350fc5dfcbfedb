#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "diorama/image.hpp"

namespace diorama {

/// What a file's header says, before anyone has checked it.
struct Claims {
  uint64_t width = 0;
  uint64_t height = 0;
  /// The best that the file's compression can do. A claim that needs more is false.
  double most_pixels_per_byte = 0.0;
  bool may_have_alpha = true;
  bool is_gltf_basis = false;
};

/// Throws `Error` if the size is beyond the limits, or more than a file of `file_size` could hold.
void check_claims(const Claims& claims, size_t file_size);

/// How to read one kind of file. Each function is called only for a file that has passed those
/// before it, and `decode` only once the claimed size has been checked. Errors give just the cause.
struct Decoder {
  std::string_view name;
  std::string_view mime_type;
  bool (*recognises)(std::span<const std::byte> file);
  Claims (*read_claims)(std::span<const std::byte> file);
  Image (*decode)(std::span<const std::byte> file);
  /// Null for the kinds of file that hold no mips.
  std::vector<Image> (*decode_levels)(std::span<const std::byte> file) = nullptr;
};

namespace avif {
extern const Decoder decoder;
}
namespace bmp {
extern const Decoder decoder;
}
namespace dds {
extern const Decoder decoder;
}
namespace exr {
extern const Decoder decoder;
}
namespace gif {
extern const Decoder decoder;
}
namespace jpeg {
extern const Decoder decoder;
}
namespace ktx1 {
extern const Decoder decoder;
}
namespace ktx2 {
extern const Decoder decoder;
/// Whether it is a KTX 2 file with a linear transfer function. It has been decoded without error.
bool declares_linear(std::span<const std::byte> file);
}  // namespace ktx2
namespace png {
extern const Decoder decoder;
}
namespace radiance {
extern const Decoder decoder;
}
namespace tga {
extern const Decoder decoder;
}
namespace tiff {
extern const Decoder decoder;
}
namespace webp {
extern const Decoder decoder;
}

/// These take a valid image: `rgba32f` for EXR, and `rgba8` for the others.
namespace exr {
Bytes encode(const Image& image);
}
namespace jpeg {
Bytes encode(const Image& image);
}
namespace png {
Bytes encode(const Image& image);
}
namespace webp {
Bytes encode(const Image& image);
}

/// Deflate spends at least two bits on its longest match, which is 258 bytes.
inline constexpr double best_deflate_ratio = 1032.0;

}  // namespace diorama
