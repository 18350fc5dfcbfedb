#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "image/codecs/codec.hpp"
#include "image/color.hpp"
#include "image/rearrange.hpp"

// What DDS, KTX 1 and KTX 2 have in common: files of textures as a GPU holds them.

namespace diorama {

inline constexpr uint32_t cube_faces = 6;

/// The size of the largest level and the numbers of images, in the order of a KTX header.
struct TextureShape {
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t depth = 1;
  uint32_t layers = 1;
  uint32_t faces = 1;
  uint32_t levels = 1;

  uint32_t width_at(uint32_t level) const { return std::max(width >> level, 1U); }
  uint32_t height_at(uint32_t level) const { return std::max(height >> level, 1U); }
};

/// Takes a header's zeros for the defaults that they stand for, and drops levels below 1×1.
/// Throws for a volume, a malformed cube map, or more than 65536 layers.
TextureShape checked_shape(TextureShape claimed);

/// What must be done to stored images to give the picture that they stand for.
struct Presentation {
  bool starts_on_the_right = false;
  bool starts_at_the_bottom = false;
  Swizzle swizzle = no_swizzle;
  std::optional<ColorSpace> premultiplied_in;

  friend bool operator==(const Presentation&, const Presentation&) = default;
};

/// A file whose header has been read. It refers to the file's bytes.
struct Container {
  TextureShape shape;
  Presentation presentation;
  double most_pixels_per_byte = 0.0;
  bool stores_alpha = false;
  bool is_gltf_basis = false;
  /// Decodes the first `face_count` faces of the first layer of a level.
  std::function<std::vector<Image>(uint32_t level, uint32_t face_count)> read_faces;

  Claims claims() const;
  Image picture() const;  ///< As `decode_image` gives it.
  std::vector<Image> levels() const;
};

/// The entry in the table of decoders for the files that `Open` reads.
template <Container (*Open)(std::span<const std::byte>)>
constexpr Decoder container_decoder(std::string_view name, std::string_view mime_type,
                                    bool (*recognises)(std::span<const std::byte>)) {
  return {name,
          mime_type,
          recognises,
          [](std::span<const std::byte> file) { return Open(file).claims(); },
          [](std::span<const std::byte> file) { return Open(file).picture(); },
          [](std::span<const std::byte> file) { return Open(file).levels(); }};
}

}  // namespace diorama
