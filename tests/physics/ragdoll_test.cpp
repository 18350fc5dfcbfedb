#include "diorama/ragdoll.hpp"

#include "support/limb.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

constexpr double frame_time = 1.0 / 60;

class Ragdolls : public testing::Test {
 protected:
  void SetUp() override {
    if (!has_ragdolls()) GTEST_SKIP() << "built without Bullet";
  }

  void run(Ragdoll& ragdoll, double seconds) {
    for (int frame = 0; frame < std::lround(seconds / frame_time); ++frame)
      ragdoll.update(scene, frame_time);
  }
  glm::dvec3 place(size_t joint) const { return scene.nodes.world(limb.joints[joint]).translation; }
  double angle_of(size_t joint) const {
    return 2 *
           std::acos(std::min(std::abs(scene.nodes.local(limb.joints[joint]).rotation.w), 1.0F));
  }
  void lay_along_x() { turn(scene, limb.root, -std::numbers::pi_v<float> / 2); }

  Scene scene;
  Limb limb{scene, 5};
};

TEST_F(Ragdolls, ADroppedOneKeepsItsBoneLengthsAndComesToRestOnTheGround) {
  for (const float size : {1.0F, -1.0F, 100.0F, 0.01F}) {
    scene = {};
    limb = Limb(scene, 5);
    const double unit = std::abs(size);
    scene.nodes.set_local(limb.root,
                          {{1e6, 2 * unit, 0}, glm::quat({0.3, 0.5, 0.2}), glm::vec3(size)});
    Ragdoll ragdoll(scene, limb.skin, {.gravity = {0, -9.81 * unit, 0}, .ground_height = 0});
    ragdoll.set_all_simulated(true);
    for (int frame = 0; frame < 900 && (frame == 0 || !ragdoll.is_at_rest()); ++frame) {
      ragdoll.update(scene, frame_time);
      for (size_t i = 1; i < 5; ++i)
        ASSERT_NEAR(glm::distance(place(i), place(i - 1)) / unit, 0.4, 1e-4);
    }
    EXPECT_TRUE(ragdoll.is_at_rest()) << size;
    for (size_t i = 0; i < 5; ++i) EXPECT_NEAR(place(i).y / unit, 0.2, 0.06) << size;
  }
}

TEST_F(Ragdolls, ABareSkeletonFallsAsGravitySaysAtAnyFrameRate) {
  scene.nodes.edit(limb.node).mesh = {};
  Scene other = scene;
  const RagdollOptions options{.ground_height = -INFINITY, .damping = 0};
  Ragdoll smooth(scene, limb.skin, options);
  Ragdoll jerky(other, limb.skin, options);
  smooth.set_all_simulated(true);
  jerky.set_all_simulated(true);
  run(smooth, 1);
  for (const double seconds : {0.013, 0.7, 0.287}) jerky.update(other, seconds);
  EXPECT_NEAR(place(0).y, -0.8 - 9.81 / 2, 0.03);
  EXPECT_TRUE(is_near(other.nodes.world(limb.joints[0]).translation, place(0), 1e-4));
}

TEST_F(Ragdolls, JointsStopAtTheirLimitsAndStiffnessHoldsThemUp) {
  lay_along_x();
  for (const double stiffness : {0.0, 5.0}) {
    for (const NodeId joint : limb.joints) turn(scene, joint, 0);
    Ragdoll ragdoll(
        scene, limb.skin,
        {.ground_height = -9, .stiffness = stiffness, .swing_limit = 0.5, .twist_limit = 0});
    ragdoll.set_simulated(limb.joints[1], true);
    run(ragdoll, 4);
    EXPECT_NEAR(2 * scene.nodes.local(limb.joints[1]).rotation.z, stiffness == 0 ? -0.5 : 0, 0.04);
    EXPECT_EQ(angle_of(0) + angle_of(2), 0);
    EXPECT_LT(place(4).y, 0);
  }
}

TEST_F(Ragdolls, AChangeEitherWayKeepsTheVelocity) {
  const ClipId clip = scene.clips.add(
      {"run", {{.target = limb.joints[0], .times = {0, 10}, .values = {0, 5, 0, 30, 5, 0}}}});
  Player player;
  player.play(scene, clip);
  Ragdoll ragdoll(scene, limb.skin, {.ground_height = -99, .damping = 0, .recovery_time = 2});
  const auto velocity_after = [&](int frames) {
    glm::dvec3 before{};
    for (int frame = 0; frame < frames; ++frame) {
      before = place(2);
      player.update(scene, frame_time);
      ragdoll.update(scene, frame_time);
    }
    return (place(2) - before) / frame_time;
  };
  EXPECT_TRUE(is_near(velocity_after(10), {3, 0, 0}, 1e-3));
  ragdoll.set_all_simulated(true);
  EXPECT_TRUE(is_near(velocity_after(1), {3, 0, 0}, 0.15));
  const glm::dvec3 falling = velocity_after(29);
  EXPECT_TRUE(is_near(falling, {3, -4.9, 0}, 0.1));
  ragdoll.set_all_simulated(false);
  EXPECT_TRUE(is_near(velocity_after(1), falling, 0.4));
  velocity_after(400);
  EXPECT_TRUE(ragdoll.is_at_rest());
  EXPECT_TRUE(is_near(place(0), {3 * player.time(), 5, 0}, 1e-5));
}

TEST_F(Ragdolls, MisuseIsRefused) {
  EXPECT_THAT(error_of([&] { Ragdoll(scene, limb.skin, {.time_step = 0}); }),
              HasSubstr("time step"));
  EXPECT_THAT(error_of([&] { Ragdoll(scene, scene.skins.add({"bare"})); }), HasSubstr("no joints"));
  Ragdoll ragdoll(scene, limb.skin);
  EXPECT_THAT(error_of([&] { ragdoll.set_simulated(limb.root, true); }), HasSubstr("no bone"));
  EXPECT_THAT(error_of([&] { ragdoll.update(scene, -1); }), HasSubstr("seconds"));
  scene.nodes.erase_subtrees({&limb.joints[3], 1});
  EXPECT_THAT(error_of([&] { ragdoll.update(scene, 1); }), HasSubstr("erased"));
}

TEST(WithoutBullet, ARagdollSaysWhyItCannotBeMade) {
  if (has_ragdolls()) GTEST_SKIP() << "built with Bullet";
  Scene scene;
  const Limb limb(scene, 2);
  EXPECT_THAT(error_of([&] { Ragdoll(scene, limb.skin); }), HasSubstr("need Bullet"));
}

}  // namespace
}  // namespace diorama::test
