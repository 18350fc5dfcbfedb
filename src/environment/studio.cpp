#include "environment/studio.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>

#include "base/bytes.hpp"
#include "environment/cube_map.hpp"

namespace diorama::render {
namespace {

/// An upright rectangle that faces the origin from one unit away.
class Lamp {
 public:
  Lamp(const glm::vec3& direction, glm::vec2 half_size, const glm::vec3& radiance)
      : axis_(glm::normalize(direction)),
        right_(glm::normalize(glm::cross(glm::vec3(0, 1, 0), axis_))),
        up_(glm::cross(axis_, right_)),
        half_size_(half_size),
        radiance_(radiance) {}

  glm::vec3 seen_along(const glm::vec3& direction) const {
    const float depth = glm::dot(direction, axis_);
    if (depth <= 0) return glm::vec3(0);
    const glm::vec2 offset(glm::dot(direction, right_), glm::dot(direction, up_));
    const glm::vec2 inside = glm::smoothstep(0.0F, 0.1F, half_size_ - glm::abs(offset) / depth);
    return radiance_ * inside.x * inside.y;
  }

 private:
  glm::vec3 axis_;
  glm::vec3 right_;
  glm::vec3 up_;
  glm::vec2 half_size_;
  glm::vec3 radiance_;
};

glm::vec3 radiance(const glm::vec3& direction) {
  static const Lamp lamps[] = {
      {{-0.55F, 0.7F, 0.75F}, {0.42F, 0.34F}, {6.9F, 6.6F, 6.2F}},  // Key: warm, high, front left.
      {{1.0F, 0.2F, 0.35F}, {0.3F, 0.5F}, {1.1F, 1.15F, 1.3F}},     // Fill: cool, low, right.
      {{0.15F, 0.6F, -1.0F}, {0.6F, 0.2F}, {4.2F, 4.2F, 4.2F}},     // Rim, from behind.
      {{-1.0F, 0.15F, -0.5F}, {0.16F, 0.6F}, {3.0F, 3.0F, 3.0F}},   // A strip for metal to mirror.
  };
  const float floor = 0.16F;
  const float walls = 0.24F + 0.22F * std::max(direction.y, 0.0F);
  glm::vec3 sum(glm::mix(floor, walls, glm::smoothstep(-0.25F, 0.1F, direction.y)));
  for (const Lamp& lamp : lamps) sum += lamp.seen_along(direction);
  return sum;
}

}  // namespace

Image make_studio() {
  constexpr glm::uvec2 size(512, 256);
  const auto pixels =
      SharedArray<glm::vec4>::build(size_t{size.x} * size.y, [&](std::span<glm::vec4> out) {
        for (uint32_t i = 0; i < out.size(); ++i) {
          const glm::vec2 uv = (glm::vec2(i % size.x, i / size.x) + 0.5F) / glm::vec2(size);
          out[i] = {radiance(equirectangular_direction(uv)), 1};
        }
      });
  return {size.x, size.y, PixelFormat::rgba32f, share_bytes(pixels)};
}

}  // namespace diorama::render
