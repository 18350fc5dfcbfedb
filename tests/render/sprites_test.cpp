#include "diorama/animation.hpp"
#include "fixture.hpp"

namespace diorama::test {
namespace {

class Sprites : public RenderTest {
 protected:
  /// Red, green, blue and white, a second each, on two pages.
  FlipbookId colors =
      add_flipbook(scene, {.grid = {2, 1}, .frame_rate = 1},
                   std::vector{image_of(2, {{255, 0, 0, 255}, {0, 255, 0, 255}}),
                               image_of(2, {{0, 0, 255, 255}, {255, 255, 255, 255}})});

  glm::vec4 middle_at(double time) {
    scene.time = time;
    render();
    return at(0, 0);
  }
};

TEST_F(Sprites, ItPlaysFadesAndExpiresAndCanBeScrubbed) {
  scene.sprites.add({.flipbook = colors, .start = 10, .fade_in = 0.5, .fade_out = 1});
  EXPECT_TRUE(is_near(middle_at(12.5), {0, 0, 1, 1}, 0.002));
  EXPECT_TRUE(is_near(middle_at(11.5), {0, 1, 0, 1}, 0.002));
  EXPECT_TRUE(is_near(at(0.48, -0.48), {0, 1, 0, 1}, 0.002));
  EXPECT_EQ(at(0.55, 0).a, 0);
  EXPECT_TRUE(is_near(middle_at(10.25), {1, 0, 0, 0.5}, 0.002));
  EXPECT_TRUE(is_near(middle_at(13.75), {1, 1, 1, 0.25}, 0.002));
  EXPECT_EQ(middle_at(14).a, 0);
  EXPECT_EQ(middle_at(9.9).a, 0);
}

TEST_F(Sprites, ItStandsUprightAndFacesAnyCamera) {
  const Image corner = image_of(2, {{255, 0, 0, 255}, {}, {}, {}});
  scene.sprites.add({.flipbook = add_flipbook(scene, {}, {&corner, 1}), .size = {2, 2}});
  shot.view = look_at({-4, 2, -1}, {0, 0, 0}, {0, 1, 0}, {.vertical_angle = 0.43F});
  render();
  EXPECT_GT(at(-0.8, 0.8).a, 0.99);
  EXPECT_LT(at(0.8, 0.8).a + at(-0.8, -0.8).a, 0.01);
}

TEST_F(Sprites, AllTakeOneDrawAndSortAmongSurfaces) {
  add(square(), unlit({0, 0, 1, 0.5}), {{0, 0, 1}});
  add(square(), unlit({0, 1, 0, 1}));
  shot.options.antialiasing.msaa = true;
  const uint32_t without = render().stats.draw_calls;
  for (const double z : {2.0, -1.0, 0.5})
    scene.sprites.add({.flipbook = colors, .position = {0, 0, z}, .color = {1, 1, 1, 0.5}});
  EXPECT_EQ(render().stats.draw_calls, tests_native_device() ? 0 : without + 1);
  EXPECT_TRUE(is_near(at(0, 0), {0.625, 0.125, 0.25, 1}, 0.002));
}

TEST_F(RenderTest, LinesKeepTheirColourAndShowBehindSurfacesAsAsked) {
  add(square(), unlit({0, 0, 0, 1}), {{1, 0, 0}});
  shot.options.tone.exposure = -5;
  shot.overlay.lines = {{{-9, 0, -1}, {9, 0, -1}, {0, 1, 0, 1}, 3, 0.25}};
  render();
  EXPECT_TRUE(is_near(at(-0.5, 0), {0, 1, 0, 1}, 0.002));
  EXPECT_TRUE(is_near(at(0.5, 0), {0, 0.25, 0, 1}, 0.002));
  EXPECT_EQ(at(-0.5, 0.07).a, 0);

  // This one passes the camera.
  shot.view->camera = {};
  shot.overlay.lines = {{{-0.2, 0, -50}, {-0.2, 0, 50}}};
  render();
  EXPECT_GT(at(-0.9, 0).g, 0.9);
  EXPECT_EQ(at(0.9, 0).g, 0);
}

}  // namespace
}  // namespace diorama::test
