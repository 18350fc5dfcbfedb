// Sections, isolation, edges and snapping.

#include "fixture.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

/// A blue cube from -0.5 to 0.5, seen from z = 5.
class Inspection : public RenderTest {
 protected:
  Inspection() {
    shot.width = shot.height = 101;
    shot.environment = uniform_environment(1);
    shot.options.caps = {.color = {1, 0, 0}, .tint = 1};
  }

  const Material matte{.metallic = 0, .specular = {.strength = 0}};
  const size_t middle = 101 * 101 / 2;
  NodeId box = add(cube(), unlit({0, 0, 1, 1}), {.scale = glm::vec3(0.5)});
};

TEST_F(Inspection, ACutCubeShowsItsCapInColourDataAndPicks) {
  shot.sections = {{{0, 0, 0.2}, {0, 0, 1}}, {{0.25, 0, 0}, {1, 0, 0}}};
  shot.labels = {Label::material_ids};
  for (const Quality quality : {Quality::preview, Quality::standard}) {
    shot.options = preset(quality);
    shot.options.background.mode = BackgroundMode::transparent;
    const PixelData data = render().data;
    EXPECT_GT(at(0, 0).r, at(0, 0).b);
    EXPECT_EQ(at(0.4, 0).a, 0);
    EXPECT_NEAR(data.depths[middle], 4.8, 1e-4);
    EXPECT_TRUE(is_near(data.normals[middle], {0, 0, 1}, 1e-3));
    EXPECT_EQ(data.ids[middle], box.slot + 1);
    EXPECT_EQ(data.material_ids[middle], 1U);
  }
  const Hit hit = renderer.pick(scene, shot, {50.5, 50.5}).value();
  EXPECT_EQ(hit.node, box);
  EXPECT_EQ(hit.material, scene.materials.id_at(0));
  EXPECT_NEAR(hit.position.z, 0.2, 1e-4);
  EXPECT_FALSE(renderer.pick(scene, shot, {72, 50}));
}

TEST_F(Inspection, WithoutCapsTheFarWallShowsFromInsideThoughItHasOneSide) {
  shot.sections = {{{0, 0, 0.2}, {0, 0, 1}}};
  shot.options.caps.enabled = false;
  shot.labels = {Label::material_ids};
  EXPECT_NEAR(render().data.depths[middle], 5.5, 1e-4);
  EXPECT_EQ(picture.data.material_ids[middle], 1U);
  shot.overlay = {.outlined = {box},
                  .outline_color = {1, 0, 0, 1},
                  .outlined_material = scene.materials.id_at(0)};
  render();
  EXPECT_EQ(at(0.52, 0), glm::vec4(1, 0, 0, 1));
}

TEST_F(Inspection, ACutRoomIsStillSeenThroughItsNearWall) {
  scene.nodes.set_visible(box, false);
  add(cubes({{{0, 0, 0}, -0.5F}}), matte);
  shot.sections = {{.point = {0, 0.3, 0}}};
  shot.with_data = true;
  EXPECT_NEAR(render().data.depths[middle], 5.5, 1e-4);
}

TEST_F(Inspection, OnlyWhatIsLeftCastsAShadowWithMapsAndWithRays) {
  // The light slants by 45 degrees, so the cube shades the wall from x = -0.5 to 0.5.
  scene.nodes.set_local(box, {.translation = {2, 0, 2}, .scale = glm::vec3(0.25)});
  add(square(), matte);
  scene.nodes.add({.light = scene.lights.add({.type = LightType::directional})},
                  {.rotation = look_at({1, 0, 1}, {0, 0, 0}).orientation});
  shot.environment = uniform_environment(0);
  for (const Quality quality : {Quality::standard, Quality::high, Quality::traced}) {
    if (quality != Quality::standard && !renderer.device().has_ray_queries) continue;
    shot.options = preset(quality);
    shot.options.trace.samples = 4;
    shot.sections = {};
    render();
    const float lit = at(0, 0.8).r;
    EXPECT_LT(at(-0.38, 0).r, 0.1 * lit);
    shot.sections = {{{0, 0, 2}, {0, 0, 1}}};
    render();
    EXPECT_NEAR(at(-0.38, 0).r, lit, 0.05 * lit);
    EXPECT_LT(at(-0.1, 0).r, 0.1 * lit);
    EXPECT_LT(at(0.38, 0).r, 0.1 * lit);
  }
}

