#include "diorama/animation.hpp"

#include "diorama/overlay.hpp"
#include "diorama/view.hpp"
#include "support/limb.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

Channel slide(NodeId node, const glm::vec3& from, const glm::vec3& to, float duration = 2) {
  return {
      .target = node, .times = {0, duration}, .values = {from.x, from.y, from.z, to.x, to.y, to.z}};
}

// The formulas are those of appendix C of the glTF 2.0 specification.

TEST(Interpolation, StepsAndLinesHoldBeyondTheirKeys) {
  Channel channel{.property = Property::weights, .times = {1, 2, 4}, .values = {10, 20, -20}};
  for (const auto& [time, line, step] : std::vector<std::array<double, 3>>{{-5, 10, 10},
                                                                           {1.25, 12.5, 10},
                                                                           {2, 20, 20},
                                                                           {3.5, -10, 20},
                                                                           {4, -20, -20},
                                                                           {9, -20, -20}}) {
    channel.interpolation = Interpolation::linear;
    EXPECT_THAT(sample(channel, time), ElementsAre(DoubleNear(line, 1e-9)));
    channel.interpolation = Interpolation::step;
    EXPECT_THAT(sample(channel, time), ElementsAre(step));
  }
}

TEST(Interpolation, ASplineScalesItsTangentsByTheGapBetweenKeys) {
  const Channel channel{.property = Property::weights,
                        .interpolation = Interpolation::cubic_spline,
                        .times = {1, 4},
                        .values = {99, 2, 5, -3, 7, 99}};
  for (const double t : {0.0, 0.2, 0.5, 0.9, 1.0}) {
    const double expected = (2 * t * t * t - 3 * t * t + 1) * 2 +
                            3 * (t * t * t - 2 * t * t + t) * 5 + (-2 * t * t * t + 3 * t * t) * 7 +
                            3 * (t * t * t - t * t) * -3;
    EXPECT_NEAR(sample(channel, 1 + 3 * t)[0], expected, 1e-9);
  }
}

TEST(Interpolation, RotationsTakeTheShorterWayAtAnEvenSpeed) {
  for (const float sign : {1.0F, -1.0F}) {
    const Channel channel{
        .property = Property::rotation,
        .times = {0, 1},
        .values = {0, 0, 0, 1, 0, sign * std::sin(1.2F), 0, sign * std::cos(1.2F)}};
    const std::vector<double> q = sample(channel, 0.25);
    EXPECT_NEAR(std::atan(q[1] / q[3]), 0.3, 1e-6);
    EXPECT_NEAR(std::hypot(q[1], q[3]), 1, 1e-6);
  }
}

TEST(Interpolation, ASplineOfRotationsIsNormalised) {
  const Channel channel{
      .property = Property::rotation,
      .interpolation = Interpolation::cubic_spline,
      .times = {0, 1},
      .values = {0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0}};
  EXPECT_THAT(sample(channel, 0.5), Pointwise(DoubleNear(1e-6), {M_SQRT1_2, 0.0, 0.0, M_SQRT1_2}));
}

class Playing : public testing::Test {
 protected:
  glm::dvec3 after(double seconds) {
    player.update(scene, seconds);
    return scene.nodes.local(node).translation;
  }

  Scene scene;
  NodeId node = scene.nodes.add({}, {{0, 0, 7}});
  ClipId east = scene.clips.add({"east", {slide(node, {0, 0, 0}, {2, 0, 0})}});
  ClipId up = scene.clips.add({"up", {slide(node, {0, 0, 0}, {0, 4, 0})}});
  Player player;
};

TEST_F(Playing, ItLoopsPausesStepsAndChangesSpeed) {
  player.play(scene, east);
  EXPECT_EQ(after(0.5).x, 0.5);
  EXPECT_EQ(after(1.75).x, 0.25);
  player.speed = -2;
  EXPECT_EQ(after(0.25).x, 1.75);
  player.step(-0.5);
  EXPECT_EQ(after(10).x, 1.25);
  player.paused = player.loops = false;
  EXPECT_EQ(after(10).x, 0);
  player.seek(50);
  EXPECT_EQ(after(0).x, 2);
}

TEST_F(Playing, ACrossFadeBlendsBothRunningClipsAndANullOneLeadsToRest) {
  player.play(scene, east);
  after(0.5);
  player.play(scene, up, 1);
  EXPECT_TRUE(is_near(after(0), {0.5, 0, 0}, 1e-9));
  EXPECT_TRUE(is_near(after(0.5), {0.5, 0.5, 0}, 1e-9));
  EXPECT_TRUE(is_near(after(0.5), {0, 2, 0}, 1e-9));
  player.play(scene, {});
  EXPECT_EQ(after(0), glm::dvec3(0, 0, 7));
}

