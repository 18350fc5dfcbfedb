#include "rooms.hpp"

#include <glm/gtc/quaternion.hpp>

namespace diorama::test {

Material matte(const glm::vec3& color) {
  return {.base_color = {color, 1}, .metallic = 0, .specular = {.strength = 0}};
}

Material glowing(const glm::vec3& radiance) {
  Material material = matte({0, 0, 0});
  material.emissive = radiance;
  return material;
}

NodeId RoomTest::add_wall(const Material& material, const glm::dvec3& center,
                          const glm::vec3& normal, float reach) {
  return add(square(), material, {center, glm::quat({0, 0, 1}, normal), glm::vec3(reach)});
}

void RoomTest::add_sealed_room(const Material& material) {
  for (glm::length_t axis = 0; axis < 3; ++axis) {
    for (const float side : {-1.0F, 1.0F}) {
      glm::vec3 center(0);
      center[axis] = side;
      add_wall(material, center, -center, 1.001F);
    }
  }
}

void RoomTest::add_cornell_box() {
  const Material white = matte(glm::vec3(0.73F));
  add_wall(white, {0, -1, 0}, {0, 1, 0});
  add_wall(white, {0, 1, 0}, {0, -1, 0});
  add_wall(white, {0, 0, -1}, {0, 0, 1});
  add_wall(matte({0.65, 0.05, 0.05}), {-1, 0, 0}, {1, 0, 0});
  add_wall(matte({0.12, 0.45, 0.15}), {1, 0, 0}, {-1, 0, 0});
  add_wall(glowing(glm::vec3(15)), {0, 0.99, 0}, {0, -1, 0}, 0.25F);
  shot.options.environment.intensity = 0;
  shot.view = look_at({0, 0, 3}, {0, 0, 0}, {0, 1, 0}, {.vertical_angle = 2 * std::atan(0.5F)});
}

NodeId RoomTest::add_lamp(const glm::dvec3& position, float candela, const glm::vec3& color) {
  return scene.nodes.add({.light = scene.lights.add({.color = color, .intensity = candela})},
                         {position});
}

void RoomTest::use(Quality quality) {
  shot.options = with_quality(shot.options, quality);
  shot.options.bloom.strength = 0;
  shot.options.trace.denoiser = Denoiser::built_in;
}

glm::vec4 RoomTest::around(double x, double y, double reach) const {
  constexpr int steps = 16;
  glm::vec4 sum(0);
  for (int i = 0; i < steps * steps; ++i) {
    const glm::dvec2 offset =
        ((glm::dvec2(i % steps, i / steps) + 0.5) * (2.0 / steps) - 1.0) * reach;
    sum += at(x + offset.x, y + offset.y);
  }
  return sum / float{steps * steps};
}

float RoomTest::brightest() const {
  float most = 0;
  for (uint32_t y = 0; y < picture.image.height; ++y) {
    for (uint32_t x = 0; x < picture.image.width; ++x) {
      const glm::vec4 pixel = picture.image.pixel(x, y);
      most = std::max({most, pixel.r, pixel.g, pixel.b});
    }
  }
  return most;
}

bool RoomTest::has_pass(std::string_view name) const {
  return std::ranges::count(picture.stats.passes, name, &PassTime::name) > 0;
}

}  // namespace diorama::test
