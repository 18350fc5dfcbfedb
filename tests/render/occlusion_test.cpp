#include <glm/gtc/quaternion.hpp>

#include "rooms.hpp"

namespace diorama::test {
namespace {

class Occlusion : public RenderTest {
 protected:
  Occlusion() {
    shot.width = shot.height = 129;
    shot.environment = uniform_environment(1);
    shot.options.occlusion = {.enabled = true, .radius = 100};
  }

  static Material matte(float albedo) { return test::matte(glm::vec3(albedo)); }

  /// Two walls that meet at a right angle along x = 0, and reach the picture's sides.
  void add_groove(const Material& material) {
    for (const float side : {-1.0F, 1.0F}) {
      add(square(), material,
          {{side / 2, 0, 0.5}, glm::quat({0, -side * pi / 4, 0}), {std::sqrt(0.5F), 1, 1}});
    }
  }

  /// The form factor from a point on the groove's middle line to the opposite wall.
  static double blocked_share(double x) {
    constexpr int steps = 200;
    const double height = std::numbers::sqrt2;
    const double gap = std::abs(x) * height;
    double sum = 0;
    for (int i = 0; i < steps * steps; ++i) {
      const glm::dvec2 at =
          (glm::dvec2(i % steps, i / steps) + 0.5) / double{steps} * glm::dvec2(1, height);
      sum += gap * at.y / (pi * std::pow(gap * gap + glm::dot(at, at), 2));
    }
    return sum * 2 * height / (steps * steps);
  }

  /// A disc of light, `radius` radians wide, in a dim sky.
  static Image sky_with_source(const glm::vec3& towards, float radius) {
    return environment_of([=](const glm::vec3& direction) {
      const bool is_source = glm::dot(direction, glm::normalize(towards)) > std::cos(radius);
      return is_source ? glm::vec3(1, 0.8F, 0.6F) / (radius * radius) : glm::vec3(0, 0, 0.1F);
    });
  }
};

TEST_F(Occlusion, AGrooveBlocksWhatItsFormFactorSays) {
  add_groove(matte(1));
  shot.options.debug.view = DebugView::occlusion;
  for (const Projection projection : {Projection::orthographic, Projection::perspective}) {
    shot.view->camera = {.projection = projection, .vertical_angle = 2 * std::atan(1 / 20.0F)};
    shot.view->position.z = 20;
    render();
    for (const double x : {-0.4, 0.15, 0.6})
      EXPECT_NEAR(at(x, 0).r, 1 - blocked_share(x), 0.09) << x;
  }
}

TEST_F(Occlusion, ConvexAndFlatSurfacesBlockNothing) {
  for (const Primitive& shape : {unit_sphere(), square()}) {
    scene.nodes = {};
    add(shape, matte(0.5F), {.rotation = glm::quat({-1.2F, 0.3F, 0})});
    render();
    for (const double x : {-0.6, 0.0, 0.5}) EXPECT_NEAR(at(x, 0).r, 0.5, 0.005);
  }
}

TEST_F(Occlusion, AWhiteGrooveInAFurnaceReturnsAllItsLight) {
  add_groove(matte(1));
  render();
  for (const double x : {0.05, 0.3, 0.8}) EXPECT_NEAR(at(x, 0).r, 1, 0.015);
}

TEST_F(Occlusion, OnlyTheEnvironmentsLightIsDimmed) {
  shot.options.occlusion.volume = false;  // It would bounce the sun.
  add_groove(matte(0.1F));
  render();
  const float ambient = at(0.1, 0).r;
  EXPECT_LT(ambient, 0.07);

  scene.nodes.add({.light = scene.lights.add({.type = LightType::directional, .intensity = pi})});
  for (const uint32_t slot : {0U, 1U})
    scene.materials.edit(scene.materials.id_at(slot)).emissive = glm::vec3(0.5F);
  render();
  EXPECT_NEAR(at(0.1, 0).r, ambient + 0.1 * std::sqrt(0.5) + 0.5, 0.003);
}

TEST_F(Occlusion, SomethingFarInFrontLeavesNoHalo) {
  add(square(), matte(0.5F));
  add(unit_sphere(), matte(0.5F), {.translation = {0, 0, 4}, .scale = glm::vec3(0.2F)});
  render();
  for (const double x : {0.22, 0.3, 0.5}) EXPECT_NEAR(at(x, 0).r, 0.5, 0.01);
}

TEST_F(Occlusion, ASunInTheEnvironmentCastsAShadowThatTheSkyFills) {
  shot.options.occlusion.enabled = false;
  shot.options.shadows.enabled = true;
  add(square(), matte(1));
  add(square(), matte(1), {{2, 0, 1}});  // Out of the picture, with its edge at x = 1.
  shot.environment = sky_with_source({1, 0, 1}, 0.06F);
  render();
  const float sunlit = at(-0.2, 0).r;
  EXPECT_NEAR(sunlit, std::sqrt(0.5), 0.15);
  EXPECT_TRUE(is_near(at(0.2, 0), {0, 0, 0.1, 1}, 0.03));

  shot.options.environment.rotation = -90;
  render();
  EXPECT_NEAR(at(0.2, 0).r, sunlit, 0.04);
}

TEST_F(Occlusion, AWideSourceCastsAPenumbraOfItsWidth) {
  shot.options.occlusion.enabled = false;
  shot.options.shadows.enabled = true;
  add(square(), matte(1));
  add(square(), matte(1), {{3, 0, 2}, glm::quat({0, 0, 0}), {3, 3, 1}});
  shot.view->position.z = 1;
  shot.environment = sky_with_source({0, 0, 1}, 0.25F);  // It reaches from x = -0.5 to 0.5.
  render();
  const float full = at(-0.9, 0).r;
  EXPECT_NEAR(at(-0.25, 0).r / full, 0.8, 0.15);
  EXPECT_NEAR(at(0, 0).r / full, 0.5, 0.1);
  EXPECT_NEAR(at(0.25, 0).r / full, 0.2, 0.15);
  EXPECT_NEAR(at(0.9, 0).r / full, 0, 0.05);
}

}  // namespace
}  // namespace diorama::test
