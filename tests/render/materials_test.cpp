#include <glm/gtc/quaternion.hpp>

#include "fixture.hpp"

namespace diorama::test {
namespace {

class Materials : public RenderTest {
 protected:
  Materials() { shot.environment = uniform_environment(0); }

  /// Replaces the scene with one shape.
  glm::vec3 color_of(const Primitive& shape, const Material& material) {
    scene.nodes = {};
    add(shape, material);
    render();
    return at(0, 0);
  }

  /// A light of one lux that arrives from `direction`.
  void add_sun(const glm::vec3& direction) {
    scene.nodes.add({.light = scene.lights.add({.type = LightType::directional})},
                    {.rotation = glm::quat(glm::vec3(0, 0, 1), glm::normalize(direction))});
  }

  /// Reflects nothing, so that only what passes through it shows.
  static Material glass(const glm::vec3& tint) {
    return {.base_color = {tint, 1},
            .metallic = 0,
            .roughness = 0,
            .specular = {.strength = 0},
            .transmission = {.strength = 1}};
  }
};

TEST_F(Materials, NoLayerGainsOrLosesLightInAWhiteFurnace) {
  shot.environment = uniform_environment(1);
  shot.options.background.mode = BackgroundMode::environment;
  const auto layers = std::to_array<void (*)(Material&)>({
      [](Material& m) { m.clearcoat = {1, 0.3F}; },
      [](Material& m) { m.sheen = {glm::vec3(1), 0.4F}; },
      [](Material& m) { m.ior = 2.4F; },
      [](Material& m) { m.specular.strength = 0.3F; },
      [](Material& m) { m.anisotropy = {0.8F, 1}; },
      [](Material& m) { m.diffuse_transmission.strength = 0.5F; },
      [](Material& m) { m.transmission.strength = 0.7F; },
      [](Material& m) { m.volume = {.thickness = 1, .dispersion = 1}; },
  });
  Primitive ball = unit_sphere();
  ball.tangents = std::vector<glm::vec4>(ball.positions.size(), {0, 1, 0, 1});
  Material material{.metallic = 0.3F, .roughness = 0.5F};
  for (const auto add_layer : layers) {
    add_layer(material);
    color_of(ball, material);
    for (const double x : {0.0, 0.6, 0.95}) EXPECT_TRUE(is_near(at(x, 0), glm::vec4(1), 0.005));
  }
}

TEST_F(Materials, HeadOnReflectanceFollowsTheSpecifications) {
  shot.environment = uniform_environment(1);
  const Material black{.base_color = {0, 0, 0, 1}, .metallic = 0, .roughness = 0};
  const auto reflectance = [&](const auto& change) {
    Material material = black;
    change(material);
    return color_of(square(), material);
  };
  EXPECT_TRUE(is_near(reflectance([](Material& m) { m.ior = 3; }), glm::vec3(0.25F), 0.002));
  EXPECT_TRUE(is_near(reflectance([](Material& m) { m.specular = {0.5F, {50, 1, 0}}; }),
                      {0.5, 0.02, 0}, 0.002));
  EXPECT_TRUE(
      is_near(reflectance([](Material& m) { m.specular_glossiness = {true, {0.9, 0.5, 0.1}}; }),
              {0.9, 0.5, 0.1}, 0.002));
  // The coat takes its 4% from the base's reflection and from its glow.
  EXPECT_TRUE(is_near(reflectance([](Material& m) {
                        m.clearcoat.strength = 1;
                        m.emissive = {1, 0, 0};
                      }),
                      glm::vec3(0.04F + 0.96F * 0.04F) + glm::vec3(0.96F, 0, 0), 0.002));
}

TEST_F(Materials, AQuarterWaveFilmCancelsGreenReflectionAndAHalfWaveOneDoesNot) {
  shot.environment = uniform_environment(1);
  const auto green_under = [&](float waves) {
    const float ior = std::sqrt(1.5F);
    return color_of(square(),
                    {.base_color = {0, 0, 0, 1},
                     .metallic = 0,
                     .roughness = 0,
                     .iridescence = {.strength = 1, .ior = ior, .thickest = waves * 550 / ior}})
        .g;
  };
  EXPECT_LT(green_under(0.25F), 0.003);
  EXPECT_NEAR(green_under(0.5F), 0.04, 0.004);
}

TEST_F(Materials, AnisotropyStretchesAHighlightAlongItsDirection) {
  const auto lit_from = [&](const glm::vec3& direction, float rotation) {
    scene.nodes = {};
    add(square(), {.roughness = 0.2F, .anisotropy = {0.6F, rotation}});
    add_sun(direction);
    return render().image.pixel(32, 32).r;
  };
  // The specification's D and V, with the half vector 22.5 degrees along the grain.
  const float along = glm::mix(0.04F, 1.0F, 0.36F);
  const float slopes = std::pow(std::sin(pi / 8) / along, 2.0F) + std::pow(std::cos(pi / 8), 2.0F);
  const float cosine = std::sqrt(0.5F);
  const float one_bounce = cosine / (pi * along * 0.04F * slopes * slopes) * 0.5F /
                           (cosine + cosine * std::hypot(along, 1.0F));
  const float highlight = lit_from({1, 0, 1}, 0);
  EXPECT_THAT(highlight / one_bounce, testing::AllOf(testing::Ge(1), testing::Lt(1.15)));
  EXPECT_LT(lit_from({0, 1, 1}, 0), highlight / 100);
  EXPECT_NEAR(lit_from({1, 1, std::sqrt(2.0F)}, pi / 4), highlight, 0.03 * highlight);
}

TEST_F(Materials, SheenUnderOneLightAddsUpToItsShareOfAUniformEnvironment) {
  const Material velvet{.base_color = {0, 0, 0, 1},
                        .metallic = 0,
                        .specular = {.strength = 0},
                        .sheen = {glm::vec3(1), 0.7F}};
  shot.environment = uniform_environment(1);
  const float albedo = color_of(square(), velvet).r;
  // Seen head on, only a light's height matters, so each of these stands for a ring of the sky.
  constexpr int rings = 50;
  for (int i = 0; i < rings; ++i) {
    const float z = (i + 0.5F) / rings;
    add_sun({std::sqrt(1 - z * z), 0, z});
  }
  shot.environment = uniform_environment(0);
  EXPECT_NEAR(render().image.pixel(32, 32).r * 2 * pi / rings, albedo, 0.03 * albedo);
  EXPECT_GT(albedo, 0.05);
}

TEST_F(Materials, DiffuseTransmissionGlowsWithLightFromBehind) {
  add(square(),
      {.metallic = 0, .specular = {.strength = 0}, .diffuse_transmission = {0.5F, {1, 0.5, 0}}});
  add_sun({0, 0, -1});
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0.5F / pi, 0.25F / pi, 0, 1}, 0.001));
}

