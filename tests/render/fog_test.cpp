#include "diorama/animation.hpp"
#include "rooms.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

/// The camera stands 5 from the origin. Unless a test says otherwise, the fog only absorbs.
class Fog : public RoomTest {
 protected:
  Fog() {
    shot.options.fog.color = glm::vec3(0);
    shot.environment = uniform_environment(1);
  }

  const Material white = unlit(glm::vec4(1));
};

TEST_F(Fog, FollowsBeersLawInEveryPresetAndProjection) {
  const double depths[] = {4, 0, -7};
  for (int i = 0; i < 3; ++i) add_wall(white, {0.6 * (i - 1), 0, depths[i]}, {0, 0, 1}, 0.25F);
  shot.options.fog.density = 0.2F;
  for (const Quality quality :
       {Quality::preview, Quality::standard, Quality::high, Quality::traced}) {
    if (quality == Quality::traced && !renderer.device().has_ray_queries) continue;
    use(quality);
    shot.options.trace.samples = 2;
    render();
    for (int i = 0; i < 3; ++i)
      EXPECT_NEAR(at(0.6 * (i - 1), 0).g / std::exp(-0.2 * (5 - depths[i])), 1, 0.01) << i;
  }

  use(Quality::preview);
  add_wall(white, {0, 0, 4.5}, {0, 0, 1});
  shot.view->camera = {.vertical_angle = pi / 2};
  shot.options.fog.density = 3;
  render();
  const double aside = 40.0 / 65;
  EXPECT_NEAR(at(0, 0).g, std::exp(-3 * 0.5), 0.004);
  EXPECT_NEAR(at(aside, 0).g, std::exp(-3 * 0.5 * std::hypot(1, aside)), 0.004);
}

TEST_F(Fog, ThinsWithHeightAndEndsAtItsDistance) {
  add(square(), white);
  shot.options.fog.density = 0.2F;
  shot.options.fog.height = -0.2F;
  shot.options.fog.falloff = 0.8F;
  render();
  for (const double y : {-40.0 / 65, 0.0, 40.0 / 65})
    EXPECT_NEAR(at(0, y).g, std::exp(-5 * 0.2 * std::exp(-(y + 0.2) / 0.8)), 0.01) << y;

  // Straight up, all of it has an optical depth of density times falloff.
  shot.view = look_at({5, -0.2, 0}, {5, 1, 0});
  render();
  EXPECT_NEAR(at(0, 0).a, 1 - std::exp(-0.2 * 0.8), 0.005);
  shot.options.fog.falloff = 0;
  shot.options.fog.distance = 3;
  render();
  EXPECT_NEAR(at(0, 0).a, 1 - std::exp(-0.2 * 3), 0.005);
}

TEST_F(Fog, AVolumeDimsByTheWayThroughIt) {
  add(square(), white);
  shot.fog_volumes = {
      {FogShape::box, {.translation = {-0.5, 0.5, 2}, .scale = {0.4, 0.4, 0.75}}, 1, glm::vec3(0)},
      {FogShape::sphere,
       {.translation = {0.4, -0.4, 2}, .scale = {0.5, 0.5, 1}},
       0.5F,
       glm::vec3(0)},
      {FogShape::box, {.translation = {0, 0, -2}}, 9, glm::vec3(0)}};
  render();
  EXPECT_NEAR(at(-0.5, 0.5).g, std::exp(-1.5), 0.005);
  EXPECT_NEAR(at(0.4, -0.4).g, std::exp(-1.0), 0.01);
  EXPECT_NEAR(at(0.6, 0.6).g, 1, 0.002);

  shot.fog_volumes[1].transform.scale.y = 0;
  EXPECT_THAT(error_of([&] { render(); }), HasSubstr("fog volume 1: its transform"));
}

