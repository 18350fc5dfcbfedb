#include <glm/gtc/quaternion.hpp>

#include "environment/albedo_table.hpp"
#include "fixture.hpp"

namespace diorama::test {
namespace {

/// The specular term of glTF's Appendix B without Fresnel, for the normal +Z.
float gltf_specular(const glm::vec3& view, const glm::vec3& light, float roughness) {
  const float a2 = std::pow(roughness, 4.0F);
  const float half = glm::normalize(view + light).z;
  const float distribution = a2 / (pi * std::pow(half * half * (a2 - 1) + 1, 2.0F));
  return distribution * 0.5F /
         (light.z * std::sqrt(a2 + (1 - a2) * view.z * view.z) +
          view.z * std::sqrt(a2 + (1 - a2) * light.z * light.z));
}

float integrate_specular(float cosine, float roughness) {
  constexpr int steps = 400;
  const glm::vec3 view(std::sqrt(1 - cosine * cosine), 0, cosine);
  double sum = 0;
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j) {
      const float z = (i + 0.5F) / steps;
      const float azimuth = 2 * pi * (j + 0.5F) / steps;
      const glm::vec3 light(std::sqrt(1 - z * z) * glm::vec2(std::cos(azimuth), std::sin(azimuth)),
                            z);
      sum += gltf_specular(view, light, roughness) * z;
    }
  }
  return static_cast<float>(sum * 2 * pi / (steps * steps));
}

TEST(AlbedoTable, AgreesWithBruteForceIntegration) {
  for (const float roughness : {0.4F, 0.7F, 1.0F}) {
    for (const float cosine : {0.2F, 0.6F, 1.0F}) {
      const glm::vec2 albedo = render::ggx_albedo(cosine, roughness);
      EXPECT_NEAR(albedo.x + albedo.y, integrate_specular(cosine, roughness), 0.01);
    }
  }
}

class Shading : public RenderTest {
 protected:
  static Material matte() { return {.metallic = 0}; }
  void add_light(const Light& light, const Transform& local = {}) {
    scene.nodes.add({.light = scene.lights.add(light)}, local);
    shot.options.environment.intensity = 0;
  }
  /// Red, green and blue grow along X, Y and Z, so a picture shows where its light came from.
  void use_gradient_environment() {
    shot.environment = environment_of([](const glm::vec3& direction) { return direction + 1.0F; });
  }
  glm::vec3 mirrored_direction(double x, double y) const { return glm::vec3(at(x, y)) - 1.0F; }
};

TEST_F(Shading, WhiteSurfacesVanishInAWhiteFurnace) {
  shot.environment = uniform_environment(1);
  shot.options.background.mode = BackgroundMode::environment;
  add(unit_sphere(), {});
  for (const float metallic : {0.0F, 0.5F, 1.0F}) {
    for (const float roughness : {0.0F, 0.5F, 1.0F}) {
      scene.materials.edit(scene.materials.ids()[0]) = {.metallic = metallic,
                                                        .roughness = roughness};
      render();
      for (const double x : {0.0, 0.5, 0.9}) EXPECT_TRUE(is_near(at(x, 0), glm::vec4(1), 0.005));
    }
  }
}

TEST_F(Shading, AMirrorShowsTheEnvironmentInTheReflectedDirection) {
  use_gradient_environment();
  add(unit_sphere(), {.roughness = 0});
  render();
  const double tilt = std::sqrt(0.5);
  EXPECT_TRUE(is_near(mirrored_direction(0, 0), {0, 0, 1}, 0.03));
  EXPECT_TRUE(is_near(mirrored_direction(tilt, 0), {1, 0, 0}, 0.03));
  EXPECT_TRUE(is_near(mirrored_direction(0, -tilt), {0, -1, 0}, 0.03));

  shot.options.environment.rotation = 90;  // What lay along +X now lies along -Z.
  render();
  EXPECT_TRUE(is_near(mirrored_direction(0, 0), {-1, 0, 0}, 0.03));
}

TEST_F(Shading, AMatteSurfaceShowsTheCosineWeightedEnvironment) {
  use_gradient_environment();
  add(square(), matte());
  render();
  // The cosine-weighted mean of z over a hemisphere is 2/3.
  EXPECT_TRUE(is_near(at(0, 0), {1, 1, 1 + 2.0 / 3, 1}, 0.015));
}

