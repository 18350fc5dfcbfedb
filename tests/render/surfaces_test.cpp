#include <algorithm>
#include <numbers>

#include <glm/gtc/quaternion.hpp>

#include "diorama/bake.hpp"
#include "fixture.hpp"
#include "image/convert.hpp"

namespace diorama::test {
namespace {

constexpr glm::vec4 red(1, 0, 0, 1);
constexpr glm::vec4 green(0, 1, 0, 1);
constexpr glm::vec4 blue(0, 0, 1, 1);
constexpr glm::vec4 white(1);
constexpr glm::vec4 nothing(0);

class Surfaces : public RenderTest {
 protected:
  /// Red and green above blue and white.
  Material quartered() {
    Material material = unlit(white);
    material.base_color_map = add_map(
        image_of(2, {{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 255, 0}}));
    return material;
  }
  Material& material() { return scene.materials.edit(scene.materials.ids().back()); }
};

TEST_F(Surfaces, ATextureStartsAtTheTopLeftAndMasksByItsAlpha) {
  add(square(), quartered());
  render();
  EXPECT_EQ(at(-0.5, 0.5), red);
  EXPECT_EQ(at(0.5, 0.5), green);
  EXPECT_EQ(at(0.5, -0.5), white);

  material().alpha_mode = AlphaMode::mask;
  render();
  EXPECT_EQ(at(-0.5, -0.5), blue);
  EXPECT_EQ(at(0.5, -0.5), nothing);
}

TEST_F(Surfaces, TransformsWrapModesAndTheSecondUvSetChooseTheTexel) {
  Primitive primitive = square();
  primitive.uvs[1] = std::vector<glm::vec2>(4, {0.25, 0.75});
  add(primitive, quartered());
  const auto top_left_with = [&](const UvTransform& transform, Wrap wrap, uint8_t uv_set = 0) {
    TextureMap& map = material().base_color_map;
    map = {map.texture,
           {Filter::nearest, Filter::nearest, MipFilter::none, wrap, wrap},
           uv_set,
           transform};
    render();
    return at(-0.5, 0.5);
  };
  EXPECT_EQ(top_left_with({.offset = {1, 0}}, Wrap::repeat), red);
  EXPECT_EQ(top_left_with({.offset = {1, 0}}, Wrap::mirrored_repeat), green);
  EXPECT_EQ(top_left_with({.offset = {0, 2}}, Wrap::clamp_to_edge), blue);
  EXPECT_EQ(top_left_with({.scale = {3, 1}}, Wrap::repeat), green);
  // A quarter turn takes (u, v) to (v, -u).
  EXPECT_EQ(top_left_with({.rotation = std::numbers::pi_v<float> / 2}, Wrap::repeat), blue);
  EXPECT_EQ(top_left_with({}, Wrap::repeat, 1), blue);
}

TEST_F(Surfaces, ADistantCheckerboardAveragesInLinearLight) {
  std::vector<glm::u8vec4> checks(size_t{512} * 512);
  for (size_t i = 0; i < checks.size(); ++i)
    checks[i] = {glm::u8vec3((i + i / 512) % 2 * 255), 255};
  add(square(), unlit(white));
  material().base_color_map = add_map(image_of(512, checks), {});
  render();
  EXPECT_NEAR(at(0.1, 0.2).r, 0.5, 0.01);
}

TEST_F(Surfaces, Bc7LooksTheSameDecodedOnTheHostOrSampledByTheDevice) {
  std::vector<glm::u8vec4> ramp(size_t{37} * 22);
  for (size_t i = 0; i < ramp.size(); ++i) ramp[i] = {i % 37 * 7, i / 37 * 11, 0, 255};
  add(square(), unlit(white));
  material().base_color_map = add_map(image_of(37, ramp));
  scene = bake(scene);
  const TextureId texture = material().base_color_map.texture;
  for (Image& level : scene.textures.edit(texture).levels) {
    level = convert_image(level, PixelFormat::bc7, ColorSpace::srgb);
  }
  shot.options.textures.compressed = Toggle::off;
  const Image decoded = render().image;
  EXPECT_GT(at(0.9, -0.9).g, 0.6);
  SKIP_ON_THE_NATIVE_DEVICE("compressed textures");
  shot.options.textures.compressed = Toggle::on;
  EXPECT_LT(largest_difference(decoded, render().image), 0.01);
  EXPECT_GT(picture.stats.bytes_uploaded, 0U);
}

TEST_F(Surfaces, ALeafSmallerThanAPixelKeepsItsOwnPartOfAnAtlas) {
  std::vector atlas(size_t{64} * 64, glm::u8vec4(255));
  for (size_t i = 0; i < atlas.size(); ++i) {
    if (i % 64 < 16 && i / 64 < 16) atlas[i] = {0, 255, 0, 255};
  }
  Primitive leaf = square();
  leaf.uvs[0] = {{0.05, 0.2}, {0.2, 0.2}, {0.2, 0.05}, {0.05, 0.05}};
  // It covers one sample of the middle pixel, and not its centre.
  const float pixel = 2.0F / 65;
  add(leaf, unlit(white),
      {.translation = {-0.125 * pixel, 0.375 * pixel, 0}, .scale = glm::vec3(0.1F * pixel)});
  material().base_color_map = add_map(image_of(64, atlas), {});
  shot.options.antialiasing.msaa = true;
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0, 1, 0, 0.25}, 0.02));
}

