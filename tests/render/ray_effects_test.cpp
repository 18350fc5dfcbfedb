#include "rooms.hpp"
#include "vulkan/passes/probes/probe_grids.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const Material mirror{.roughness = 0};

class RayEffects : public RayTest {
 protected:
  RayEffects() {
    use(Quality::high);
    shot.environment = uniform_environment(1);
  }
};

TEST_F(RayEffects, ColourBleedsInACornellBoxAsThePathTracerHasIt) {
  add_cornell_box();
  const Picture hybrid = render();
  use(Quality::traced);
  const Picture traced = render();
  // The ceiling gets only bounced light.
  const glm::dvec2 places[] = {{-0.45, 0.75}, {0.45, 0.75}, {-0.45, -0.75},
                               {0.45, -0.75}, {-0.35, 0},   {0.35, 0}};
  for (const glm::dvec2& place : places) {
    picture = traced;
    const glm::vec4 expected = around(place.x, place.y);
    picture = hybrid;
    const glm::vec4 found = around(place.x, place.y);
    EXPECT_TRUE(is_near(found / expected, glm::vec4(1), 0.15)) << to_text(place);
  }
  const auto redness = [&](double x) { return around(x, 0.75).r / around(x, 0.75).g; };
  EXPECT_GT(redness(-0.45), 1.25 * redness(0.45));
}

TEST_F(RayEffects, ProbesCarryTheLaterBouncesOfAGlowingRoom) {
  Material wall = matte(glm::vec3(0.6F));
  wall.emissive = glm::vec3(1);
  add_sealed_room(wall);
  shot.view = look_at({0, 0, 0.5}, {1, 1, -1}, {0, 1, 0}, {.vertical_angle = 1.5F});
  render();
  EXPECT_NEAR(around(0, 0, 0.9).g, 1 / (1 - 0.6), 0.25);
  SKIP_ON_THE_NATIVE_DEVICE("probes");
  shot.options.rays.probes = 0;
  render();
  EXPECT_NEAR(around(0, 0, 0.9).g, 1 + 0.6 + 0.36, 0.05);
}

TEST_F(RayEffects, ASealedRoomStaysDarkInFullSun) {
  add_sealed_room({.metallic = 0, .roughness = 0.5F});
  add(unit_sphere(), mirror, {.translation = {0.5, -0.6, -0.5}, .scale = glm::vec3(0.3F)});
  // The probes outside must have bright surfaces to see.
  add_wall(matte(glm::vec3(1)), {0, -1.01, 0}, {0, 1, 0}, 6);
  shot.options.sun.intensity = 1000;
  shot.options.environment.intensity = 100;
  shot.view = look_at({-0.5, 0, 0.8}, {1, -0.3, -1}, {0, 1, 0}, {.vertical_angle = 1.8F});
  for (const Quality quality : {Quality::high, Quality::traced}) {
    use(quality);
    shot.options.trace.samples = 8;
    render();
    EXPECT_EQ(at(0, 0).a, 1);
    EXPECT_LT(brightest(), 0.05) << "of about 300 outside";
  }
}

TEST_F(RayEffects, AWhiteGrooveStaysWhiteAndABlackWallOutOfSightOccludes) {
  add(square(), matte(glm::vec3(1)));
  const NodeId wall = add_wall(matte(glm::vec3(1)), {1, 0, 1}, {-1, 0, 0});
  render();
  EXPECT_NEAR(around(0.8, 0).g, 1, 0.08);

  // It hides half of the sky from all of the floor.
  scene.materials.edit(scene.materials.ids()[1]).base_color = {0, 0, 0, 1};
  scene.nodes.set_local(wall, {{1.2, 0, 0}, scene.nodes.local(wall).rotation, glm::vec3(500)});
  render();
  EXPECT_NEAR(around(0, 0, 0.5).g, 0.5, 0.03);
}

TEST_F(RayEffects, AShadowIsAsSoftAsItsLightIsWideAndHasTheOtherLightsColour) {
  add(square(), matte(glm::vec3(1)));
  // The camera looks through its back.
  add_wall(matte(glm::vec3(0)), {-5, 0, 2}, {0, 0, -1}, 5);
  shot.options.environment.intensity = 0;
  shot.options.sun = {.intensity = pi, .azimuth = 0, .elevation = 0};
  shot.options.shadows.light_angle = 0;
  render();
  EXPECT_LT(at(-0.07, 0).g, 0.05);
  EXPECT_GT(at(0.07, 0).g, 0.95);

  // The penumbra reaches 2 tan(14°) = 0.5 each way. Halfway, a disc is 80% clear.
  shot.options.shadows.light_angle = 14;
  render();
  EXPECT_NEAR(around(0.25, 0, 0.05).g, 0.8, 0.07);
  EXPECT_NEAR(around(-0.25, 0, 0.05).g, 0.2, 0.07);

  add_lamp({-0.8, 0, 1}, pi, {1, 0, 0});
  if (tests_native_device()) shot.options.antialiasing.samples = 64;  // A path picks one light.
  render();
  EXPECT_TRUE(is_near(at(-0.8, 0), {1, 0, 0, 1}, 0.03));
}