TEST_F(Inspection, ACutFollowsEditsAndLeavesNoTraceWhenItIsGone) {
  const Image whole = render().image;
  shot.sections = {{{0, 0, 0}, {1, 0, 0}}};
  render();
  EXPECT_EQ(at(-0.7, 0).a, 0);
  scene.nodes.set_local(box, {.scale = glm::vec3(0.8)});
  render();
  EXPECT_EQ(at(-0.7, 0).a, 1);
  EXPECT_EQ(at(0.1, 0).a, 0);
  scene.nodes.set_local(box, {.scale = glm::vec3(0.5)});
  shot.sections = {};
  EXPECT_EQ(largest_difference(render().image, whole), 0);
}

TEST_F(Inspection, TheRestIsHiddenOrFaintAndNeverPicked) {
  add(square(), unlit({0, 1, 0, 1}), {{0, 0, 1}});
  shot.isolated = {{box}};
  render();
  EXPECT_EQ(at(0, 0), glm::vec4(0, 0, 1, 1));
  EXPECT_EQ(at(0.8, 0).a, 0);
  shot.options.parts.ghost = 0.25;
  render();
  EXPECT_NEAR(at(0.8, 0).a, 0.25, 0.01);
  EXPECT_EQ(renderer.pick(scene, shot, {50, 50}).value().node, box);
}

TEST_F(Inspection, CreasesFollowSharpEdgesAndOutlinesTheSilhouette) {
  scene.nodes.set_local(box, {.rotation = glm::quat({0, pi / 4, 0}), .scale = glm::vec3(0.5)});
  shot.options.edges = {.creases = true, .color = {0, 1, 0}, .width = 3};
  render();
  EXPECT_GT(at(0, 0).g, 0.9);
  EXPECT_EQ(at(0.354, 0).g, 0) << "a face's diagonal";
  shot.options.edges.angle = 100;
  shot.options.edges.outlines = true;
  render();
  EXPECT_EQ(at(0, 0).g, 0);
  EXPECT_GT(at(0.707, 0).g, 0.9);
  EXPECT_GT(at(0.3, 0.5).g, 0.9);
}

TEST_F(Inspection, APointSnapsToAVertexAnEdgeOrElseTheSurface) {
  const auto snap = [&](double x, double y) {
    return renderer.snap(scene, shot, project(*shot.view, {101, 101}, {x, y, 0.5}), 5).value();
  };
  EXPECT_EQ(snap(0.46, 0.45).target, Snap::Target::vertex);
  EXPECT_EQ(snap(0.46, 0.45).position, glm::dvec3(0.5));
  EXPECT_EQ(snap(0.45, 0.1).target, Snap::Target::edge);
  EXPECT_TRUE(is_near(snap(0.45, 0.1).position, {0.5, 0.1, 0.5}, 1e-4));
  EXPECT_EQ(snap(0.1, 0.11).target, Snap::Target::surface);
  shot.sections = {{{0.2, 0, 0}, {1, 0, 0}}};
  EXPECT_TRUE(is_near(snap(0.17, 0.46).position, {0.2, 0.5, 0.5}, 1e-6));
}

TEST_F(Inspection, ASelectionsOutlineLeavesOutItsLines) {
  std::vector<glm::vec3> hatching;
  for (int i = -9; i <= 9; ++i)
    hatching.insert(hatching.end(), {{0.1 * i, 0.7, 0}, {0.1 * i, 0.9, 0}});
  scene.nodes.reparent(
      add({.topology = Topology::lines, .positions = hatching}, {}, {.scale = glm::vec3(2)}), box);
  render();
  const Picture plain = picture;
  shot.overlay = {.outlined = {box}, .outline_color = {1, 0, 0, 1}};
  render();
  EXPECT_EQ(at(0.52, 0), glm::vec4(1, 0, 0, 1));
  for (uint32_t x = 0; x < 101; ++x)
    ASSERT_EQ(picture.image.pixel(x, 10), plain.image.pixel(x, 10));
}

}  // namespace
}  // namespace diorama::test