TEST_F(Playing, APoseThatIsRightAlreadyChangesNothing) {
  player.play(scene, east);
  after(1);
  ChangeLog::Cursor cursor;
  scene.nodes.moves().read(cursor);
  after(0);
  EXPECT_THAT(scene.nodes.moves().read(cursor), testing::Optional(testing::IsEmpty()));
}

TEST_F(Playing, CopiesHaveTheirOwnTimes) {
  const NodeId copy = duplicate_subtree(scene, node, {});
  Player other(copy);
  other.play(scene, east);
  other.update(scene, 1.5);
  EXPECT_EQ(scene.nodes.local(copy).translation.x, 1.5);
  EXPECT_EQ(scene.nodes.local(node).translation, glm::dvec3(0, 0, 7));
}

TEST_F(Playing, AnInvalidClipIsRefusedWholeAndAnErasedTargetIgnored) {
  Channel backwards = slide(node, {}, {}, -1);
  scene.clips.edit(up).channels.push_back(backwards);
  EXPECT_THAT(error_of([&] { apply_clip(scene, up, 1); }), HasSubstr("'up'"));
  EXPECT_EQ(scene.nodes.local(node).translation.z, 7);
  backwards = slide(node, {}, {});
  backwards.property = Property::roughness;
  EXPECT_NE(error_of([&] { validate(backwards); }), "no error");

  player.play(scene, east);
  scene.nodes.erase_subtrees({&node, 1});
  const NodeId heir = scene.nodes.add({});
  player.update(scene, 1);
  apply_clip(scene, east, 1);
  EXPECT_EQ(scene.nodes.local(heir), Transform());
}

TEST_F(Playing, MergingKeepsClipsAndSkinsWithTheirNodes) {
  const Limb limb(scene, 2);
  turn(scene, limb.joints[1], 1);
  Scene both;
  both.nodes.add({});
  const std::vector<NodeId> roots = merge(both, scene);
  apply_clip(both, both.clips.ids()[1], 1);
  EXPECT_EQ(both.nodes.local(roots[0]).translation.y, 2);
  EXPECT_EQ(bounds(both), bounds(scene));
}

TEST(Posing, JointsAloneMoveASkinnedMeshAndItsBounds) {
  Scene scene;
  const Limb limb(scene, 2);
  scene.nodes.set_local(limb.node, {{100, 0, 0}});
  turn(scene, limb.joints[0], -std::numbers::pi_v<float> / 2);
  EXPECT_TRUE(is_near(bounds(scene).min, {0, -1, -0.2}, 1e-5));
  EXPECT_TRUE(is_near(bounds(scene).max, {1.6, -0.6, 0.2}, 1e-5));

  Overlay overlay;
  add_skeletons(overlay, scene);
  ASSERT_EQ(overlay.lines.size(), 3U);
  EXPECT_TRUE(is_near(overlay.lines[0].to, {1.6, -0.8, 0}, 1e-5));
}

TEST(Posing, MorphsComeFirstAndEveryBindingCounts) {
  Scene scene;
  Skin skin;
  for (int i = 0; i < 8; ++i)
    skin.joints.push_back(scene.nodes.add({}, {.translation = {i, 0, 0}, .scale = glm::vec3(2)}));
  const Primitive point{
      .topology = Topology::points,
      .positions = {{0, 1, 0}},
      .bindings = {{{{0, 1, 2, 3}}, {glm::vec4(1)}}, {{{4, 5, 6, 7}}, {glm::vec4(1)}}},
      .targets = {{.positions = {{0, 0, 4}}}}};
  const NodeId node = scene.nodes.add(
      {.mesh = scene.meshes.add({"", {point}}), .skin = scene.skins.add(skin), .weights = {0.25}});
  const PosedMesh posed = posed_mesh(scene, node);
  EXPECT_TRUE(
      is_near(posed.world * glm::dvec3(posed.mesh.primitives[0].positions[0]), {3.5, 2, 2}, 1e-5));
}

TEST(Sprites, TheyExpireWithTheirFramesTheirLifetimeOrTheirNode) {
  Scene scene;
  const Flipbook book{.pages = {{}}, .grid = {2, 2}, .frame_rate = 2};
  const FlipbookId once = scene.flipbooks.add(book);
  const FlipbookId looping = scene.flipbooks.add(book);
  scene.flipbooks.edit(looping).loops = true;
  const NodeId node = scene.nodes.add({});
  scene.sprites.add({.flipbook = once, .start = 1});
  scene.sprites.add({.flipbook = looping, .lifetime = 5});
  scene.sprites.add({.flipbook = looping, .node = node});
  for (const auto& [time, left] : {std::pair(2.9, 3U), {3.0, 2}, {5.0, 1}}) {
    scene.time = time;
    erase_expired_sprites(scene);
    EXPECT_EQ(scene.sprites.size(), left);
  }
  scene.nodes.erase_subtrees({&node, 1});
  erase_expired_sprites(scene);
  EXPECT_TRUE(scene.sprites.empty());
}

}  // namespace
}  // namespace diorama::test