TEST_F(RayEffects, AMirrorShowsWhatIsBehindTheCameraBlurredByItsRoughness) {
  add(square(), mirror);
  add_wall(unlit({0, 1, 0, 1}), {-5, 0, 6}, {0, 0, -1}, 5);
  shot.options.environment.intensity = 0;
  render();
  EXPECT_TRUE(is_near(around(-0.3, 0), {0, 1, 0, 1}, 0.03));
  EXPECT_LT(around(0.3, 0).g, 0.02);

  scene.materials.edit(scene.materials.ids()[0]).roughness = 0.25F;
  render();
  EXPECT_GT(around(0.3, 0).g, 0.15);
  EXPECT_LT(around(-0.3, 0).g, 0.85);
}

TEST_F(RayEffects, FollowAMovingCameraAndAMovingCaster) {
  add(square(), matte(glm::vec3(1)), {.scale = glm::vec3(3)});
  const NodeId caster = add_wall(matte(glm::vec3(0)), {-0.5, 0, 1}, {0, 0, -1}, 0.3F);
  shot.options.environment.intensity = 0;
  shot.options.sun = {.intensity = pi, .azimuth = 0, .elevation = 0};
  shot.options.antialiasing.temporal = true;
  render();
  shot.time_step = 0.1;
  shot.view->position.x = -0.5;
  render();
  EXPECT_LT(around(0, 0).g, 0.05);
  EXPECT_GT(around(-0.6, 0).g, 0.95);

  Transform moved = scene.nodes.local(caster);
  for (int frame = 0; frame < 16; ++frame) {
    moved.translation = {0.2, 0.001 * frame, 1};
    scene.nodes.set_local(caster, moved);
    render();
  }
  EXPECT_GT(around(0, 0).g, 0.9);
  EXPECT_LT(around(0.7, 0).g, 0.1);
}

TEST_F(RayEffects, OneEditLeavesNoGhostOfAShadow) {
  add(square(), matte(glm::vec3(1)));
  const NodeId caster = add_wall(matte(glm::vec3(0)), {0, 0, 1}, {0, 0, -1}, 2);
  shot.options.environment.intensity = 0;
  shot.options.sun = {.intensity = pi, .azimuth = 0, .elevation = 0};
  shot.options.antialiasing.temporal = true;
  render();
  shot.time_step = 0.1;
  scene.nodes.set_local(caster, {.translation = {0, 0, -1}});
  for (int frame = 0; frame < 12; ++frame) render();
  EXPECT_GT(around(0, 0).g, 0.9);
}

TEST_F(RayEffects, OneEditLeavesNoStaleLightInTheProbes) {
  add_sealed_room(matte(glm::vec3(0.7F)));
  const NodeId lamp = add_lamp({0, 0.5, 0}, 1);
  shot.view = look_at({0, 0, 0.5}, {0, 0, -1}, {0, 1, 0}, {.vertical_angle = 1});
  shot.width = shot.height = 16;
  shot.options.environment.intensity = 0;
  shot.options.antialiasing.temporal = true;
  render();
  shot.time_step = 0.1;
  for (int frame = 0; frame < 24; ++frame) render();
  const float lit = around(0, 0).g;
  scene.lights.edit(scene.nodes[lamp].light).intensity = 0;
  for (int frame = 0; frame < 24; ++frame) render();
  // Each update takes one bounce away, and the mean of the still frames keeps a part of the rest.
  EXPECT_LT(around(0, 0).g, 0.25 * lit);
}

TEST_F(RayEffects, TheHistoryOfEarlierPicturesDoesNotOutlastTracedOnes) {
  SKIP_ON_THE_NATIVE_DEVICE("history of ray-traced effects");
  add(square(), matte(glm::vec3(1)));
  shot.options.antialiasing.temporal = true;
  shot.time_step = 0.1;
  for (int frame = 0; frame < 3; ++frame) render();
  const Options hybrid = shot.options;
  shot.options.trace.enabled = true;
  render();
  shot.options = hybrid;
  EXPECT_EQ(render().stats.samples, 1U);
}

