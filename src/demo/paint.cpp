#include "demo/paint.hpp"

#include <algorithm>

namespace diorama::demo {

glm::vec4 gradient(std::span<const glm::vec4> stops, float t) {
  const float place = std::clamp(t, 0.0F, 1.0F) * static_cast<float>(stops.size() - 1);
  const size_t first = std::min(static_cast<size_t>(place), stops.size() - 2);
  return glm::mix(stops[first], stops[first + 1], place - static_cast<float>(first));
}

float scatter(uint32_t seed) {
  constexpr uint32_t golden_ratio = 0x9E3779B9;
  seed *= golden_ratio;
  seed = (seed ^ seed >> 15) * golden_ratio;
  return static_cast<float>(static_cast<int32_t>(seed)) * 0x1p-31F;
}

float noise(const glm::vec3& point) {
  // Truncation rounds down once the lattice is moved so that every cell is positive.
  const glm::vec3 shifted = point + 512.0F;
  const glm::ivec3 cell(shifted);
  const glm::vec3 within = shifted - glm::vec3(cell);
  const glm::vec3 blend = within * within * (3.0F - 2.0F * within);

  constexpr uint32_t y_step = 1009;
  constexpr uint32_t z_step = 1009 * 1013;
  const auto line = [&](uint32_t seed) {
    return glm::mix(scatter(seed), scatter(seed + 1), blend.x);
  };
  const auto plane = [&](uint32_t seed) {
    return glm::mix(line(seed), line(seed + y_step), blend.y);
  };
  const uint32_t corner = cell.x + cell.y * y_step + cell.z * z_step;
  return glm::mix(plane(corner), plane(corner + z_step), blend.z);
}

float fractal_noise(glm::vec3 point, int octaves) {
  float sum = 0.0F;
  float strength = 0.5F;
  for (int octave = 0; octave < octaves; ++octave) {
    sum += strength * noise(point);
    point = point * 2.0F + 0.37F;  // The offset keeps the octaves' lattices apart.
    strength /= 2;
  }
  return sum;
}

Image normal_map(const Image& heights, float depth) {
  const std::span<const Rgba8> texels = pixels_of<Rgba8>(heights);
  const auto height_at = [&](uint32_t x, uint32_t y) {
    return int{texels[y * heights.width + x].r};
  };
  return paint_pixels(heights.width, heights.height, [&](uint32_t x, uint32_t y) {
    const glm::vec2 fall(
        height_at(std::max(x, 1U) - 1, y) - height_at(std::min(x + 1, heights.width - 1), y),
        height_at(x, std::min(y + 1, heights.height - 1)) - height_at(x, std::max(y, 1U) - 1));
    const glm::vec3 normal = glm::normalize(glm::vec3(fall * (depth / (2 * 255)), 1.0F));
    return glm::vec4(normal * 0.5F + 0.5F, 1.0F);
  });
}

}  // namespace diorama::demo
