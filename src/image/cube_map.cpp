#include "image/cube_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include <glm/common.hpp>
#include <glm/vec2.hpp>

#include "base/parallel.hpp"
#include "image/convert.hpp"
#include "image/light_scale.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

constexpr uint32_t largest_width = 16384;

struct FacePoint {
  size_t face;
  glm::vec2 place;  ///< -1..1, from the top left.
};

/// "Cube Map Face Selection" in the Vulkan specification.
FacePoint point_towards(const glm::vec3& direction) {
  const auto [x, y, z] = std::array{direction.x, direction.y, direction.z};
  const glm::vec3 size = glm::abs(direction);
  if (size.x >= size.y && size.x >= size.z) return {x > 0 ? 0U : 1U, {-z / x, -y / size.x}};
  if (size.y >= size.z) return {y > 0 ? 2U : 3U, {x / size.y, z / y}};
  return {z > 0 ? 4U : 5U, {x / z, -y / size.z}};
}

template <class Pixel, class Scale>
Pixel sample(const Image& face, glm::vec2 place, const Scale& scale) {
  const auto side = static_cast<float>(face.width);
  const glm::vec2 texel = glm::clamp((place + 1.0F) * (side / 2) - 0.5F, 0.0F, side - 1);
  const glm::uvec2 low(texel);
  const glm::uvec2 high = glm::min(low + 1U, face.width - 1);
  const glm::vec2 fraction = texel - glm::vec2(low);
  const auto along_row = [&](size_t y) {
    const Pixel* const row = &pixels_of<Pixel>(face)[y * face.width];
    return glm::mix(scale.load(row[low.x]), scale.load(row[high.x]), fraction.x);
  };
  return scale.store(glm::mix(along_row(low.y), along_row(high.y), fraction.y));
}

template <class Pixel, class Scale>
Image unfold(std::span<const Image, 6> faces, const Scale& scale) {
  const uint32_t width = std::min(4 * faces[0].width, largest_width);
  const uint32_t height = width / 2;
  const float angle_per_pixel = std::numbers::pi_v<float> / height;
  std::vector<glm::vec2> headings(width);
  for (size_t x = 0; x < width; ++x) {
    const float azimuth = (x + 0.5F - height) * angle_per_pixel;
    headings[x] = {std::cos(azimuth), -std::sin(azimuth)};
  }
  return build_image<Pixel>(width, height, [&](std::span<Pixel> pixels) {
    parallel_for(height, [&](size_t y) {
      const float up = std::cos((y + 0.5F) * angle_per_pixel);
      const float out = std::sin((y + 0.5F) * angle_per_pixel);
      for (size_t x = 0; x < width; ++x) {
        const auto [face, place] = point_towards({out * headings[x].x, up, out * headings[x].y});
        pixels[y * width + x] = sample<Pixel>(faces[face], place, scale);
      }
    });
  });
}

}  // namespace

Image equirectangular_from_cube(std::span<const Image, 6> faces) {
  if (faces[0].format == PixelFormat::rgba32f) return unfold<Rgba32f>(faces, FloatScale());
  std::array<Image, 6> bytes;
  std::ranges::transform(faces, bytes.begin(), [](const Image& face) {
    return convert_image(face, PixelFormat::rgba8, ColorSpace::srgb);
  });
  return unfold<Rgba8>(bytes, LightScale::of(ColorSpace::srgb));
}

}  // namespace diorama