TEST_F(Fog, WhiteFogVanishesInAFurnaceWhateverIsInIt) {
  shot.options.fog = {.density = 0.3F};
  add(square(), matte(glm::vec3(1)), {.scale = {1, 0.5, 1}});
  add_wall(unlit({1, 1, 1, 0.5}), {-0.5, 0, 2}, {0, 0, 1}, 0.4F);
  Material glass{.metallic = 0, .roughness = 0};
  glass.transmission.strength = 1;
  add_wall(glass, {0.5, 0, 2}, {0, 0, 1}, 0.4F);
  render();
  for (const glm::dvec2 place : {glm::dvec2(0), {-0.5, 0}, {0.5, 0}, {0, 0.8}})
    EXPECT_TRUE(is_near(at(place.x, place.y), glm::vec4(1), 0.02)) << to_text(place);
}

TEST_F(Fog, DimsEachTransparentLayerByItsOwnDistance) {
  add(square(), unlit({1, 0, 0, 1}));
  add_wall(unlit({0, 1, 0, 0.5}), {-0.5, 0, 3}, {0, 0, 1}, 0.4F);
  const Image blue = image_of(1, {{0, 0, 255, 255}});
  scene.sprites.add(
      {add_flipbook(scene, {.loops = true}, {&blue, 1}), {}, {0.5, 0, 4}, {0.5, 0.5}});
  shot.options.fog.density = 0.2F;
  render();
  EXPECT_TRUE(is_near(at(-0.5, 0), {0.5 * std::exp(-1.0), 0.5 * std::exp(-0.4), 0, 1}, 0.005));
  EXPECT_TRUE(is_near(at(0.5, 0), {0, 0, std::exp(-0.2), 1}, 0.005));
}

TEST_F(Fog, SunlightScattersByThePhaseFunctionAndAShadowCutsAShaft) {
  add(square(), unlit({0, 0, 0, 1}));
  add_wall(matte(glm::vec3(0)), {-6, 1.5, 2}, {0, 1, 0}, 6);
  use(Quality::standard);
  shot.options.environment.intensity = 0;
  shot.options.sun = {.intensity = 20, .elevation = 90};
  for (const float g : {0.0F, 0.6F}) {
    shot.options.fog = {.density = 0.1F, .anisotropy = g};
    render();
    const double phase = (1 - g * g) / (4 * pi * std::pow(1 + g * g, 1.5));
    EXPECT_NEAR(at(0.5, 0).g, 20 * phase * (1 - std::exp(-0.5)), 0.01) << g;
    EXPECT_NEAR(at(-0.5, 0).g, 0, 0.002);
  }
}

TEST_F(Fog, PassesValidationWhileTheEnvironmentsShadowsAreDrawnAgain) {
  add(square(), white);
  add_wall(matte(glm::vec3(1)), {0, -1, 0}, {0, 1, 0});
  use(Quality::standard);
  shot.environment = {};
  shot.options.fog.density = 0.2F;
  for (const float rotation : {0.0F, 90.0F, 180.0F}) {
    shot.options.environment.rotation = rotation;
    EXPECT_GT(render().stats.shadow_maps_drawn, 0U);
    EXPECT_NEAR(at(0, 0).g, std::exp(-0.2 * 5), 0.01);
  }
}

TEST_F(Fog, LampsLightItAlikeWithAndWithoutTheGridAndFramesAddUp) {
  add(square(), unlit({0, 0, 0, 1}));
  shot.options.environment.intensity = 0;
  shot.options.fog = {.density = 0.001F, .anisotropy = 0};
  shot.options.antialiasing.samples = 16;
  add_lamp({0, 0, 2.5}, 1e4);
  render();
  // Thin fog sums the inverse square along the ray.
  const double aside = 40.0 / 65;
  const double along = 2 * std::atan(2.5 / aside) / aside;
  EXPECT_NEAR(at(aside, 0).g / (0.001 * 1e4 / (4 * pi) * along), 1, 0.03);

  scene.lights.edit(scene.lights.ids()[0]).range = 0.5F;
  const Image clustered = render().image;
  EXPECT_GT(at(0.2, 0).g, 1);
  shot.options.lights.clustered = false;
  EXPECT_LT(largest_difference(render().image, clustered), 1e-3);
}

}  // namespace
}  // namespace diorama::test