TEST_F(Shading, TheSkyboxFollowsTheEquirectangularConvention) {
  use_gradient_environment();
  shot.options.background.mode = BackgroundMode::environment;
  shot.view = look_at({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {.vertical_angle = pi / 2});
  render();
  EXPECT_TRUE(is_near(mirrored_direction(0, 0), {1, 0, 0}, 0.02));
  EXPECT_TRUE(is_near(mirrored_direction(0.5, 0.8), glm::normalize(glm::vec3(1, 0.8, 0.5)), 0.02));
}

TEST_F(Shading, AWhiteMetalFollowsTheSpecificationsLobeWithItsEnergyRestored) {
  const float angle = 0.5F;
  add_light({.type = LightType::directional, .intensity = 2},
            {.rotation = glm::angleAxis(angle, glm::vec3(0, 1, 0))});
  add(square(), {.roughness = 0.6F});
  render();
  const glm::vec3 light(std::sin(angle), 0, std::cos(angle));
  EXPECT_NEAR(at(0, 0).r,
              2 * gltf_specular({0, 0, 1}, light, 0.6F) * light.z / integrate_specular(1, 0.6F),
              0.005);
}

TEST_F(Shading, PointLightsFallWithTheSquareOfDistanceAndFadeAtTheirRange) {
  add(square(), matte());
  add_light({.color = {1, 0, 0}, .intensity = 4 * pi}, {{0, 0, 2}});
  add_light({.color = {0, 1, 0}, .intensity = 4 * pi}, {{0, 0, 4}});
  add_light({.color = {0, 0, 1}, .intensity = 4 * pi, .range = 2.5F}, {{0, 0, 2}});
  render();
  EXPECT_TRUE(is_near(at(0, 0), {1, 0.25, 1 - std::pow(2 / 2.5, 4), 1}, 0.01));

  scene.nodes.set_visible(scene.nodes.roots()[1], false);
  render();
  EXPECT_EQ(at(0, 0).r, 0);
}

TEST_F(Shading, ASpotLightsOnlyItsCone) {
  add(square(), matte());
  add_light({.type = LightType::spot,
             .intensity = pi,
             .inner_cone_angle = std::atan(0.3F),
             .outer_cone_angle = std::atan(0.6F)},
            {{0, 0, 1}});
  render();
  EXPECT_NEAR(at(0, 0).r, 1, 0.01);
  EXPECT_THAT(at(0.45, 0).r, testing::AllOf(testing::Gt(0.1), testing::Lt(0.4)));
  EXPECT_EQ(at(0.65, 0).r, 0);
}

TEST_F(Shading, ANormalMapTiltsRightAndUpWithGeneratedTangentsAndMirrorsWithItsNode) {
  use_gradient_environment();
  // A normal 22.5 degrees off the axis reflects the view by 45.
  const auto texel = [](glm::vec3 normal) {
    return glm::u8vec4(glm::round(normal * 127.5F + 127.5F), 255);
  };
  const float sine = std::sin(pi / 8);
  const float cosine = std::cos(pi / 8);
  const Image normals = image_of(2, {texel({sine, 0, cosine}), texel({0, sine, cosine})});
  const NodeId node = add(square(), {.roughness = 0, .normal_map = add_map(normals)});
  const float diagonal = std::sqrt(0.5F);
  render();
  EXPECT_TRUE(is_near(mirrored_direction(-0.5, 0), {diagonal, 0, diagonal}, 0.03));
  EXPECT_TRUE(is_near(mirrored_direction(0.5, 0), {0, diagonal, diagonal}, 0.03));

  scene.nodes.set_local(node, {.scale = {-1, 1, 1}});
  render();
  EXPECT_TRUE(is_near(mirrored_direction(0.5, 0), {-diagonal, 0, diagonal}, 0.03));
  EXPECT_TRUE(is_near(mirrored_direction(-0.5, 0), {0, diagonal, diagonal}, 0.03));
}

TEST_F(Shading, MissingNormalsAreTheFacesAndStretchedNormalsStayPerpendicular) {
  use_gradient_environment();
  Primitive slope = square();
  slope.positions = {{-1, -1, 1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, 1}};
  for (const bool has_normals : {false, true}) {
    slope.normals = std::vector<glm::vec3>(has_normals ? 4 : 0, glm::normalize(glm::vec3(1, 0, 1)));
    scene = {};
    add(slope, {.roughness = 0}, {.scale = {2, 1, 1}});
    render();
    EXPECT_TRUE(is_near(mirrored_direction(0, 0), {0.8, 0, 0.6}, 0.03));
  }
}

TEST_F(Shading, TheBackOfADoubleSidedSurfaceIsLitAsAFront) {
  use_gradient_environment();
  add(square(), {.metallic = 0, .double_sided = true},
      {.rotation = glm::angleAxis(pi, glm::vec3(0, 1, 0))});
  render();
  EXPECT_NEAR(at(0, 0).b, 1 + 2.0 / 3, 0.015);
}

TEST_F(Shading, MapsReadTheChannelsThatGltfNames) {
  shot.environment = uniform_environment(1);
  const TextureMap packed = add_map(image_of(2, {{255, 0, 255, 255}, {51, 0, 0, 255}}));
  add(square(), {.base_color = {1, 0, 0, 1},
                 .occlusion_strength = 0.5F,
                 .emissive = {0, 0, 0.5F},
                 .emissive_strength = 8,
                 .metallic_roughness_map = packed,
                 .occlusion_map = packed,
                 .emissive_map = add_map(image_of(1, {{255, 255, 188, 255}}))});
  render();
  const double emitted = 4 * 0.5029;  // 188 in sRGB.
  EXPECT_TRUE(is_near(at(-0.5, 0), {1, 0, emitted, 1}, 0.015));
  EXPECT_TRUE(is_near(at(0.5, 0), {0.6, 0.6 * 0.04, 0.6 * 0.04 + emitted, 1}, 0.015));
}

TEST_F(Shading, BrokenValuesInAnEnvironmentDoNotSpread) {
  shot.environment = environment_of([](const glm::vec3& direction) {
    return direction.z > 0.99F ? glm::vec3(NAN, -5, 1) : glm::vec3(1);
  });
  add(square(), matte());
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0.98, 0.98, 1, 1}, 0.01));
}

}  // namespace
}  // namespace diorama::test
