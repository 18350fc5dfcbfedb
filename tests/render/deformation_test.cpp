#include "diorama/bake.hpp"
#include "fixture.hpp"
#include "support/limb.hpp"

namespace diorama::test {
namespace {

class Deformation : public RenderTest {
 protected:
  /// How many pixels of a new picture differ from one of the scene as the host poses it.
  int differences_from_host() {
    Scene rigid = scene;
    for (const NodeId node : scene.nodes.ids()) {
      if (!scene.nodes[node].mesh || !scene.nodes.shown(node)) continue;
      const PosedMesh posed = posed_mesh(scene, node);
      rigid.nodes.edit(node).mesh = {};
      rigid.nodes.add({.mesh = rigid.meshes.add(posed.mesh)}, to_transform(posed.world));
    }
    const Image expected = second.render(rigid, shot).image;
    render();
    EXPECT_GT(covered(), 50);
    int count = 0;
    for (uint32_t i = 0; i < 65 * 65; ++i)
      count +=
          glm::distance(expected.pixel(i % 65, i / 65), picture.image.pixel(i % 65, i / 65)) > 0.02
              ? 1
              : 0;
    return count;
  }

  int covered(uint32_t first_row = 0, uint32_t rows = 65) const {
    int count = 0;
    for (uint32_t i = 0; i < 65 * rows; ++i)
      count += picture.image.pixel(i % 65, first_row + i / 65).a > 0 ? 1 : 0;
    return count;
  }

  Primitive& tube(const Limb& limb) { return scene.meshes.edit(limb.mesh).primitives[0]; }

