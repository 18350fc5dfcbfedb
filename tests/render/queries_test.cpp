// Data outputs, picking, overlays and the other aids of an editor.

#include <set>

#include <glm/gtc/quaternion.hpp>

#include "fixture.hpp"

namespace diorama::test {
namespace {

using Aids = RenderTest;

TEST_F(Aids, DepthsAndNormalsAreThoseOfASphere) {
  const NodeId ball = add(unit_sphere(), {});
  shot.view = look_at({1, 2, 4}, {0, 0, 0});
  shot.options = preset(Quality::high);
  shot.with_data = true;
  const PixelData data = render().data;
  size_t hits = 0;
  for (uint32_t i = 0; i < 65 * 65; ++i) {
    const Ray ray = ray_through(*shot.view, {65, 65}, glm::vec2(glm::uvec2(i % 65, i / 65)) + 0.5F);
    const double miss = glm::length(glm::cross(ray.start, glm::normalize(ray.direction)));
    if (miss > 1) {
      ASSERT_EQ(glm::vec2(data.ids[i], data.depths[i]), glm::vec2(0));
    }
    if (miss > 0.99) continue;
    const glm::dvec3 point = ray.start + ray.direction * double{data.depths[i]};
    ASSERT_EQ(data.ids[i], ball.slot + 1);
    ASSERT_NEAR(glm::length(point), 1, 0.004);
    ASSERT_TRUE(is_near(data.normals[i], point, 0.01));
    ++hits;
  }
  EXPECT_GT(hits, 1000U);
}

TEST_F(Aids, IdsAreNeverBlendedAndFaintSurfacesDoNotCount) {
  const NodeId back = add(square(), unlit({1, 1, 1, 1}));
  add(square(), unlit({1, 1, 1, 0.3}), {{0, 0, 2}});
  const NodeId front = add(square(), unlit({1, 1, 1, 0.8}), {{1, 0, 1}, glm::quat({0, 0, 0.3})});
  shot.options.antialiasing = {.msaa = true, .samples = 4};
  shot.with_data = true;
  const PixelData data = render().data;
  EXPECT_EQ(std::set(data.ids.begin(), data.ids.end()), (std::set{back.slot + 1, front.slot + 1}));
  EXPECT_TRUE(is_near(data.normals[0], {0, 0, 1}, 1e-4));
  EXPECT_NEAR(data.depths[0], 5, 1e-4);
}

TEST_F(Aids, PickingFindsTheSurfaceUnderAPixelOrAPointNearIt) {
  const glm::dvec3 far(3e6, 0, 0);
  const NodeId wall = add(square(), {}, {.translation = far, .scale = glm::vec3(0.5)});
  const NodeId dot = add({.topology = Topology::points, .positions = {{-0.8, 0, 0}}}, {}, {far});
  for (const Projection projection : {Projection::perspective, Projection::orthographic}) {
    shot.view = look_at(far + glm::dvec3(0, 0, 4), far, {0, 1, 0}, {.projection = projection});
    const auto pixel_of = [&](double x, double y) {
      return glm::vec2(project(*shot.view, {65, 65}, far + glm::dvec3(x, y, 0)));
    };
    const Hit hit = renderer.pick(scene, shot, pixel_of(0.3, -0.4)).value();
    EXPECT_EQ(hit.node, wall);
    EXPECT_EQ(hit.material, scene.materials.id_at(0));
    EXPECT_TRUE(is_near(hit.position - far, {0.3, -0.4, 0}, 1e-4));
    EXPECT_EQ(renderer.pick(scene, shot, pixel_of(-0.8, 0.08)).value().node, dot);
    EXPECT_FALSE(renderer.pick(scene, shot, pixel_of(0.8, 0.8)));
  }
}

TEST_F(Aids, AnOutlineGoesAroundASubtreeEvenIfItIsHidden) {
  add(square(), unlit({0, 0, 1, 1}), {{0, 0, 1}});
  const NodeId group = scene.nodes.add({});
  scene.nodes.reparent(add(square(), {}, {.scale = glm::vec3(0.5)}), group);
  shot.overlay = {.outlined = {group}, .outline_color = {1, 0, 0, 1}};
  render();
  EXPECT_EQ(at(0.53, 0), glm::vec4(1, 0, 0, 1));
  EXPECT_EQ(at(0.45, 0), glm::vec4(0, 0, 1, 1));
  EXPECT_EQ(at(0.65, 0), glm::vec4(0, 0, 1, 1));
}

TEST_F(Aids, TheGridHasItsAxesAndHidesBehindSurfaces) {
  add(unit_sphere(), unlit({0, 1, 0, 1}), {.translation = {0.5, 1, 0}, .scale = glm::vec3(0.2)});
  shot.view = look_at({0, 5, 0}, {0, 0, 0}, {0, 0, -1}, shot.view->camera);
  shot.overlay.grid_height = 0;
  render();
  EXPECT_GT(at(-0.5, 0).r, 2 * at(-0.5, 0).b);
  EXPECT_GT(at(0, 0.5).b, 2 * at(0, 0.5).r);
  EXPECT_EQ(at(0.5, 0), glm::vec4(0, 1, 0, 1));
}

TEST_F(Aids, AFrozenViewDecidesWhatIsCulledAndBoxesCanBeDrawn) {
  for (const double x : {-0.5, 0.5})
    add(unit_sphere(), unlit({0, 0, 1, 1}), {.translation = {x, 0, 0}, .scale = glm::vec3(0.3)});
  shot.culling_view = look_at({0.5, 0, 1.5}, {0.5, 0, 0});
  EXPECT_EQ(render().stats.objects_visible, 1U);
  EXPECT_EQ(at(-0.5, 0).a, 0);
  EXPECT_EQ(at(0.5, 0).b, 1);
  shot.options.debug.boxes = true;
  render();
  EXPECT_GT(at(-0.8, 0).a, 0.3);
}

TEST_F(Aids, ACustomPassSeesTheLightAndTheDistances) {
  SKIP_ON_THE_NATIVE_DEVICE("SPIR-V");
  add(square(), unlit({1, 0, 0, 1}), {{-1, 0, 3}});
  shot.passes = {{.spirv =
#include "haze.frag.inc"
                      , .constants = {0, 0, 1, 0.5}}};
  render();
  EXPECT_TRUE(is_near(at(-0.5, 0), {std::exp(-1), 0, 1 - std::exp(-1), 1}, 0.002));
  EXPECT_EQ(at(0.5, 0), glm::vec4(0, 0, 1, 1));
  shot.passes[0].spirv = {1, 2, 3};
  EXPECT_THAT(error_of([&] { render(); }), testing::HasSubstr("not SPIR-V"));
}

TEST_F(Aids, TonesFollowTheirCurve) {
  // Reinhard's curve halves 1, and sRGB encodes a half as 0.735.
  EXPECT_THAT(renderer.map_tones(ToneMapping::reinhard, std::vector{0.0F, 1.0F}),
              testing::Pointwise(testing::FloatNear(0.004), {0.0F, 0.735F}));
}

}  // namespace
}  // namespace diorama::test
