#include <random>

#include <glm/gtc/quaternion.hpp>

#include "fixture.hpp"

namespace diorama::test {
namespace {

class Effects : public RenderTest {
 protected:
  Effects() { shot.environment = uniform_environment(0); }

  float between(float low, float high) { return std::uniform_real_distribution(low, high)(random); }

  double total_red() const {
    double sum = 0;
    for (uint32_t i = 0; i < shot.width * shot.height; ++i) {
      const glm::vec4 pixel = picture.image.pixel(i % shot.width, i / shot.width);
      sum += pixel.r * pixel.a;
    }
    return sum;
  }

  std::mt19937 random{7};
};

TEST_F(Effects, AutomaticFocusFindsASubjectBesideAnEmptyMiddle) {
  add(square(), unlit({1, 1, 1, 1}), {.translation = {0.5, 0, 0}, .scale = glm::vec3(0.3F)});
  add(square(), unlit({1, 1, 1, 1}), {.translation = {-0.9, 0.9, -20}, .scale = glm::vec3(0.1F)});
  shot.view->camera.far = 100;
  shot.options.focus.blur = 5;
  render();
  EXPECT_NEAR(at(0.23, 0).a, 1, 0.001);
  EXPECT_LT(at(-0.82, 0.82).a, 0.9);
}

TEST_F(Effects, ClusteredLightsEqualALoopOverAllAndSpareMostOfThem) {
  add(square(), {.metallic = 0}, {.rotation = glm::quat({-pi / 2, 0, 0}), .scale = glm::vec3(30)});
  for (int i = 0; i < 400; ++i) {
    const Light light{.type = i % 2 == 0 ? LightType::point : LightType::spot,
                      .intensity = 0.2F,
                      .range = i == 0 ? INFINITY : (i == 2 ? 500 : between(0.5F, 3)),
                      .outer_cone_angle = between(0.2F, 1.5F)};
    scene.nodes.add({.light = scene.lights.add(light)},
                    {{between(-20, 20), between(0.3F, 1), between(-20, 20)},
                     glm::quat({between(-2.5F, -0.5F), between(0, 7), 0})});
  }
  shot.width = 333;
  shot.height = 190;
  for (const Projection projection : {Projection::perspective, Projection::orthographic}) {
    for (const glm::dvec3 eye : {glm::dvec3(1, 0.7, 2), {9, 25, 30}}) {
      shot.view = look_at(eye, {0, 0, -5}, {0, 1, 0}, {.projection = projection, .height = 20});
      shot.options.lights.clustered = false;
      const Image expected = render().image;
      EXPECT_GT(total_red(), 10);
      shot.options.lights.clustered = true;
      EXPECT_LT(largest_difference(render().image, expected), 0.001F);
    }
  }
  shot.options.debug.view = DebugView::lights;
  render();
  EXPECT_GT(at(0, 0).g, 0.5);  // From 2 to 11 lights.
  EXPECT_LT(at(0, 0).r + at(0, 0).b, 1.01);
}

TEST_F(Effects, DepthOfFieldEqualsADirectBoxFilterEvenBesideASun) {
  std::vector<glm::u8vec4> pixels(size_t{65} * 65);
  for (glm::u8vec4& pixel : pixels) pixel = {random() % 256, 0, 0, 255};
  Material dim = unlit({0.001F, 0, 0, 1});
  dim.base_color_map = add_map(image_of(65, pixels));
  add(square(), dim, {{0, 0, -5}});
  add(square(), unlit({60000, 0, 0, 1}),
      {.translation = {-0.8, 0.8, -4.9999}, .scale = glm::vec3(0.2F)});
  const Image sharp = render().image;

  shot.options.focus = {.blur = 600.0F / 65, .distance = 5};  // At twice that distance, 3 pixels.
  render();
  for (int y = 0; y < 65; y += 4) {
    for (int x = 0; x < 65; x += 4) {
      glm::dvec2 sum(0);
      for (int i = 0; i < 49; ++i) {
        const glm::ivec2 other(x + i % 7 - 3, y + i / 7 - 3);
        if (glm::clamp(other, 0, 64) == other)
          sum += glm::dvec2(sharp.pixel(other.x, other.y).r, 1);
      }
      ASSERT_NEAR(picture.image.pixel(x, y).r / (sum.x / sum.y), 1, 0.003) << x << ", " << y;
    }
  }
  shot.options.focus.distance = 0;
  shot.options.antialiasing.msaa = true;
  EXPECT_NEAR(render().image.pixel(50, 50).r, sharp.pixel(50, 50).r, 1e-6);
}

TEST_F(Effects, ExposureFindsMiddleGreyAtOnceOrConvergesOverTime) {
  add(square(), unlit({40, 40, 40, 1}), {.scale = glm::vec3(0.3F)});
  shot.options.tone = {.automatic = true, .adaptation_time = 2};
  render();
  EXPECT_NEAR(at(0, 0).g, 0.18, 0.002);

  scene.materials.edit(scene.materials.ids()[0]).base_color = {2.5, 2.5, 2.5, 1};
  shot.time_step = 0.5;
  for (int frame = 1; frame <= 30; ++frame) {
    render();
    EXPECT_NEAR(std::log2(0.18 / at(0, 0).g), 4 * std::exp(-0.25 * frame), 0.02);
  }
}

TEST_F(Effects, BloomSpreadsItsShareOfTheLightAndAddsNone) {
  shot.width = shot.height = 128;
  add(square(), unlit({100, 0, 0, 1}), {.scale = glm::vec3(1.0F / 16)});
  render();
  const double energy = total_red();
  shot.options.bloom.strength = 0.25F;
  render();
  EXPECT_NEAR(total_red() / energy, 1, 0.01);
  EXPECT_THAT(at(0, 0).r, testing::AllOf(testing::Gt(75), testing::Lt(95)));
  const auto glow = [&](double x) { return at(x, 0).r * at(x, 0).a; };
  EXPECT_GT(glow(0.1), glow(0.2));
  EXPECT_GT(glow(0.2), glow(0.3));
  EXPECT_GT(glow(0.3), 0);
}

TEST_F(Effects, DebugViewsShowTheirValuesUntouchedByTheLens) {
  add(square(), {.base_color = {0.25, 0.5, 0.75, 1},
                 .metallic = 0.125F,
                 .roughness = 0.375F,
                 .occlusion_map = add_map(image_of(1, {{51, 0, 0, 255}}))});
  shot.options.tone.exposure = 3;
  const auto shown = [&](DebugView view) {
    shot.options.debug.view = view;
    render();
    return glm::vec3(at(0.3, 0.1));
  };
  EXPECT_TRUE(is_near(shown(DebugView::base_color), {0.25, 0.5, 0.75}, 0.001));
  EXPECT_TRUE(is_near(shown(DebugView::normals), {0.5, 0.5, 1}, 0.001));
  EXPECT_TRUE(is_near(shown(DebugView::roughness), glm::vec3(0.375F), 0.001));
  EXPECT_TRUE(is_near(shown(DebugView::metallic), glm::vec3(0.125F), 0.001));
  EXPECT_TRUE(is_near(shown(DebugView::occlusion), glm::vec3(0.2F), 0.001));
  EXPECT_TRUE(is_near(shown(DebugView::detail), glm::vec3(0.6F), 0.001));
  EXPECT_EQ(shown(DebugView::layers), glm::vec3(0));

  for (const double z : {-1, 1, 2}) add(square(), unlit({1, 1, 1, 0.5}), {{0, 0, z}});
  EXPECT_TRUE(is_near(shown(DebugView::layers), {0, 1, 1}, 0.001));
  EXPECT_TRUE(is_near(shown(DebugView::overdraw), {0, 1, 0}, 0.001));
}

}  // namespace
}  // namespace diorama::test
