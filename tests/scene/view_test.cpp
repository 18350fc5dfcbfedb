#include "diorama/view.hpp"

#include <random>

#include <glm/gtc/quaternion.hpp>

#include "support/matchers.hpp"

namespace diorama {
namespace {

using test::is_near;

struct Cloud {
  Scene scene;
  std::vector<glm::dvec3> points;
};

Cloud scattered_instances(const glm::dvec3& center) {
  std::mt19937 random(5);
  const auto vector = [&] {
    std::uniform_real_distribution<float> unit(-1, 1);
    return glm::vec3{unit(random), unit(random), unit(random)};
  };
  Cloud cloud;
  const Primitive primitive{.topology = Topology::points,
                            .positions = {vector(), vector(), vector()}};
  const MeshId mesh = cloud.scene.meshes.add({"", {primitive}});
  for (int i = 0; i < 200; ++i) {
    const Transform local{center + glm::dvec3(vector()), glm::quat(3.0F * vector()),
                          2.0F * vector()};
    cloud.scene.nodes.add({.mesh = mesh}, local);
    for (const glm::vec3& point : primitive.positions) {
      cloud.points.push_back(to_affine(local) * glm::dvec3(point));
    }
  }
  cloud.scene.nodes.set_visible(cloud.scene.nodes.add({.mesh = mesh}, {center + 99.0}), false);
  return cloud;
}

TEST(Bounds, AreThoseOfTheShownVerticesThemselves) {
  const Cloud cloud = scattered_instances({1, 2, 3});
  Box expected;
  for (const glm::dvec3& point : cloud.points) expected.include(point);
  EXPECT_TRUE(is_near(bounds(cloud.scene).min, expected.min, 1e-9));
  EXPECT_TRUE(is_near(bounds(cloud.scene).max, expected.max, 1e-9));
  EXPECT_TRUE(bounds(Scene()).empty());
}

TEST(Bounds, IgnoreVerticesThatNoIndexNames) {
  Scene scene;
  const Primitive line{.topology = Topology::lines,
                       .positions = {{0, 0, 0}, {9, 9, 9}, {1, 2, 3}},
                       .indices = {0, 2}};
  scene.nodes.add({.mesh = scene.meshes.add({"", {line}})});
  EXPECT_EQ(bounds(line).max, glm::dvec3(1, 2, 3));
  EXPECT_EQ(bounds(scene).max, glm::dvec3(1, 2, 3));
}

TEST(Frame, FillsThePictureUpToTheMarginInBothProjections) {
  const Cloud cloud = scattered_instances({5e6, -3, 4e5});
  for (const Projection projection : {Projection::perspective, Projection::orthographic}) {
    for (const double aspect_ratio : {0.4, 2.0}) {
      const View view = frame(cloud.scene, aspect_ratio, {.camera = {.projection = projection}});
      double farthest = 0;
      for (const glm::dvec3& point : cloud.points) {
        const glm::dvec3 seen =
            glm::inverse(glm::dquat(view.orientation)) * (point - view.position);
        ASSERT_LT(seen.z, 0);
        const double half_height = projection == Projection::orthographic
                                       ? view.camera.height / 2
                                       : -seen.z * std::tan(view.camera.vertical_angle / 2);
        farthest = std::max({farthest, std::abs(seen.y) / half_height,
                             std::abs(seen.x) / half_height / aspect_ratio});
      }
      EXPECT_NEAR(farthest, 1 / 1.1, 1e-4);
    }
  }
}

TEST(Frame, CopesWithNothingAndWithASinglePoint) {
  for (const Box& box : {Box(), Box{glm::dvec3(0), glm::dvec3(0)}}) {
    const View view = frame(box, 1.0);
    EXPECT_TRUE(is_near(glm::vec3(glm::normalize(view.position)), -view.forward(), 0.1));
  }
}

TEST(LookAt, AimsAndChoosesAnUpWhenLookingAlongTheGivenOne) {
  const View level = look_at({1, 0, 0}, {5, 0, 0});
  EXPECT_TRUE(is_near(level.forward(), {1, 0, 0}, 1e-6));
  EXPECT_TRUE(is_near(level.up(), {0, 1, 0}, 1e-6));
  EXPECT_TRUE(is_near(look_at({0, 5, 0}, {0, 0, 0}).up(), {0, 0, -1}, 1e-6));
  EXPECT_THROW(look_at({1, 2, 3}, {1, 2, 3}), Error);
}

TEST(ViewThrough, TakesTheNodesPoseButNotItsScale) {
  Scene scene;
  const CameraId camera = scene.cameras.add({.vertical_angle = 1});
  EXPECT_THROW(view_through(scene, camera), Error);
  const NodeId rig = scene.nodes.add(
      {}, {{0, 1, 0}, glm::angleAxis(glm::radians(90.0F), glm::vec3(0, 1, 0)), glm::vec3(3)});
  scene.nodes.add({.camera = camera}, {{0, 0, 2}}, rig);
  const View view = view_through(scene, camera);
  EXPECT_TRUE(is_near(view.position, {6, 1, 0}, 1e-5));
  EXPECT_TRUE(is_near(view.forward(), {-1, 0, 0}, 1e-6));
  EXPECT_EQ(view.camera.vertical_angle, 1);
}

}  // namespace
}  // namespace diorama
