#include <glm/gtc/quaternion.hpp>

#include "fixture.hpp"

namespace diorama::test {
namespace {

/// A white wall at z = 0, and a caster out of the picture whose edge is at x = 2, z = 2.
class Shadows : public RenderTest {
 protected:
  Shadows() {
    shot.width = shot.height = 201;
    shot.environment = uniform_environment(0);
    shot.options.shadows = {.enabled = true, .size = 1024};
    wall = add(square(), matte);
    caster = add(square(), matte, {{3, 0, 2}});
  }

  NodeId add_light(LightType type, const glm::dvec3& position,
                   const glm::dvec3& target = {0, 0, 0}) {
    return scene.nodes.add({.light = scene.lights.add({.type = type})},
                           {position, look_at(position, target).orientation});
  }
  Material& material_of(NodeId node) {
    return scene.materials.edit(scene.meshes[scene.nodes[node].mesh].primitives[0].material);
  }

  /// The share of its unshadowed light that a point gets.
  float lit(double x, double y = 0) {
    Shot plain = shot;
    plain.options.shadows.enabled = false;
    picture = other.render(scene, plain);
    const float full = at(x, y).r;
    render();
    return at(x, y).r / full;
  }

  const Material matte{.metallic = 0, .specular = {.strength = 0}};
  NodeId wall;
  NodeId caster;
  Renderer other{tested_device()};
};

TEST_F(Shadows, TheirEdgesFallWhereGeometryPutsThem) {
  shot.options.shadows.size = 2048;
  for (const LightType type : {LightType::directional, LightType::spot, LightType::point}) {
    // Either way, the ray that grazes the caster meets the wall at x = 0.4.
    const NodeId light = add_light(type, {4.4, 0, 5}, {0.4, 0, 0});
    EXPECT_NEAR(lit(0.36), 1, 0.001);
    EXPECT_EQ(lit(0.46), 0);
    EXPECT_NEAR(lit(-0.8, 0.7), 1, 0.001);
    scene.nodes.erase_subtrees({&light, 1});
  }
}

TEST_F(Shadows, APointLightCastsThemEveryWay) {
  scene.nodes.set_visible(caster, false);
  add_light(LightType::point, {0, 0, 0.3}, {0, 0, -1});
  const std::vector<glm::dvec2> spots{{0.8, 0}, {-0.8, 0}, {0, 0.8}, {0, -0.8}, {0, 0}};
  for (const glm::dvec2& spot : spots)
    add(unit_sphere(), matte, {.translation = {spot / 2.0, 0.15}, .scale = glm::vec3(0.03F)});
  for (const glm::dvec2& spot : spots)
    EXPECT_EQ(lit(spot.x + 0.03, spot.y + 0.03), 0) << spot.x << ", " << spot.y;
  for (const double x : {0.3, 0.6}) EXPECT_NEAR(lit(x, x), 1, 0.001);
}

TEST_F(Shadows, ACurvedSurfaceDoesNotShadowItself) {
  scene.nodes = {};
  add(unit_sphere(), matte);
  add_light(LightType::directional, {1, 1, 1});
  shot.options.shadows.enabled = false;
  const Image plain = render().image;
  shot.options.shadows.enabled = true;
  EXPECT_LT(largest_difference(render().image, plain), 0.01F);
}

TEST_F(Shadows, MasksAndFlagsDecideWhatCastsAndWhatReceives) {
  add_light(LightType::directional, {3, 0, 2});
  material_of(caster).alpha_mode = AlphaMode::mask;
  material_of(caster).base_color_map = add_map(image_of(2, {{0, 0, 0, 0}, {0, 0, 0, 255}}));
  EXPECT_NEAR(lit(-0.5), 1, 0.001);
  EXPECT_EQ(lit(0.5), 0);
  material_of(caster).base_color.a = 0.1F;
  EXPECT_NEAR(lit(0.5), 1, 0.001);
  material_of(caster) = matte;
  material_of(caster).casts_shadows = false;
  EXPECT_NEAR(lit(0.5), 1, 0.001);
  material_of(caster).casts_shadows = true;
  EXPECT_EQ(lit(0.5), 0);
  material_of(wall).receives_shadows = false;
  EXPECT_NEAR(lit(0.5), 1, 0.001);
}

TEST_F(Shadows, AMapIsRedrawnOnlyWhenSomethingInItChanges) {
  const NodeId light = add_light(LightType::spot, {6, 0, 4});
  const NodeId bystander = add(square(), matte, {{0, 50, 0}});
  EXPECT_EQ(render().stats.shadow_maps_drawn, 1U);
  shot.view->position.x = 0.1;
  scene.nodes.set_local(bystander, {{1, 50, 0}});
  material_of(wall).roughness = 0.5F;
  EXPECT_EQ(render().stats.shadow_maps_drawn, 0U);
  EXPECT_EQ(at(0, 0).r, 0);

  scene.nodes.set_local(caster, {{0, 60, 0}});
  EXPECT_EQ(render().stats.shadow_maps_drawn, 1U);
  EXPECT_GT(at(0, 0).r, 0);
  scene.nodes.set_local(light, {{0, 0, 4}});
  EXPECT_EQ(render().stats.shadow_maps_drawn, 1U);
}

TEST_F(Shadows, CascadesKeepNearEdgesSharpAndStillInAHugeScene) {
  scene.nodes.set_local(wall, {.scale = glm::vec3(500)});
  add_light(LightType::directional, {1.6, 0, 2});
  shot.view = look_at({0, 0, 1}, {0, 0, 0}, {0, 1, 0}, {.vertical_angle = pi / 2});
  EXPECT_NEAR(lit(0.2), 1, 0.001);
  EXPECT_EQ(lit(0.6), 0);
  const Image before = picture.image;

  // Two units along the edge make a cascade move, and the caster goes along.
  shot.view->position.y += 2;
  scene.nodes.set_local(caster, {{3, 2, 2}});
  render();
  for (uint32_t x = 0; x < shot.width; ++x)
    EXPECT_NEAR(picture.image.pixel(x, 100).r, before.pixel(x, 100).r, 0.002);
  shot.view->orientation = glm::quat({0, 0, 0.5F});
  EXPECT_EQ(render().stats.shadow_maps_drawn, 0U);
}

TEST_F(Shadows, TheGroundDarkensTheBackgroundByTheSunsShareOfTheLight) {
  scene.nodes = {};
  add(unit_sphere(), matte, {.translation = {0.5, 0, 0}, .scale = glm::vec3(0.25F)});
  shot.environment = uniform_environment(1);
  shot.view = look_at({0, 5, 0}, {0, 0, 0}, {0, 0, -1}, {.projection = Projection::orthographic});
  shot.options.shadows.ground = true;
  // From +X, so the centre's shadow falls 0.25 / tan(30 degrees) to its left.
  shot.options.sun = {.intensity = 6 * pi, .azimuth = 90, .elevation = 30};
  render();
  EXPECT_TRUE(is_near(at(0.07, 0), {0, 0, 0, 0.75}, 0.003));
  EXPECT_EQ(at(0.07, 0.3).a, 0);
  EXPECT_EQ(at(0.9, 0).a, 0);
}

}  // namespace
}  // namespace diorama::test
