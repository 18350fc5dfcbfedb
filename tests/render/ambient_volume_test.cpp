#include <glm/gtc/quaternion.hpp>

#include "rooms.hpp"

namespace diorama::test {
namespace {

class AmbientVolume : public RoomTest {
 protected:
  AmbientVolume() {
    use(Quality::standard);
    shot.environment = uniform_environment(1);
  }
};

TEST_F(AmbientVolume, ASealedRoomIsDarkHoweverItIsTurned) {
  add_sealed_room({.metallic = 0, .roughness = 0.5F});
  const std::vector<NodeId> walls = scene.nodes.ids();
  add_wall(matte(glm::vec3(1)), {0, -2, 0}, {0, 1, 0}, 3);
  shot.view = look_at({-0.3, 0, 0.5}, {1, -0.3, -1}, {0, 1, 0}, {.vertical_angle = 1.8F});
  render();
  EXPECT_EQ(at(0, 0).a, 1);
  EXPECT_LT(brightest(), 0.01);

  const glm::quat turn(glm::vec3(0.3F, 0.6F, 0.2F));
  for (const NodeId wall : walls) {
    const Transform local = scene.nodes.local(wall);
    scene.nodes.set_local(
        wall, {glm::dquat(turn) * local.translation, turn * local.rotation, local.scale});
  }
  render();
  EXPECT_LT(around(0, 0, 0.95).g, 0.01);

  shot.options.occlusion.volume = false;
  render();
  EXPECT_GT(around(0, 0, 0.95).g, 0.5);
}

TEST_F(AmbientVolume, ARoofOutOfSightHidesAboutWhatItsFormFactorSays) {
  add(square(), matte(glm::vec3(1)), {.scale = glm::vec3(2)});
  // The camera looks through its back.
  add_wall(matte(glm::vec3(0)), {0, 0, 2}, {0, 0, -1}, 2);
  render();
  const float ratio = 1 / std::numbers::sqrt2_v<float>;
  // Linear spherical harmonics cannot tell how high above the horizon the roof lies.
  EXPECT_NEAR(around(0, 0).g, 1 - 4 / pi * ratio * std::atan(ratio), 0.15);
}

TEST_F(AmbientVolume, AnOpenConvexShapeLosesNothing) {
  add(unit_sphere(), matte(glm::vec3(0.2F)));
  render();
  for (const double x : {-0.7, -0.3, 0.0, 0.5}) EXPECT_NEAR(around(x, 0.3).g, 0.2, 0.01) << x;
}

TEST_F(AmbientVolume, ASunlitFloorBouncesItsTexturesColourOntoAWall) {
  add(square(), matte(glm::vec3(1)));
  Material floor = matte(glm::vec3(1));
  floor.base_color_map = add_map(image_of(1, {{188, 0, 0, 255}}));
  add_wall(floor, {0, -1, 4}, {0, 1, 0}, 4);
  shot.environment = uniform_environment(0);
  shot.options.sun = {.intensity = pi, .azimuth = 0, .elevation = 90};
  render();
  // The floor, whose albedo is a half, fills about a third of the wall's view.
  EXPECT_NEAR(around(0, 0).r, 0.5 / 3, 0.06);
  EXPECT_LT(around(0, 0).g, 0.01);
}

TEST_F(AmbientVolume, ASmallSunOfTheEnvironmentKeepsItsLightAndCastsASharpShadow) {
  add(square(), matte(glm::vec3(1)));
  add_wall(matte(glm::vec3(0)), {-1, 0, 2}, {0, 0, -1});
  shot.environment =
      environment_of([](const glm::vec3& way) { return glm::vec3(way.z > 0.999F ? 300 : 0); });
  render();
  const float lit = at(0.5, 0).g;
  EXPECT_LT(at(-0.1, 0).g, 0.05 * lit);
  EXPECT_GT(at(0.1, 0).g, 0.95 * lit);
  use(Quality::preview);
  render();
  EXPECT_NEAR(at(0.5, 0).g / lit, 1, 0.05);
}

}  // namespace
}  // namespace diorama::test
