#include <glm/gtc/quaternion.hpp>

#include "fixture.hpp"

namespace diorama::test {
namespace {

class GaussianSplats : public RenderTest {
 protected:
  static Primitive splat(const glm::vec3& position, const glm::vec4& color,
                         const glm::vec3& scale = glm::vec3(50), bool is_linear = true) {
    return {.topology = Topology::points,
            .positions = {position},
            .splats = {.scales = {scale},
                       .rotations = {{0, 0, 0, 1}},
                       .colors = {color},
                       .is_linear = is_linear}};
  }

  glm::vec4 middle() {
    render();
    return at(0, 0);
  }
};

TEST_F(GaussianSplats, AlphaIsAGaussianAlongTheTurnedAxes) {
  Primitive tilted = splat({0, 0, 0}, {1, 1, 1, 0.8}, {0.2, 0.05, 0.3});
  tilted.splats.rotations = {{0, 0, std::sin(0.3F), std::cos(0.3F)}};
  add(tilted, {}, {.scale = glm::vec3(2)});
  render();
  const float pixels = 65 / 2.0F;
  const glm::vec2 variances = glm::vec2(0.16F, 0.01F) * (pixels * pixels) + 0.3F;
  for (int i = 0; i < 65 * 65; ++i) {
    const glm::vec2 offset(i % 65 - 32, 32 - i / 65);
    const glm::vec2 own =
        offset * glm::mat2(std::cos(0.6F), std::sin(0.6F), -std::sin(0.6F), std::cos(0.6F));
    const float squared = glm::dot(own, own / variances);
    ASSERT_NEAR(picture.image.pixel(i % 65, i / 65).a, 0.8F * std::exp(-squared / 2),
                squared > 8.9F ? 0.01F : 0.002F)
        << i;
  }
  EXPECT_EQ(picture.stats.splats, 1U);
}

TEST_F(GaussianSplats, PerspectiveShrinksThemAndTheCameraClipsThem) {
  add(splat({0, 0, -5}, {1, 1, 1, 0.9}, glm::vec3(2)), {});
  add(splat({0, 0, 6}, {1, 0, 0, 1}), {});
  shot.view->camera = {.vertical_angle = pi / 2};
  render();
  EXPECT_NEAR(picture.image.pixel(32 + 6, 32).a, 0.9 * std::exp(-18 / (6.5 * 6.5 + 0.3)), 0.002);
}

TEST_F(GaussianSplats, AllNodesAreSortedTogetherFromAnySide) {
  const NodeId red = add(splat({0, 0, 1}, {1, 0, 0, 0.5}), {});
  add(splat({0, 0, 0}, {0, 1, 0, 0.5}), {});
  scene.nodes.add(scene.nodes[red], {{0, 0, -3}});
  EXPECT_TRUE(is_near(middle() * 0.875F, {0.625, 0.25, 0, 0.875 * 0.875}, 0.003));
  scene.nodes.set_visible(red, false);
  EXPECT_TRUE(is_near(middle(), {1 / 3.0, 2 / 3.0, 0, 0.75}, 0.003));
  shot.view = look_at({0, 0, -9}, {0, 0, 0}, {0, 1, 0});
  EXPECT_TRUE(is_near(middle(), {2 / 3.0, 1 / 3.0, 0, 0.75}, 0.003));
}

TEST_F(GaussianSplats, TheyBlendAsEncodedAndNoToneCurveChangesThem) {
  add(splat({0, 0, 0}, {1, 0.2, 0.6, 0.5}, glm::vec3(50), false), {});
  shot.format = PixelFormat::rgba8;
  shot.options.background = {.mode = BackgroundMode::color, .color = {0, 0.2, 0.2}};
  shot.options.tone.exposure = 2;
  EXPECT_TRUE(is_near(middle(), {0.5, 0.2, 0.4, 1}, 0.005));
}

TEST_F(GaussianSplats, EachHarmonicFollowsTheViewInTheNodesOwnSpace) {
  const glm::quat turn = glm::angleAxis(1.0F, glm::vec3(0.6F, 0, 0.8F));
  const MeshId mesh = scene.nodes[add({}, {}, {.rotation = turn})].mesh;
  const glm::vec3 way = glm::normalize(glm::vec3(2, -3, 4));
  shot.view = look_at(turn * way * -5.0F, {0, 0, 0}, {0, 1, 0});
  for (int number = 1; number < 16; ++number) {
    Primitive one = splat({0, 0, 0}, {1, 1, 1, 1});
    one.splats.harmonics.assign(15, {glm::vec3(0)});
    one.splats.harmonics[number - 1] = {glm::vec3(1, 0, 0)};
    scene.meshes.edit(mesh).primitives = {one};
    const auto degree = static_cast<int>(std::sqrt(number));
    const int order = number - degree * (degree + 1);
    const double azimuth = std::abs(order) * std::atan2(way.y, way.x);
    const double around = std::numbers::sqrt2 * (order < 0 ? std::sin(azimuth) : std::cos(azimuth));
    const double expected =
        std::sph_legendre(degree, std::abs(order), std::acos(way.z)) * (order == 0 ? 1 : around);
    EXPECT_NEAR(middle().r, 1 + expected, 0.004) << number;
  }
}

TEST_F(GaussianSplats, TheyLieAmongOpaqueAndBlendedSurfaces) {
  add(splat({0, 0, 2}, {1, 0, 0, 0.5}), {});
  add(square(), unlit({0, 1, 0, 0.5}), {{0, 0, 1}});
  add(splat({0, 0, 0}, {0, 0, 1, 0.5}), {});
  add(square(), unlit({0, 0, 0, 1}), {{0, 0, -1}});
  add(splat({0, 0, -2}, {1, 1, 1, 1}), {});
  for (const bool msaa : {false, true}) {
    shot.options.antialiasing.msaa = msaa;
    EXPECT_TRUE(is_near(middle(), {0.5, 0.25, 0.125, 1}, 0.003));
  }
}

TEST_F(GaussianSplats, AnEdgeBeforeThemIsSmoothedInTheirOwnColour) {
  add(splat({0, 0, -2}, {0.6, 0.2, 0.1, 1}), {});
  add(square(), unlit({0, 0, 0, 1}), {{1, 0, 0}});
  shot.options.antialiasing.msaa = true;
  EXPECT_NEAR(middle().r, 0.3, 0.01);
  shot.options.antialiasing = {.msaa = false, .samples = 16};
  EXPECT_NEAR(middle().r, 0.3, 0.05);
  shot.format = PixelFormat::rgba8;
  render();
  EXPECT_TRUE(is_near(at(-0.5, 0), {0.798, 0.485, 0.349, 0.99}, 0.006));
}

TEST_F(GaussianSplats, TheirSolidPartsHaveADepthAndCanBePicked) {
  add(square(), unlit({0, 0, 0, 1}));
  const NodeId node = add(splat({0, 0, 2}, {1, 1, 1, 1}, glm::vec3(0.2)), {});
  shot.with_data = true;
  render();
  EXPECT_NEAR(picture.data.depths[32 * 65 + 32], 3, 1e-3);
  EXPECT_NEAR(picture.data.depths[32 * 65 + 45], 5, 1e-3);
  EXPECT_EQ(renderer.pick(scene, shot, {32, 32}).value().node, node);
}

TEST_F(GaussianSplats, ManyAreSortedAsFewAre) {
  constexpr int count = 200'000;
  std::vector<glm::vec3> positions;
  std::vector<glm::vec4> colors;
  for (int i = 0; i < count; ++i) {
    const int rank = i * 7919 % count;
    positions.emplace_back(rank % 100 == 0 ? 0 : 0.9, 0, -1e-3 * rank);
    colors.emplace_back(rank == 0, rank == 100, rank > 100, 0.5);
  }
  add({.topology = Topology::points,
       .positions = positions,
       .splats = {std::vector(count, glm::vec3(0.001F)),
                  std::vector(count, glm::vec4(0, 0, 0, 1)),
                  colors,
                  {},
                  true}},
      {});
  EXPECT_TRUE(is_near(middle(), {0.5, 0.25, 0.25, 1}, 0.005));
}

TEST_F(GaussianSplats, InvalidOnesAreRefused) {
  Primitive broken = splat({0, 0, 0}, {1, 1, 1, 1});
  broken.splats.rotations = {};
  add(broken, {});
  EXPECT_THAT(error_of([&] { render(); }), testing::HasSubstr("splats need rotations"));
}

}  // namespace
}  // namespace diorama::test