TEST_F(Materials, AVolumeAbsorbsByBeersLawOverItsScaledThickness) {
  add(square(), unlit({1, 1, 1, 1}), {{0, 0, -9}});
  Material material = glass({1, 1, 0.5});
  material.volume = {1.5F, 1, {0.5, 0.9, 1}};
  add(square(), material, {.scale = glm::vec3(2)});
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0.125, 0.729, 0.5, 1}, 0.002));
}

TEST_F(Materials, AVolumeReflectsAtBothOfItsSides) {
  shot.environment = uniform_environment(1);
  shot.options.occlusion.enabled = false;
  const auto reflected = [&](float thickness) {
    Material material = glass({1, 1, 1});
    material.specular.strength = 1;
    material.volume.thickness = thickness;
    scene.nodes = {};
    add(square(), unlit({0, 0, 0, 1}), {{0, 0, -9}});
    add(square(), material);
    return render().image.pixel(32, 32).g;
  };
  EXPECT_NEAR(reflected(0), 0.04, 0.002);
  EXPECT_NEAR(reflected(0.1F), 2 * 0.04 / 1.04, 0.002);
}

TEST_F(Materials, TheEnvironmentLightsRoughMetalAndSheenAsPathsDo) {
  shot.environment = environment_of(
      [](const glm::vec3& to) { return glm::vec3(0.1F + 5 * glm::smoothstep(0.7F, 0.9F, to.y)); });
  const Material velvet{.base_color = {0, 0, 0, 1},
                        .metallic = 0,
                        .specular = {.strength = 0},
                        .sheen = {glm::vec3(1), 0.8F}};
  for (const auto& [material, tolerance] : {std::pair(Material(), 0.06), std::pair(velvet, 0.3)}) {
    scene.nodes = {};
    add(square(), material, {.rotation = glm::quat({-0.5F, 0, 0})});
    shot.options.trace.enabled = false;
    const float drawn = render().image.pixel(32, 32).g;
    shot.options.trace = {.enabled = true, .samples = 64};
    const float traced = render().image.pixel(32, 32).g;
    EXPECT_NEAR(drawn, traced, tolerance * traced);
  }
}