  Renderer second{tested_device()};
  MaterialId clay = scene.materials.add({.metallic = 0});
};

TEST_F(Deformation, SkinningAgreesWithTheHostOnEveryPathAndAfterEveryEdit) {
  const Limb limb(scene, 300, clay);
  for (const GeometryPath path : {GeometryPath::indirect, GeometryPath::filtered}) {
    shot.options.geometry.path = path;
    for (const float bend : {0.004F, -0.003F, 0.001F}) {
      for (const NodeId joint : limb.joints) turn(scene, joint, bend);
      EXPECT_LE(differences_from_host(), 2);
    }
  }
  scene.nodes.set_local(limb.root, {.scale = {-1.5, 0.7, 1}});
  EXPECT_LE(differences_from_host(), 2);
  scene.skins.edit(limb.skin).joints.resize(200);
  EXPECT_LE(differences_from_host(), 2);
  scene.nodes.erase_subtrees({&limb.joints[100], 1});
  EXPECT_LE(differences_from_host(), 2);
  scene.materials.edit(clay).unlit = true;
  EXPECT_LE(differences_from_host(), 2);
  scene = bake(scene);
  EXPECT_LE(differences_from_host(), 2);
  render();
  EXPECT_EQ(picture.stats.bytes_uploaded, 0U);
  EXPECT_THAT(picture.stats.passes,
              testing::Each(testing::Field(&PassTime::name, testing::Ne("pose vertices"))));
}

TEST_F(Deformation, MorphsOfAllAttributesAndSixJointsAgreeWithTheHost) {
  scene.materials.edit(clay).normal_map = add_map(image_of(1, {{230, 128, 200, 255}}));
  const Limb limb(scene, 6, clay);
  const size_t count = tube(limb).positions.size();
  const auto all = [&]<class T>(const T& value) {
    return SharedArray<T>(std::vector(count, value));
  };
  std::vector<glm::vec3> sparse(count);
  sparse[count / 2 - 12] = {0.5, 0, 0.3};
  tube(limb).tangents = all(glm::vec4(0, 1, 0, 1));
  tube(limb).bindings.push_back({all(glm::uvec4(2, 3, 4, 5)), all(glm::vec4(0.2F))});
  tube(limb).targets = {{.positions = sparse},
                        {.normals = all(glm::vec3(0, 1, 0)), .tangents = all(glm::vec3(2, 0, 0))}};
  turn(scene, limb.joints[3], 0.7F);
  for (const std::vector<float>& weights : {std::vector{1.0F}, {0, 0.8F}, {-0.5F, 0.3F, 9}, {}}) {
    scene.nodes.edit(limb.node).weights = weights;
    EXPECT_LE(differences_from_host(), 2);
  }
  scene.nodes.edit(limb.node).skin = {};
  scene.meshes.edit(limb.mesh).weights = {1, 1};
  EXPECT_LE(differences_from_host(), 2);
}

TEST_F(Deformation, CopiesOfOneMeshHaveTheirOwnPosesFarFromTheOrigin) {
  const Limb limb(scene, 2, clay);
  const glm::dvec3 far(4e6, 0, -5e6);
  shot.view->position += far;
  for (int i = -1; i <= 1; ++i) {
    const NodeId copy = duplicate_subtree(scene, limb.root, {});
    scene.nodes.set_local(copy, {far + glm::dvec3(0.6 * i, 0, 0)});
    turn(scene, scene.nodes.first_child(copy), 0.2F * static_cast<float>(i));
    EXPECT_LE(differences_from_host(), 2);
  }
  EXPECT_EQ(picture.stats.objects_visible, 3U);
}

TEST_F(Deformation, DualQuaternionsKeepTheVolumeOfATwistedLimb) {
  const Limb limb(scene, 2, clay);
  render();
  const int waist = covered(32, 1);
  const int whole = covered();
  turn(scene, limb.joints[1], 2.8F, {0, 1, 0});
  render();
  EXPECT_NEAR(covered(32, 1), waist * std::cos(1.4), 1);
  shot.options.skinning.method = SkinningMethod::dual_quaternion;
  render();
  EXPECT_EQ(covered(), whole);

  // With one weight a vertex, both methods agree whatever the joint's scale.
  tube(limb).bindings[0].joints = std::vector(tube(limb).positions.size(), glm::uvec4(1));
  scene.nodes.set_local(limb.joints[1], {{0.3, 1.4, 0}, glm::quat({0.2, 0.3, 0.4}), {2, 0.7, 1}});
  EXPECT_LE(differences_from_host(), 2);
}

TEST_F(Deformation, BoundsAndShadowsFollowThePose) {
  add(square(), {.metallic = 0}, {{0, 0, -1}});
  const Limb limb(scene, 2, clay);
  shot.options.shadows.enabled = true;
  shot.options.sun = {.intensity = 3, .azimuth = 30, .elevation = 0};
  shot.options.environment.intensity = 0;
  for (const double x : {30.0, 0.6, -30.0}) {
    scene.nodes.set_local(limb.joints[0], {{x, -0.8, 0}});
    render();
    EXPECT_EQ(picture.stats.objects_visible, x == 0.6 ? 2U : 1U);
    EXPECT_EQ(at(0, 0).r < 0.01, x == 0.6);
  }
}

TEST_F(RenderTest, MorphTargetsChangeVertexColours) {
  Primitive painted = square();
  painted.colors = std::vector(4, glm::vec4(1, 0, 0, 1));
  painted.targets = {{.colors = std::vector(4, glm::vec4(-1, 0, 1, 0))}};
  const NodeId node = add(painted, unlit({1, 1, 1, 1}));
  for (const float weight : {0.25F, 1.0F, 0.0F}) {
    scene.nodes.edit(node).weights = {weight};
    render();
    EXPECT_TRUE(is_near(at(0, 0), {1 - weight, 0, weight, 1}, 0.002));
  }
}

TEST_F(Deformation, TheHistoryFollowsAMorph) {
  std::vector<glm::u8vec4> stripes(32);
  for (int x = 0; x < 32; ++x) stripes[x] = {x % 2 * 255, 0, 0, 255};
  Material material = unlit({1, 1, 1, 1});
  material.base_color_map = add_map(image_of(32, stripes));
  Primitive moving = square();
  moving.targets = {{.positions = std::vector(4, glm::vec3(1.0 / 16, 0, 0))}};
  const NodeId node = add(moving, material);
  shot.width = shot.height = 64;
  shot.options.antialiasing.temporal = true;
  shot.time_step = 0.02;
  for (int frame = 1; frame <= 8; ++frame) {
    scene.nodes.edit(node).weights = {static_cast<float>(frame)};
    render();
  }
  // Each step is one stripe, so a history that stayed put would be grey.
  EXPECT_LT(at(1.0 / 64, 0).r, 0.2);
  EXPECT_GT(at(5.0 / 64, 0).r, 0.8);
}

TEST_F(Deformation, BindPosesAndSkeletonsCanBeDrawn) {
  const Limb limb(scene, 2, scene.materials.add(unlit({0, 0, 0, 1})));
  const Image bound = render().image;
  turn(scene, limb.joints[0], -pi / 4);
  shot.options.skinning.method = SkinningMethod::bind_pose;
  EXPECT_EQ(largest_difference(render().image, bound), 0);
  shot.options.skinning.skeleton = true;
  render();
  EXPECT_GT(at(0, 0).r, 0.9);
  shot.options.skinning.method = SkinningMethod::linear;
  render();
  EXPECT_EQ(at(0, 0).r, 0);
  EXPECT_GT(at(0.8, 0).r, 0.9);
}

}  // namespace
}  // namespace diorama::test
