#include <glm/gtc/quaternion.hpp>

#include "fixture.hpp"

namespace diorama::test {
namespace {

class Temporal : public RenderTest {
 protected:
  Temporal() { shot.width = shot.height = 64; }

  static constexpr double pixel = 2.0 / 64;

  /// Stripes of two colours, each two pixels wide on the unit square.
  Material striped(const glm::u8vec4& a, const glm::u8vec4& b) {
    std::vector<glm::u8vec4> texels(32);
    for (int x = 0; x < 32; ++x) texels[x] = x % 2 == 0 ? a : b;
    Material material = unlit({1, 1, 1, 1});
    material.base_color_map = add_map(image_of(32, texels));
    return material;
  }

  void continue_pictures() {
    shot.options.antialiasing.temporal = true;
    shot.time_step = 0.02;
  }

  /// The mean difference of the last picture from one made on its own with many samples.
  double mean_error() {
    Shot still = shot;
    still.time_step.reset();
    still.options.antialiasing.samples = 16;
    const Image truth = Renderer(tested_device()).render(scene, still).image;
    double sum = 0;
    for (uint32_t i = 0; i < 64 * 64; ++i)
      sum += glm::distance(truth.pixel(i % 64, i / 64), picture.image.pixel(i % 64, i / 64));
    return sum / (64 * 64);
  }
};

TEST_F(Temporal, AStillPictureConvergesOnEachPixelsCoverage) {
  add(square(), unlit({0.7F, 0.7F, 0.7F, 1}), {{-1 + 0.3 * pixel, -1 + 0.8 * pixel, 0}});
  shot.options.antialiasing.samples = 64;
  const Image first = render().image;
  EXPECT_EQ(picture.stats.samples, 64U);
  EXPECT_NEAR(at(pixel / 2, -0.5).a, 0.3, 0.03);
  EXPECT_NEAR(at(-0.5, pixel / 2).a, 0.8, 0.03);
  EXPECT_TRUE(is_near(at(-0.5, -0.5), {0.7, 0.7, 0.7, 1}, 0.002));
  EXPECT_EQ(largest_difference(render().image, first), 0);
  renderer.submit(scene, shot);
  EXPECT_EQ(largest_difference(renderer.collect().image, first), 0);
}

TEST_F(Temporal, PicturesOfAStillSceneAddUpUntilSomethingChanges) {
  add(square(), unlit({1, 1, 1, 1}), {{-1 + 0.3 * pixel, 0, 0}});
  continue_pictures();
  for (int frame = 0; frame < 32; ++frame) render();
  EXPECT_EQ(picture.stats.samples, 32U);
  EXPECT_NEAR(at(pixel / 2, 0).a, 0.3, 0.05);

  scene.materials.edit(scene.materials.id_at(0)).base_color = {0, 1, 0, 1};
  render();
  EXPECT_TRUE(is_near(at(-0.5, 0), {0, 1, 0, 1}, 0.001));
  EXPECT_EQ(picture.stats.samples, 8U);
}

TEST_F(Temporal, AnotherGroundOrEnvironmentIsAChange) {
  add(square(), {});
  continue_pictures();
  const auto samples_after = [&](const std::function<void()>& change) {
    for (int frame = 0; frame < 10; ++frame) render();
    change();
    return render().stats.samples;
  };
  EXPECT_EQ(samples_after([] {}), 11U);
  EXPECT_EQ(samples_after([&] { shot.ground_height = -2; }), 8U);
  EXPECT_EQ(samples_after([&] { shot.environment = uniform_environment(1); }), 8U);
}

TEST_F(Temporal, AMovingObjectKeepsItsDetailAndLeavesNoTrail) {
  add(square(), striped({0, 0, 0, 255}, {255, 255, 255, 255}),
      {.rotation = glm::quat({0, 0, pi / 2})});
  const NodeId mover = add(square(), striped({255, 0, 0, 255}, {0, 0, 255, 255}));
  continue_pictures();
  for (const bool msaa : {false, true}) {
    shot.options.antialiasing.msaa = msaa;
    for (int frame = 0; frame < 10; ++frame) {
      scene.nodes.set_local(mover, {{2 * frame * pixel, 0, 1}});
      render();
    }
    // Each step is one stripe, so a history that stayed put would show the other colour.
    EXPECT_LT(mean_error(), 0.05);
    for (int back = 2; back < 12; ++back) {
      const glm::vec4 uncovered = at(-1 + (18.5 - back) * pixel, 0);
      EXPECT_NEAR(uncovered.r + uncovered.b, 2 * uncovered.g, 0.001);
    }
  }
}

TEST_F(Temporal, TheHistoryFollowsTheCamera) {
  add(square(), striped({0, 0, 0, 255}, {255, 255, 255, 255}));
  continue_pictures();
  for (const Projection projection : {Projection::orthographic, Projection::perspective}) {
    shot.view = look_at({0, 0, 5}, {0, 0, 0}, {0, 1, 0},
                        {.projection = projection, .vertical_angle = 2 * std::atan(0.2F)});
    for (int frame = 0; frame < 10; ++frame) {
      shot.view->position.x += 2 * pixel;
      render();
    }
    EXPECT_LT(mean_error(), 0.02);
  }
}

}  // namespace
}  // namespace diorama::test
