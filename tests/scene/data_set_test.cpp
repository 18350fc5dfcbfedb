#include "diorama/data_set.hpp"

#include <random>

#include <gtest/gtest.h>

#include "diorama/renderer.hpp"

namespace diorama {
namespace {

TEST(Calibration, GivesBackTheVerySameView) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-9, 9);
  for (int i = 0; i < 500; ++i) {
    const View view =
        look_at({any(random), any(random), any(random)}, {0, any(random), 0}, {0, 1, 0},
                {.vertical_angle = static_cast<float>(1 + any(random) / 10)});
    const Calibration first = calibrate(view, {640, 480});
    const View back = calibrated_view(first.intrinsics, first.world_from_camera, {640, 480});
    ASSERT_EQ(back.camera, view.camera);
    ASSERT_EQ(calibrate(back, {640, 480}).world_from_camera, first.world_from_camera) << i;
  }
}

TEST(SpreadViews, CoverTheirBandEvenlyFromOneDistance) {
  const Sphere subject{{1, 2, 3}, 2};
  const std::vector<View> views = spread_views(subject, 0.5, {200, 0, std::numbers::pi / 6});
  glm::dvec3 sum(0);
  for (const View& view : views) {
    const glm::dvec3 back = glm::normalize(view.position - subject.center);
    EXPECT_GT(back.y, 0);
    EXPECT_LT(back.y, 0.5);
    EXPECT_LT(glm::distance(project(view, {50, 100}, subject.center), {25, 50, 15.06}), 0.01);
    sum += back;
  }
  EXPECT_LT(glm::distance(sum / 200.0, {0, 0.25, 0}), 0.01);
  EXPECT_NE(spread_views(subject, 1, {.seed = 1}), spread_views(subject, 1));
  EXPECT_THROW(spread_views(subject, 1, {.lowest = 1, .highest = 0}), Error);
}

TEST(SpreadViews, TheSphereHoldsAPointInAnyDirection) {
  std::mt19937 random(1);
  std::normal_distribution<float> any;
  for (int i = 0; i < 300; ++i) {
    const glm::vec3 point = glm::normalize(glm::vec3(any(random), any(random), any(random)));
    Scene scene;
    scene.nodes.add({.mesh = scene.meshes.add({"", {{Topology::points, {point}}}})});
    EXPECT_NEAR(enclosing_sphere(scene, {0, 0, 0}).radius, 1.025, 0.025);
  }
}

TEST(StructsThatGrew, BindTheMembersThatTheyBeganWith) {
  View view;
  auto& [position, orientation, camera] = view;
  position.x = 2;
  EXPECT_EQ(view.position.x, 2);
  const auto [width, height, depths, normals, ids] = PixelData{.width = 3};
  EXPECT_EQ(width, 3U);
  const PassTime pass{"shading", 1.5};
  const auto& [name, milliseconds] = pass;
  EXPECT_EQ(&milliseconds, &pass.milliseconds);
}

}  // namespace
}  // namespace diorama