TEST_F(Surfaces, VertexColoursMultiplyTheBaseColour) {
  Primitive primitive = square();
  primitive.colors = {red, green, green, red};
  add(primitive, unlit({1, 0.5, 1, 1}));
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0.5, 0.25, 0, 1}, 1e-3));
}

TEST_F(Surfaces, BackFacesAreCulledAndMirroredInstancesKeepTheirFronts) {
  const NodeId plain = add(square(), unlit(green), {{-0.6, 0, 0}, {1, 0, 0, 0}, glm::vec3(0.2F)});
  scene.nodes.add(scene.nodes[plain], {.scale = {-0.2, 0.2, 0.2}});
  scene.nodes.add(scene.nodes[plain], {{0.6, 0, 0}, {0, 0, 1, 0}, glm::vec3(0.2F)});
  render();
  EXPECT_EQ(at(-0.6, 0), green);
  EXPECT_EQ(at(0, 0), green);
  EXPECT_EQ(at(0.6, 0), nothing);
}

TEST_F(Surfaces, PointsAndLinesWithoutNormalsAreUnlit) {
  shot.options.points.size = 9;
  add({.topology = Topology::points, .positions = {{0, 0.5, 0}}}, {.base_color = red});
  add({.topology = Topology::lines, .positions = {{-1, 0, 0}, {1, 0, 0}}}, {.base_color = blue});
  render();
  EXPECT_EQ(at(0.1, 0.5), red);
  EXPECT_EQ(at(0.2, 0.5), nothing);
  EXPECT_EQ(at(0.3, 0), blue);
}

TEST_F(Surfaces, WireframeDrawsEdgesOverOrInsteadOfFaces) {
  add(square(), unlit(blue));
  shot.options.wireframe = {WireframeMode::overlay, red};
  render();
  EXPECT_EQ(at(0, 0), red);
  EXPECT_EQ(at(0.5, -0.5), blue);
  shot.options.wireframe.mode = WireframeMode::only;
  render();
  EXPECT_EQ(at(0, 0), red);
  EXPECT_EQ(at(0.5, -0.5), nothing);
}

TEST_F(Surfaces, MsaaGivesAnEdgePartialAlphaWithNoDarkFringe) {
  add(square(), unlit({0.5, 0.25, 1, 1}), {{-1, 0, 0}});
  shot.options.antialiasing.msaa = true;
  render();
  EXPECT_EQ(at(0, 0), glm::vec4(0.5, 0.25, 1, 0.5));
}

TEST_F(Surfaces, DepthTellsApartAMillimetreAtAKilometreAndFarPlanesClip) {
  shot.view =
      look_at({0, 0, 1000}, {0, 0, 0}, {0, 1, 0}, {.vertical_angle = 0.001F, .near = 0.001F});
  add(square(), unlit(green), {{0, 0, 0.001}});
  add(square(), unlit(red));
  render();
  EXPECT_EQ(at(0, 0), green);
  shot.view->camera.far = 999;
  shot.options.culling.mode = CullingMode::none;
  render();
  EXPECT_EQ(at(0, 0), nothing);
}

TEST_F(Surfaces, APictureIsTheSameFarFromTheOriginAndAtAnyScale) {
  const auto picture_at = [&](const glm::dvec3& place, float scale) {
    scene = {};
    add(unit_sphere(), {.metallic = 0}, {place, {1, 0, 0, 0}, glm::vec3(scale)});
    shot.view.reset();
    return render().image;
  };
  const Image reference = picture_at({0, 0, 0}, 1);
  EXPECT_EQ(at(0, 0).a, 1);
  EXPECT_LT(largest_difference(reference, picture_at({5e6 + 0.1, -7e5 + 0.3, 3e6 + 0.7}, 0.01F)),
            0.01);
  EXPECT_LT(largest_difference(reference, picture_at({0, 0, 0}, 1e-6F)), 0.01);
  EXPECT_LT(largest_difference(reference, picture_at({0, 0, 0}, 1e9F)), 0.01);
}

