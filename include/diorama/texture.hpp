#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <glm/vec2.hpp>

#include "diorama/id.hpp"
#include "diorama/image.hpp"
#include "diorama/metadata.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// A picture that materials use. Give it `file`, `levels` or both. Loaders keep the file as it
/// is; the renderer decodes it when a picture needs it. Whether it holds colours or data follows
/// from the material field that uses it.
struct Texture {
  std::string name;
  std::string origin;         ///< Where it came from, for messages.
  Bytes file;                 ///< An encoded image, in any form that `decode_image` reads.
  std::vector<Image> levels;  ///< Pixels, largest mip first. Missing mips are generated.
  Metadata metadata;

  friend bool operator==(const Texture&, const Texture&) = default;
};
using TextureId = Id<Texture>;

/// Keeps an image file as it is. Throws `Error` if it is none.
Texture read_texture(const std::filesystem::path& path);

/// The texture as `rgba8`, with no side above `size`. Throws `Error` if it cannot be decoded.
Image thumbnail(const Texture& texture, uint32_t size);

enum class Filter : uint8_t { nearest, linear };
enum class MipFilter : uint8_t { none, nearest, linear };
enum class Wrap : uint8_t { repeat, mirrored_repeat, clamp_to_edge };

struct Sampler {
  Filter magnify = Filter::linear;
  Filter minify = Filter::linear;
  MipFilter mips = MipFilter::linear;
  Wrap wrap_u = Wrap::repeat;
  Wrap wrap_v = Wrap::repeat;

  friend bool operator==(const Sampler&, const Sampler&) = default;
};

/// Scales, then rotates, then offsets texture coordinates, as KHR_texture_transform does.
struct UvTransform {
  glm::vec2 offset{0.0F};  ///< In units of UV, in which a texture's side is 1.
  float rotation = 0.0F;   ///< Counter-clockwise, in radians.
  glm::vec2 scale{1.0F};   ///< Factors.

  friend bool operator==(const UvTransform&, const UvTransform&) = default;
};

/// How a material reads one texture. With a null or erased `texture`, the factor stands alone.
struct TextureMap {
  TextureId texture;
  Sampler sampler;
  uint8_t uv_set = 0;  ///< 0 or 1.
  UvTransform transform;

  friend bool operator==(const TextureMap&, const TextureMap&) = default;
};

}  // namespace diorama
#pragma GCC visibility pop