TEST_F(Materials, ASlabShiftsWhatIsBehindItBySnellsLawAndBlueTheMost) {
  shot.width = 401;
  add(square(), unlit({1, 1, 1, 1}), {.translation = {9, 0, -9}, .scale = glm::vec3(9)});
  add(square(), unlit({0, 0, 0, 1}), {.translation = {-9, 0, -9}, .scale = glm::vec3(9)});
  Material material = glass({1, 1, 1});
  material.volume = {.thickness = 1, .dispersion = 20};
  add(square(), material, {.rotation = glm::quat({0, pi / 4, 0}), .scale = glm::vec3(2)});
  render();
  for (int channel = 0; channel < 3; ++channel) {
    const float ior = 1.25F + 0.25F * channel;
    const float shift = 2 * std::sin(pi / 4 - std::asin(std::sin(pi / 4) / ior));
    const double edge = shift * 65 / 401;
    EXPECT_LT(at(edge - 0.008, 0)[channel], 0.1) << channel;
    EXPECT_GT(at(edge + 0.008, 0)[channel], 0.9) << channel;
  }
}

TEST_F(Materials, RoughGlassBlursAndClearGlassLeavesAnEmptyPictureTransparent) {
  add(square(), unlit({1, 1, 1, 1}), {{1, 0, -1}});
  add(square(), glass({1, 1, 1}));
  render();
  EXPECT_TRUE(is_near(at(0.05, 0), glm::vec4(1), 0.002));
  EXPECT_LT(at(-0.05, 0).a, 0.002);
  scene.materials.edit(scene.materials.ids().back()).roughness = 0.8F;
  render();
  EXPECT_THAT(at(-0.1, 0).a, testing::AllOf(testing::Gt(0.15), testing::Lt(0.5)));
}

TEST_F(Materials, BlendsAndGlassStackInDepthOrder) {
  add(square(), glass({1, 0.5, 0.25}), {{0, 0, 3}});
  add(square(), unlit({0, 0, 1, 0.5}), {{0, 0, 2}});
  add(square(), unlit({1, 0, 0, 0.25}), {{0, 0, 4}});
  add(square(), glass({0.5, 1, 1}), {{0, 0, 1}});
  add(square(), unlit({1, 1, 1, 1}));
  const glm::vec3 behind = glm::mix(glm::vec3(0.5, 1, 1), glm::vec3(0, 0, 1), 0.5F);
  const glm::vec3 expected = glm::mix(behind * glm::vec3(1, 0.5, 0.25), glm::vec3(1, 0, 0), 0.25F);
  for (const bool msaa : {false, true}) {
    shot.options.antialiasing.msaa = msaa;
    render();
    EXPECT_TRUE(is_near(at(0, 0), {expected, 1}, 0.004));
  }
}

TEST_F(Materials, MaskedSpecksKeepTheirCoverageAtADistance) {
  std::vector<glm::u8vec4> pixels(size_t{512} * 512, {255, 255, 255, 0});
  uint32_t state = 1;
  for (glm::u8vec4& pixel : pixels)
    pixel.a = (state = state * 1664525 + 1013904223) >> 30 == 0 ? 255 : 0;
  Material leaves = unlit({1, 1, 1, 1});
  leaves.alpha_mode = AlphaMode::mask;
  leaves.base_color_map = add_map(image_of(512, pixels), {});
  add(square(), leaves);
  shot.width = shot.height = 64;
  const auto coverage = [&] {
    render();
    float sum = 0;
    for (uint32_t i = 0; i < 64 * 64; ++i) sum += picture.image.pixel(i % 64, i / 64).a;
    return sum / (64 * 64);
  };
  EXPECT_NEAR(coverage(), 0.25, 0.06);
  shot.options.antialiasing.msaa = true;
  EXPECT_NEAR(coverage(), 0.25, 0.08);
}

TEST_F(Materials, AMasksEdgeTakesSomeSamplesUnderMsaaAndSomePixelsWhenDithered) {
  Material half = unlit({1, 1, 1, 1});
  half.alpha_mode = AlphaMode::mask;
  half.base_color_map = add_map(image_of(2, {{255, 255, 255, 0}, {255, 255, 255, 255}}), {});
  add(square(), half);
  const auto edge_coverage = [&] {
    render();
    float sum = 0;
    for (uint32_t y = 0; y < shot.height; ++y) sum += picture.image.pixel(32, y).a;
    return sum / shot.height;
  };
  shot.options.masks.dither = true;
  EXPECT_NEAR(edge_coverage(), 0.5, 0.15);
  shot.options.masks.dither = false;
  shot.options.antialiasing.msaa = true;
  EXPECT_EQ(edge_coverage(), 0.5);
}

}  // namespace
}  // namespace diorama::test
