#include <numeric>
#include <random>

#include "diorama/bake.hpp"
#include "rooms.hpp"
#include "support/limb.hpp"
#include "vulkan/rays/halving_order.hpp"

namespace diorama::test {
namespace {

/// The rasteriser is the second opinion on where things are.
class Structures : public RayTest {
 protected:
  Structures() {
    use(Quality::traced);
    shot.options.trace = {.enabled = true, .samples = 1, .denoise = false};
  }

  /// Pixels that one covers, and the other does not even next to them.
  int differences() {
    Shot drawn = shot;
    drawn.options.trace.enabled = false;
    const Image expected = second.render(scene, drawn).image;
    render();
    int count = 0;
    for (uint32_t i = 0; i < 63 * 63; ++i) {
      const glm::uvec2 place(1 + i % 63, 1 + i / 63);
      const glm::vec4 found = picture.image.pixel(place.x, place.y);
      bool is_matched = false;
      for (uint32_t j = 0; j < 9; ++j)
        is_matched |=
            glm::distance(expected.pixel(place.x + j % 3 - 1, place.y + j / 3 - 1), found) < 0.3F;
      count += is_matched ? 0 : 1;
    }
    return count;
  }

  Renderer second{tested_device()};
  const Material green = unlit({0, 1, 0, 1});
};

TEST_F(Structures, FollowEveryKindOfEdit) {
  EXPECT_EQ(differences(), 0) << "an empty scene";
  const NodeId ball = add(unit_sphere(), green, {.scale = glm::vec3(0.3F)});
  const NodeId card = add_wall(unlit({1, 0, 0, 1}), {0.5, 0.5, 0}, {0, 0, 1}, 0.3F);
  EXPECT_EQ(differences(), 0);
  EXPECT_EQ(at(0.5, 0.5), glm::vec4(1, 0, 0, 1));

  for (const glm::vec3 scale : {glm::vec3(-0.3, 0.2, 1), glm::vec3(0.2, 0.3, 0)}) {
    scene.nodes.set_local(card, {.translation = {-0.5, 0.5, 0}, .scale = scale});
    EXPECT_EQ(differences(), 0) << to_text(scale);
    EXPECT_EQ(at(-0.5, 0.5).r, 1);
  }
  scene.nodes.set_visible(card, false);
  EXPECT_EQ(differences(), 0);
  scene.meshes.edit(scene.nodes[ball].mesh).primitives[0] = square(scene.materials.ids()[0]);
  EXPECT_EQ(differences(), 0);
  scene.nodes.erase_subtrees({&ball, 1});
  EXPECT_EQ(differences(), 0);
  EXPECT_EQ(at(0, 0).a, 0);
}

TEST_F(Structures, LetGoOfTheLastObject) {
  const NodeId only = add(square(), green);
  render();
  scene.nodes.set_visible(only, false);
  render();
  EXPECT_EQ(at(0, 0).a, 0);
}

TEST_F(Structures, AreSharedBetweenInstancesAndBuiltOnlyForChanges) {
  const NodeId first = add(unit_sphere(), green, {.scale = glm::vec3(0.1F)});
  render();
  EXPECT_TRUE(has_pass("mesh structures"));
  EXPECT_EQ(render().stats.bytes_uploaded, 0);
  EXPECT_FALSE(has_pass("top structure"));

  for (int i = 0; i < 20; ++i) {
    scene.nodes.add({.mesh = scene.nodes[first].mesh},
                    {.translation = {0.09 * i - 0.9, 0.6, 0}, .scale = glm::vec3(0.1F)});
  }
  EXPECT_EQ(differences(), 0);
  // The native device had merged the first into the world.
  EXPECT_EQ(has_pass("mesh structures"), tests_native_device());
  scene.nodes.set_local(first, {.translation = {0, -0.6, 0}, .scale = glm::vec3(0.2F)});
  EXPECT_EQ(differences(), 0);
  EXPECT_TRUE(has_pass("top structure"));
  EXPECT_LT(picture.stats.bytes_uploaded, 2000);
}

TEST_F(Structures, AreRefittedToEachPose) {
  const Limb limb(scene, 30, scene.materials.add(green));
  for (const float bend : {0.04F, -0.04F, 0.01F}) {
    for (const NodeId joint : limb.joints) turn(scene, joint, bend);
    EXPECT_EQ(differences(), 0) << bend;
    EXPECT_TRUE(has_pass("mesh structures"));
  }
}

TEST_F(Structures, HoldBakedMeshesAndLeaveOutBrokenTriangles) {
  add(unit_sphere(), green, {.scale = glm::vec3(0.5F)});
  bake(scene);
  const float nan = std::numeric_limits<float>::quiet_NaN();
  add({.positions = {{0, 0, 1}, {1, nan, 1}, {0, 1, 1}}}, green);
  add({.positions = {{0, 0, 1}, {nan, 0, 1}, {0, 1, 1}, {0.6, 0.6, 0}, {1, 0.6, 0}, {1, 1, 0}}},
      green);
  EXPECT_EQ(differences(), 0);
  EXPECT_EQ(at(0.9, 0.7).g, 1);
}

TEST_F(Structures, StayPreciseFarFromTheOrigin) {
  shot.options.sun = {.intensity = pi, .azimuth = 0, .elevation = 0};
  shot.options.environment.intensity = 0;
  const NodeId wall = add(square(), matte(glm::vec3(1)));
  for (const glm::dvec3 place : {glm::dvec3(0), glm::dvec3(4e6, 100, -7e6)}) {
    scene.nodes.set_local(wall, {.translation = place, .scale = glm::vec3(0.51F)});
    shot.view->position = place + glm::dvec3(0, 0, 5);
    render();
    EXPECT_TRUE(is_near(around(0, 0, 0.45), glm::vec4(1), 0.01));
    EXPECT_EQ(at(0.56, 0).a, 0);
  }
}

TEST(HalvingOrder, GivesEachQuarterOfAGridItsOwnQuarterOfTheList) {
  std::vector<render::vulkan::OrderedBox> boxes;
  for (uint32_t i = 0; i < 64 * 64; ++i) {
    const glm::vec3 corner(i % 64, 0, i / 64);
    boxes.push_back({corner, corner + 1.0F, i});
  }
  std::ranges::shuffle(boxes, std::mt19937(1));
  render::vulkan::sort_for_halving(boxes);
  for (size_t i = 0; i < boxes.size(); ++i)
    ASSERT_EQ(glm::floor(boxes[i].low / 32.0F), glm::floor(boxes[i / 1024 * 1024].low / 32.0F))
        << i;
}

}  // namespace
}  // namespace diorama::test
