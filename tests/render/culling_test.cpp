#include <random>

#include <glm/gtc/quaternion.hpp>

#include "diorama/bake.hpp"
#include "fixture.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

constexpr std::array modes{CullingMode::none, CullingMode::cpu, CullingMode::gpu};

class Culling : public RenderTest {
 protected:
  Culling() { shot.view = look_at({0, 0, 0}, {0, 0, -1}, {0, 1, 0}, {.vertical_angle = 1}); }

  /// Scatters squares of every kind all around the camera, many of them in the same planes.
  void scatter(int meshes, int nodes) {
    std::uniform_real_distribution<float> unit(0, 1);
    std::vector<MeshId> ids;
    for (int i = 0; i < meshes; ++i) {
      Material material =
          unlit({unit(random), unit(random), unit(random), i % 3 == 0 ? 0.5F : 1.0F});
      material.double_sided = i % 2 == 0;
      ids.push_back(scene.meshes.add({"", {square(scene.materials.add(material))}}));
    }
    for (int i = 0; i < nodes; ++i) {
      const glm::dvec3 place =
          glm::round(glm::dvec3{unit(random), unit(random), unit(random)} * 60.0 - 30.0);
      scene.nodes.add({.mesh = ids[random() % ids.size()]},
                      {.translation = place, .scale = {random() % 2 == 0 ? 1 : -1, 1, 1}});
    }
  }

  std::mt19937 random{11};
};

TEST_F(Culling, EveryModeGivesTheSamePictureAndCpuAndGpuKeepTheSameObjects) {
  scatter(150, 9001);
  shot.options.culling.occlusion = false;
  for (const Projection projection : {Projection::perspective, Projection::orthographic}) {
    shot.view = look_at({1, 2, 3}, {5, -3, -20}, {0, 1, 0},
                        {.projection = projection, .vertical_angle = 1, .height = 20});
    std::vector<Picture> pictures;
    for (const CullingMode mode : modes) {
      shot.options.culling.mode = mode;
      pictures.push_back(render());
    }
    EXPECT_TRUE(pictures[0].image == pictures[1].image);
    EXPECT_TRUE(pictures[0].image == pictures[2].image);
    EXPECT_EQ(pictures[0].stats.objects_visible, 9001U);
    EXPECT_EQ(pictures[0].stats.clusters_drawn, 9001U);
    EXPECT_EQ(pictures[0].stats.triangles_drawn == 2U * 9001, !tests_native_device());
    EXPECT_EQ(pictures[1].stats.objects_visible, pictures[2].stats.objects_visible);
    EXPECT_THAT(pictures[2].stats.objects_visible,
                testing::AllOf(testing::Gt(200U), testing::Lt(2000U)));
  }
}

TEST_F(Culling, DrawCallsDoNotGrowWithTheObjects) {
  SKIP_ON_THE_NATIVE_DEVICE("draw calls");
  scatter(12, 200);
  const uint32_t calls = render().stats.draw_calls;
  scatter(1200, 20000);
  EXPECT_EQ(render().stats.draw_calls, calls);
}

TEST_F(Culling, NodesThatShareAMeshAreOneDrawAndHiddenMeshesNone) {
  shot.options.culling.occlusion = false;
  shot.options.geometry.path = GeometryPath::filtered;
  const NodeId first = add(square(), {}, {{0, 0, -5}});
  for (int i = 1; i < 100; ++i)
    scene.nodes.add(scene.nodes[first], {{0, 0, i % 2 == 0 ? -5 - i : 5}});
  add(unit_sphere(), {}, {{0, 0, 50}});
  const FrameStats stats = render().stats;
  EXPECT_EQ(stats.objects, 101U);
  EXPECT_EQ(stats.objects_visible, 50U);
  EXPECT_EQ(stats.indirect_draws, tests_native_device() ? 0U : 1U);
}

TEST_F(Culling, ALargeBoxThatNoSinglePlaneRejectsIsCulledByTheFrustumsCorners) {
  // This wall stands beside the frustum and is so long that it is partly inside every plane.
  shot.view->camera.far = 10;
  add(unit_sphere(), {}, {{20, 0, 0}, {1, 0, 0, 0}, {1, 100, 100}});
  for (const CullingMode mode : {CullingMode::cpu, CullingMode::gpu}) {
    shot.options.culling.mode = mode;
    EXPECT_EQ(render().stats.objects_visible, 0U);
  }
}

