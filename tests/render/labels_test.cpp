#include "diorama/data_set.hpp"
#include "render/fixture.hpp"

namespace diorama::test {
namespace {

class Labels : public RenderTest {
 protected:
  Labels() { shot.width = shot.height = 64; }

  /// Of the pixel at (x, y), each from -1 to 1 with +y up.
  size_t index_at(double x, double y) const {
    return static_cast<size_t>((1 - y) * 32) * 64 + static_cast<size_t>((1 + x) * 32);
  }
};

TEST_F(Labels, HoldTheMaterialAndThePlaceOfEachPixel) {
  Material material{.base_color = {0.5F, 1, 1, 1}, .metallic = 0.75F, .roughness = 0.5F};
  material.base_color_map = add_map(image_of(2, {{255, 0, 0, 255}, {0, 255, 0, 255}}));
  material.metallic_roughness_map = add_map(image_of(2, {{0, 255, 0, 255}, {0, 0, 255, 255}}));
  scene.materials.add({});
  add(square(), material, {.translation = {0, 0, -0.25}, .scale = glm::vec3(0.75F)});
  shot.labels = {Label::base_color, Label::roughness_metalness, Label::positions,
                 Label::material_ids};
  const PixelData data = render().data;
  const size_t left = index_at(-0.5, 0.25);
  const size_t right = index_at(0.5, 0.25);
  EXPECT_LT(glm::distance(data.base_colors[left], {0.5F, 0, 0}), 0.005F);
  EXPECT_LT(glm::distance(data.base_colors[right], {0, 1, 0}), 0.005F);
  EXPECT_LT(glm::distance(data.roughness_metalness[left], {0.5F, 0}), 0.005F);
  EXPECT_LT(glm::distance(data.roughness_metalness[right], {0, 0.75F}), 0.005F);
  EXPECT_LT(glm::distance(data.positions[right], {0.5F + 1 / 64.0F, 0.25F - 1 / 64.0F, -0.25F}),
            1e-4F);
  EXPECT_EQ(data.material_ids[right], 2U);
  EXPECT_EQ(data.material_ids[0], 0U);
  EXPECT_EQ(data.positions[0], glm::vec3(0));
  EXPECT_TRUE(data.flow.empty());
  EXPECT_THROW(label_array(data, Label::flow), Error);
}

TEST_F(Labels, AreTheSameHoweverThePictureIsDrawn) {
  add(unit_sphere(), {}, {.scale = glm::vec3(0.3F)});
  add(square(), {.base_color = {1, 1, 1, 0.6F}, .alpha_mode = AlphaMode::blend},
      {{0.3, 0.3, 0.5}, glm::angleAxis(0.3F, glm::vec3(0, 0, 1)), glm::vec3(0.2F)});
  add(square(), {.base_color = {1, 1, 1, 0.4F}, .alpha_mode = AlphaMode::blend}, {{0, 0, 0.6}});
  shot.with_data = true;
  shot.options.wireframe.mode = WireframeMode::only;
  const PixelData alone = render().data;
  EXPECT_EQ(std::ranges::max(alone.ids), 2U);
  shot.options.wireframe.mode = WireframeMode::off;
  for (const Options::Antialiasing one : {Options::Antialiasing{false}, {true}, {true, 3}}) {
    shot.options.antialiasing = one;
    shot.with_data = false;
    const Image plain = render().image;
    shot.with_data = true;
    EXPECT_EQ(render().image, plain);
    EXPECT_EQ(picture.data.ids, alone.ids);
    for (size_t i = 0; i < alone.depths.size(); ++i)
      ASSERT_NEAR(picture.data.depths[i], alone.depths[i], 1e-4);
  }
  const auto draws_again = [](const PassTime& pass) { return pass.name == "surface data"; };
  EXPECT_FALSE(tests_native_device() && std::ranges::any_of(picture.stats.passes, draws_again));
}

TEST_F(Labels, FlowFollowsTheCameraTheNodesAndTheirMorphs) {
  const NodeId moving = add(square(), {}, {.translation = {-0.5, 0, 0}, .scale = glm::vec3(0.25F)});
  Primitive morphing = square();
  morphing.targets = {{.positions = std::vector(morphing.positions.size(), glm::vec3(0, 1, 0))}};
  const NodeId morphed = add(morphing, {}, {.translation = {0.5, 0, 0}, .scale = glm::vec3(0.25F)});
  const NodeId leaving = add(square(), {}, {.translation = {0, 0.8, 0}, .scale = glm::vec3(0.1F)});
  shot.labels = {Label::flow};
  shot.options.antialiasing.samples = 3;
  EXPECT_EQ(render().data.flow[index_at(-0.5, 0)], glm::vec2(0));

  shot.earlier_view = {*shot.view, {64, 64}};
  shot.view->position.x += 1 / 32.0;
  scene.nodes.set_local(moving, {.translation = {-0.375, 0, 0}, .scale = glm::vec3(0.25F)});
  scene.nodes.edit(morphed).weights = {0.25F};
  scene.nodes.set_visible(leaving, false);
  const PixelData data = render().data;
  EXPECT_LT(glm::distance(data.flow[index_at(-0.4, 0)], {1 - 4, 0}), 0.01F);
  EXPECT_LT(glm::distance(data.flow[index_at(0.5, 0)], {1, 2}), 0.01F);
  EXPECT_EQ(data.flow[0], glm::vec2(0));
}

TEST_F(Labels, FlowFollowsWhatMovesInOrOutOfASection) {
  const auto at_x = [](double x, double y = 0) {
    return Transform{.translation = {x, y, 0}, .scale = glm::vec3(0.25F)};
  };
  const NodeId moving = add(square(), {}, at_x(-0.7));
  const NodeId emerging = add(square(), {}, at_x(0.7));
  // Its lower edge sinks, and its upper edge stays.
  Primitive stretching = square();
  std::vector<glm::vec3> offsets;
  for (const glm::vec3& corner : stretching.positions) offsets.emplace_back(0, corner.y - 1, 0);
  stretching.targets = {{.positions = offsets}};
  const NodeId morphed = add(stretching, {}, at_x(0));
  shot.labels = {Label::flow};
  shot.sections = {{}};
  render();

  scene.nodes.set_local(moving, at_x(-0.7, 0.125));
  scene.nodes.set_local(emerging, at_x(0.7, -0.5));
  scene.nodes.edit(morphed).weights = {1};
  const PixelData data = render().data;
  EXPECT_LT(glm::distance(data.flow[index_at(-0.7, -0.05)], {0, 4}), 0.01F);
  EXPECT_LT(glm::distance(data.flow[index_at(0.7, -0.5)], {0, -16}), 0.01F);
  // Row 40 lies 16.5 pixels below that edge, and lay half as far.
  EXPECT_LT(glm::distance(data.flow[40 * 64 + 32], {0, -8.25}), 0.01F);
  EXPECT_EQ(render().data.flow[40 * 64 + 32], glm::vec2(0));
}

TEST_F(Labels, WholeAreasCountWhatIsHiddenButNotWhatIsCutOut) {
  shot.width = 72;
  Material half{.alpha_mode = AlphaMode::mask};
  half.base_color_map = add_map(image_of(2, {{255, 255, 255, 255}, {255, 255, 255, 0}}));
  add(square(), half, {.scale = glm::vec3(0.5F)});
  add(square(), {}, {.translation = {-1, 0, 0.5}, .scale = {0.75F, 2, 1}});
  add(unit_sphere(), {}, {.translation = {-0.7, 0, -0.5}, .scale = glm::vec3(0.25F)});
  add(square(), {}, {.translation = {0, 0, -1}, .scale = glm::vec3(9)});
  shot.with_whole_areas = true;
  const PixelData data = render().data;
  ASSERT_EQ(data.whole_areas.size(), 5U);
  EXPECT_EQ(data.whole_areas[1], 16U * 32);
  EXPECT_EQ(std::ranges::count(data.ids, 1U), 8 * 32);
  EXPECT_EQ(data.whole_areas[2], 28U * 64);
  EXPECT_NEAR(data.whole_areas[3], pi * 64, 6);
  EXPECT_EQ(std::ranges::count(data.ids, 3U), 0);
  EXPECT_EQ(data.whole_areas[4], 72U * 64);
}

TEST_F(Labels, AnOffCentreViewIsACropOfAWiderOne) {
  for (int i = 0; i < 25; ++i)
    add(unit_sphere(), {}, {.translation = {i % 5 - 2, i / 5 - 2, 0}, .scale = glm::vec3(0.45F)});
  scene.nodes.add({.light = scene.lights.add({.intensity = 5, .range = 2})}, {{1.5, 1.5, 1}});
  shot.with_data = true;
  shot.options.occlusion.enabled = false;
  for (const Projection projection : {Projection::perspective, Projection::orthographic}) {
    const double focal = projection == Projection::perspective ? 150 : 24;
    const glm::dmat4 pose = calibrate(look_at({1, 1, 6}, {0, 0, 0}), {1, 1}).world_from_camera;
    const auto draw = [&](glm::uvec2 size, glm::dvec2 center) {
      shot.width = size.x;
      shot.height = size.y;
      shot.view = calibrated_view({focal, 0, 0, 0, focal * 0.8, 0, center.x, center.y, 1}, pose,
                                  size, projection);
      return render();
    };
    const Picture wide = draw({128, 128}, {63.5, 63.5});
    const Picture crop = draw({40, 32}, {63.5 - 80, 63.5 - 16});
    int unlike = 0;
    for (uint32_t i = 0; i < 40 * 32; ++i) {
      const glm::uvec2 pixel(i % 40, i / 40);
      unlike += glm::distance(crop.image.pixel(pixel.x, pixel.y),
                              wide.image.pixel(pixel.x + 80, pixel.y + 16)) > 0.05;
      if (crop.data.ids[i] == 0) continue;
      const Ray ray = ray_through(*shot.view, {40, 32}, glm::vec2(pixel) + 0.5F);
      const glm::dvec3 center =
          scene.nodes.world(scene.nodes.id_at(crop.data.ids[i] - 1)).translation;
      ASSERT_NEAR(glm::distance(ray.start + ray.direction * double{crop.data.depths[i]}, center),
                  0.45, 0.01);
    }
    EXPECT_LT(unlike, 5);
    EXPECT_GT(std::ranges::count_if(crop.data.ids, std::identity()), 300);
  }
}

TEST_F(Labels, ANormalizedSceneLooksTheSame) {
  add(unit_sphere(), {.metallic = 0}, {.translation = {40, 0, 0}, .scale = {10, 5, 5}});
  scene.nodes.add({.light = scene.lights.add({.intensity = 300, .range = 30})}, {{40, 10, 10}});
  shot.view.reset();
  const Image before = render().image;
  const auto [scale, translation] = normalize_scene(scene);
  EXPECT_NEAR(scale, 0.05, 1e-4);
  EXPECT_NEAR(translation.x, -2, 1e-2);
  EXPECT_LT(glm::distance(bounds(scene).max, {0.5, 0.25, 0.25}), 1e-3);
  EXPECT_LT(compare_images(render().image, before).rms, 0.5);
}

}  // namespace
}  // namespace diorama::test