TEST_F(RayEffects, APictureOwesNothingToTheOneBefore) {
  add_cornell_box();
  shot.options.antialiasing.samples = 2;
  const Image first = render().image;
  shot.options.sun.intensity = 10;
  render();
  shot.options.sun.intensity = 0;
  EXPECT_EQ(largest_difference(render().image, first), 0);
}

TEST_F(RayEffects, SmoothPartsGetFewerRaysAndTheViewShowsWhich) {
  SKIP_ON_THE_NATIVE_DEVICE("shading rates");
  std::vector<glm::u8vec4> stripes(16, glm::u8vec4(255));
  for (size_t i = 0; i < 8; i += 2) stripes[i] = {0, 0, 0, 255};
  Material material = matte(glm::vec3(0.1F));
  material.base_color_map = add_map(image_of(16, stripes));
  add(square(), material);
  shot.width = shot.height = 128;
  shot.options.debug.shading_rate = true;
  render();
  EXPECT_GT(at(-0.6, 0).r, at(-0.6, 0).g + 0.1) << "red is the full rate";
  EXPECT_GT(at(0.6, 0).g, at(0.6, 0).r + 0.1) << "green is one ray in sixteen";
  shot.options.rays.variable_rate = false;
  render();
  EXPECT_GT(at(0.6, 0).r, at(0.6, 0).g + 0.1);
}

class WithoutRayQueries : public RoomTest {
 protected:
  WithoutRayQueries() {
    DeviceSettings settings = tested_device();
    settings.ray_queries = false;
    renderer = Renderer(settings);
  }
};

TEST_F(WithoutRayQueries, HighSaysSoOnceAndReflectsWhatIsInThePicture) {
  add_wall(mirror, {0, 0, 0}, {0, 1, 0}, 4);
  add_wall(unlit({0, 1, 0, 1}), {0, 0.5, 0}, {0, 0, 1}, 0.5F);
  use(Quality::high);
  shot.width = shot.height = 128;
  shot.environment = uniform_environment(0.1F);
  shot.view = look_at({0, 1.5, 4}, {0, 0, 0}, {0, 1, 0}, {.vertical_angle = 0.6F});
  EXPECT_THAT(render().warnings, ElementsAre(HasSubstr("lacks ray queries")));
  EXPECT_TRUE(has_pass("occlusion"));
  EXPECT_TRUE(is_near(around(0, -0.3), {0, 1, 0, 1}, 0.1));
  EXPECT_TRUE(is_near(around(0.7, -0.3), {0.1, 0.1, 0.1, 1}, 0.02));
  EXPECT_TRUE(is_near(around(0, -0.85), {0.1, 0.1, 0.1, 1}, 0.02));

  shot.options.reflections.screen = false;
  EXPECT_THAT(render().warnings, IsEmpty());
  EXPECT_LT(around(0, -0.3).g, 0.15);
}

TEST(ProbeGrids, CoverTheSceneWithinTheBudgetAndGrowFinerAroundTheCamera) {
  const glm::dvec3 camera(1e6 + 30, 2, 40);
  const Box city{{1e6, 0, 0}, {1e6 + 500, 60, 400}};
  const render::vulkan::ProbeVolume volume = render::vulkan::lay_out_probes(city, camera, 1000);
  ASSERT_GT(volume.grid_count, 1);
  EXPECT_LE(volume.probe_count, 1000 * volume.grid_count);
  for (uint32_t i = 0; i < volume.grid_count; ++i) {
    const render::vulkan::ProbeGrid& grid = volume.grids[i];
    const Box covered{camera + glm::dvec3(grid.corner),
                      camera + glm::dvec3(grid.corner + glm::vec3(grid.size - 1U) * grid.spacing)};
    Box both = covered;
    both.include(i == 0 ? city : Box{camera, camera});
    EXPECT_EQ(both, covered) << i;
  }
  EXPECT_LE(volume.grids[volume.grid_count - 1].spacing, 2);
  EXPECT_EQ(render::vulkan::lay_out_probes({glm::dvec3(0), glm::dvec3(3)}, glm::dvec3(1), 1000)
                .grid_count,
            1);
  EXPECT_EQ(render::vulkan::lay_out_probes({}, camera, 1000).probe_count, 0);
}

}  // namespace
}  // namespace diorama::test