TEST_F(Culling, AnObjectAroundTheCameraIsKept) {
  add(unit_sphere(), {.double_sided = true}, {.scale = glm::vec3(1000)});
  for (const CullingMode mode : modes) {
    shot.options.culling.mode = mode;
    render();
    EXPECT_EQ(at(0.9, 0.9).a, 1);
  }
}

TEST_F(Culling, ListsThatOverflowGrowAndASubmittedPictureSaysSo) {
  // Over a million objects, in over a million clusters, whose nearest lies last in every list.
  const Primitive layer = square(scene.materials.add(unlit({1, 0, 0, 1})));
  const MeshId layers = scene.meshes.add({"", std::vector(1100, layer)});
  for (int i = 0; i < 1000; ++i) scene.nodes.add({.mesh = layers}, {{0, 0, -3}});
  Material green = unlit({0, 1, 0, 1});
  green.double_sided = true;
  add(square(), green, {{1, 1, -2}});
  shot.width = shot.height = 2;
  shot.options.culling.occlusion = false;
  shot.options.geometry.path = GeometryPath::filtered;

  if (!tests_native_device()) {
    renderer.submit(scene, shot);
    EXPECT_THAT(renderer.collect().warnings, testing::ElementsAre(testing::HasSubstr("fitted")));
  }
  EXPECT_THAT(render().warnings, testing::IsEmpty());
  EXPECT_EQ(picture.stats.clusters_drawn, 1'100'001U);
  EXPECT_EQ(at(0.5, 0.5), glm::vec4(0, 1, 0, 1));
}

TEST_F(Culling, ASubmittedPictureSaysSoIfOnlyItsFirstSampleOverflowed) {
  SKIP_ON_THE_NATIVE_DEVICE("lists of fixed size");
  // They lie outside the view, so only the shadow map lists them, and later samples reuse that.
  const MeshId layers = scene.meshes.add({"", std::vector(1100, square())});
  for (int i = 0; i < 1000; ++i)
    scene.nodes.add({.mesh = layers}, {.translation = {9, 0, 0}, .scale = glm::vec3(0.2F)});
  add(square(), {});
  shot.width = shot.height = 2;
  shot.options.antialiasing.samples = 2;
  shot.options.sun.intensity = 1;
  shot.options.lod.error = 0;
  shot.options.culling.mode = CullingMode::gpu;
  shot.options.shadows = {.enabled = true, .size = 64, .environment = false};

  renderer.submit(scene, shot);
  EXPECT_THAT(renderer.collect().warnings, testing::ElementsAre(testing::HasSubstr("fitted")));
}

TEST_F(RenderTest, ABakedCloudDrawsFewerPointsAndLeavesNoHole) {
  std::vector<glm::vec3> points;
  points.reserve(size_t{400} * 400);
  for (int i = 0; i < 400 * 400; ++i)
    points.emplace_back(glm::vec2(glm::ivec2(i % 400, i / 400)) / 200.0F - 1.0F, 0);
  add({.topology = Topology::points, .positions = points}, unlit({1, 1, 1, 1}));
  const uint32_t all = render().stats.clusters_drawn;
  const Image before = picture.image;
  scene = bake(scene);
  EXPECT_LT(render().stats.clusters_drawn, all / 8);
  EXPECT_EQ(largest_difference(picture.image, before), 0);
  shot.options.lod.error = 0;
  EXPECT_EQ(render().stats.clusters_drawn, all);
}

TEST_F(RenderTest, BlendedFacesShowBesidePointsOnEveryPath) {
  add({.topology = Topology::points, .positions = {{0.9, 0.9, 1}}}, unlit({1, 1, 1, 1}));
  add(square(), unlit({1, 0, 0, 0.5}));
  for (const GeometryPath path : {GeometryPath::filtered, GeometryPath::indirect}) {
    shot.options.geometry.path = path;
    render();
    render();
    EXPECT_TRUE(is_near(at(0, 0), {1, 0, 0, 0.5}, 0.002));
  }
}

TEST_F(RenderTest, TightDrawCountsGrowWhenTheViewNeedsMore) {
  SKIP_ON_THE_NATIVE_DEVICE("draw commands");
  add(bumpy_ring(200, 100), unlit({1, 1, 1, 1}));
  shot.options.geometry.path = GeometryPath::indirect;
  const Image expected = Renderer(tested_device()).render(scene, shot).image;
  const View whole = *shot.view;
  shot.view->position.x += 100;
  render();
  shot.view = whole;
  renderer.submit(scene, shot);
  EXPECT_EQ(renderer.collect().stats.is_complete, renderer.device().type != DeviceType::cpu);
  EXPECT_EQ(largest_difference(render().image, expected), 0);
}

}  // namespace
}  // namespace diorama::test