TEST_F(Surfaces, VerticesFarFromTheirOwnOriginDoNotJitter) {
  Primitive far = square();
  far.positions = {{4e6, 4e6, 0}, {4e6 + 1, 4e6, 0}, {4e6 + 1, 4e6 + 1, 0}, {4e6, 4e6 + 1, 0}};
  add(far, unlit(green));
  shot.view->position += glm::dvec3(4e6 + 0.1, 4e6 + 0.1, 0);
  render();
  EXPECT_EQ(at(-0.06, -0.06), green);
  EXPECT_EQ(at(-0.14, 0), nothing);
}

TEST_F(Surfaces, BlendedLayersMatchAnOverCompositeInAnyOrder) {
  const std::array<glm::vec4, 3> layers{{{1, 0, 0, 0.5}, {0, 1, 0, 0.25}, {0, 0, 2, 0.75}}};
  glm::vec3 expected(0.5);
  for (const glm::vec4& layer : layers) expected = glm::mix(expected, glm::vec3(layer), layer.a);
  std::array order{0, 1, 2};
  do {
    scene = {};
    add(square(), unlit({1, 1, 1, 0.9}), {{0, 0, -2}});
    add(square(), unlit({0.5, 0.5, 0.5, 1}), {{0, 0, -1}});
    for (const int layer : order) add(square(), unlit(layers.at(layer)), {{0, 0, layer}});
    shot.options.antialiasing.msaa = order[0] == 1;
    render();
    EXPECT_TRUE(is_near(at(0.2, 0.2), {expected, 1}, 2e-3));
  } while (std::ranges::next_permutation(order).found);
}

TEST_F(Surfaces, UnderMsaaABlendedSurfaceStopsAtTheSamplesThatHideIt) {
  shot.options.antialiasing.msaa = true;
  add(square(), unlit(red), {{-1, 0, 1}});
  add(square(), unlit({0, 1, 0, 0.5}));
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0.5 / 0.75, 0.25 / 0.75, 0, 0.75}, 1e-3));
  EXPECT_EQ(at(0.5, 0.5), glm::vec4(0, 1, 0, 0.5));
}

TEST_F(Surfaces, TheFragmentPoolGrowsForHundredsOfLayers) {
  shot.width = shot.height = 9;
  const NodeId first = add(square(), unlit({1, 1, 1, 1.0 / 128}));
  for (int layer = 1; layer < 300; ++layer) scene.nodes.add(scene.nodes[first], {{0, 0, -layer}});
  if (!tests_native_device()) {
    renderer.submit(scene, shot);
    EXPECT_THAT(renderer.collect().warnings,
                testing::ElementsAre(testing::HasSubstr("transparent")));
  }

  shot.width = shot.height = 17;
  render();
  EXPECT_TRUE(picture.warnings.empty());
  EXPECT_NEAR(at(0.5, 0).a, 1 - std::pow(127.0 / 128, 300), 2e-3);
}

struct ToneCase {
  ToneMapping mapping;
  glm::vec3 light;
  glm::vec3 display;  // Linear, worked out from each curve's published formula.
};

TEST_F(Surfaces, ToneCurvesGiveTheirPublishedValues) {
  const ToneCase cases[] = {{ToneMapping::none, {0.5, 0.18, 3}, {0.5, 0.18, 1}},
                            {ToneMapping::reinhard, {1, 3, 0.25}, {0.5, 0.75, 0.2}},
                            {ToneMapping::neutral, {0.5, 0.3, 0.1}, {0.46, 0.26, 0.06}},
                            {ToneMapping::neutral, {2.04, 0.54, 0.14}, {0.9611, 0.3374, 0.1711}},
                            {ToneMapping::aces, glm::vec3(0.6), glm::vec3(0.6191)},
                            {ToneMapping::agx, glm::vec3(0.18), glm::vec3(0.2145)},
                            {ToneMapping::uchimura, {0.4, 1, 0.11}, {0.4, 0.8278, 0.0988}}};
  shot.format = PixelFormat::rgba8;
  add(square(), unlit(white));
  for (const ToneCase& one : cases) {
    material().base_color = {one.light / 2.0F, 1};
    shot.options.tone = {one.mapping, 1};
    render();
    EXPECT_TRUE(is_near(srgb_to_linear(glm::vec3(at(0, 0))), one.display, 0.005));
  }
}

TEST_F(Surfaces, TheBackgroundColourComesOutExactly) {
  shot.format = PixelFormat::rgba8;
  shot.options.background = {BackgroundMode::color, {1, 0.2, 0.6}};
  render();
  EXPECT_TRUE(is_near(at(0, 0), {1, 0.2, 0.6, 1}, 1e-6));
}

}  // namespace
}  // namespace diorama::test
