#pragma once

#include "fixture.hpp"

namespace diorama::test {

/// Lambert's law and nothing else.
Material matte(const glm::vec3& color);
Material glowing(const glm::vec3& radiance);

/// For tests of light that goes from one surface to another.
class RoomTest : public RenderTest {
 protected:
  /// A rectangle that faces along `normal`, and reaches `reach` each way.
  NodeId add_wall(const Material& material, const glm::dvec3& center, const glm::vec3& normal,
                  float reach = 1);

  /// The cube from -1 to 1, whose one-sided walls face inwards.
  void add_sealed_room(const Material& material);

  /// The same without its front, with a red left wall, a green right one and a lamp in the ceiling.
  /// The camera looks in, and there is no other light.
  void add_cornell_box();

  NodeId add_lamp(const glm::dvec3& position, float candela, const glm::vec3& color = glm::vec3(1));

  /// Keeps the background, and turns off bloom.
  void use(Quality quality);

  /// The mean of the last picture over a square that reaches `reach` each way.
  glm::vec4 around(double x, double y, double reach = 0.1) const;
  float brightest() const;

  bool has_pass(std::string_view name) const;
};

class RayTest : public RoomTest {
 protected:
  void SetUp() override {
    if (!renderer.device().has_ray_queries) GTEST_SKIP() << "the device has no ray queries";
  }
};

}  // namespace diorama::test
