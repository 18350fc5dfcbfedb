#include "diorama/animation.hpp"
#include "rooms.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

class Paths : public RayTest {
 protected:
  Paths() {
    use(Quality::traced);
    shot.width = shot.height = 33;
    shot.options.trace.samples = 32;
    shot.options.trace.denoise = false;
    shot.environment = uniform_environment(1);
  }
};

TEST_F(Paths, EveryWhiteMaterialVanishesInAFurnace) {
  const Material plastic{.metallic = 0, .roughness = 0.3F};
  std::vector<Material> materials(10, plastic);
  materials[1] = {.roughness = 0.1F};
  materials[2] = {.roughness = 0.8F};
  materials[3].clearcoat = {.strength = 1, .roughness = 0.2F};
  materials[4].sheen = {.color = glm::vec3(1), .roughness = 0.5F};
  materials[5].diffuse_transmission.strength = 0.5F;
  materials[6].transmission.strength = 1;
  materials[7].transmission.strength = materials[7].volume.thickness = 1;
  materials[8] = materials[7];
  materials[8].volume.dispersion = 1;
  materials[9].specular_glossiness = {
      .enabled = true, .specular = glm::vec3(0.3F), .glossiness = 0.6F};
  // Within a furnace, what one sphere shows of another is no different.
  const auto place = [](size_t i) {
    return glm::dvec3(i % 4, i / 4, 0) * 0.5 - 0.75 * glm::dvec3(1, 1, 0);
  };
  for (size_t i = 0; i < materials.size(); ++i)
    add(unit_sphere(), materials[i], {.translation = place(i), .scale = glm::vec3(0.22F)});
  shot.width = shot.height = 64;
  shot.options.trace.samples = 64;
  shot.options.trace.bounces = 40;
  render();
  for (size_t i = 0; i < materials.size(); ++i)
    EXPECT_TRUE(is_near(around(place(i).x, place(i).y, 0.14), glm::vec4(1), 0.04)) << i;
}

TEST_F(Paths, AGlowingRoomSumsAllItsBounces) {
  Material wall = matte({0.5, 0.25, 0});
  wall.emissive = glm::vec3(1);
  add_sealed_room(wall);
  shot.view = look_at({0, 0, 0.5}, {1, 1, -1});
  render();
  EXPECT_TRUE(is_near(around(0, 0, 0.9), {1 / (1 - 0.5), 1 / (1 - 0.25), 1, 1}, 0.02));

  shot.options.trace.bounces = 1;
  render();
  EXPECT_TRUE(is_near(around(0, 0, 0.9), {1.5, 1.25, 1, 1}, 0.02));
}

TEST_F(Paths, ALampFollowsTheInverseSquareAndCosineLaws) {
  add(square(), matte(glm::vec3(0.5F)));
  add_lamp({0, 0, 1}, 10);
  add_lamp({0, 0, 2}, 20, {0, 0, 1});
  shot.options.environment.intensity = 0;
  shot.options.trace.samples = 128;
  render();
  const auto lit = [](double candela, double height, double aside) {
    return 0.5 / pi * candela * height / std::pow(height * height + aside * aside, 1.5);
  };
  for (const double x : {0.0, 20.0 / 33}) {
    const double white = lit(10, 1, x);
    EXPECT_TRUE(is_near(at(x, 0), {white, white, white + lit(20, 2, x), 1}, 0.03)) << x;
  }
}

TEST_F(Paths, AnEmitterGivesWhatItsFormFactorSays) {
  add(square(), matte(glm::vec3(1)));
  // The camera looks through its back.
  const NodeId panel = add_wall(glowing({4, 2, 1}), {0, 0, 1}, {0, 0, -1}, 0.5F);
  shot.options.environment.intensity = 0;
  render();
  // From a point to a square above it, whose half side over its height is 0.5.
  const float ratio = 0.5F / std::sqrt(1.25F);
  const float factor = 4 / pi * ratio * std::atan(ratio);
  EXPECT_TRUE(is_near(around(0, 0, 0.06), {glm::vec3(4, 2, 1) * factor, 1}, 0.02));

  scene.nodes.set_local(panel, {.translation = {0.6, 0, 1}, .scale = glm::vec3(0.3F)});
  render();
  EXPECT_EQ(at(0, 0).r, 0) << "a one-sided emitter is dark behind";
}

TEST_F(Paths, TheRasteriserAgreesWithThemOnAConvexShapeUnderASmallSun) {
  add(unit_sphere(), {.base_color = {0.8, 0.4, 0.2, 1}, .metallic = 0, .roughness = 0.9F});
  const glm::vec3 sun = glm::normalize(glm::vec3(1, 2, 2));
  shot.environment = environment_of(
      [&](const glm::vec3& way) { return glm::vec3(glm::dot(way, sun) > 0.99F ? 60 : 0.2); });
  shot.options.environment.rotation = -50;
  const Picture traced = render();
  use(Quality::preview);
  const Picture drawn = render();
  for (const glm::dvec2 place : {glm::dvec2(0), {-0.5, 0.4}, {0.5, 0.3}, {0, -0.5}}) {
    picture = drawn;
    const glm::vec4 expected = around(place.x, place.y);
    picture = traced;
    EXPECT_TRUE(is_near(around(place.x, place.y), expected, 0.04)) << to_text(place);
  }
}

TEST_F(Paths, ASunTooBrightForHalfFloatsKeepsItsLight) {
  add(square(), matte(glm::vec3(1)));
  const auto light_from = [&](float sun) {
    shot.environment =
        environment_of([&](const glm::vec3& way) { return glm::vec3(way.z > 0.99F ? sun : 0); });
    shot.options.environment.intensity = 10 / sun;
    render();
    return around(0, 0, 0.5).g;
  };
  EXPECT_NEAR(light_from(1e6F) / light_from(100), 1, 0.01);
}

TEST_F(Paths, AVolumeAbsorbsAlongTheWayThroughIt) {
  Material glass{.metallic = 0, .roughness = 0, .ior = 1};
  glass.transmission.strength = 1;
  // Only the shape counts, not this thickness.
  glass.volume = {.thickness = 9, .attenuation_distance = 1, .attenuation_color = {0.5, 0.8, 1}};
  add(unit_sphere(), glass);
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0.25, 0.64, 1, 1}, 0.02));
}

TEST_F(Paths, ABallOfGlassTurnsWhatIsBehindItOver) {
  Material glass{.metallic = 0, .roughness = 0};
  glass.transmission.strength = glass.volume.thickness = 1;
  add(unit_sphere(), glass);
  shot.environment = environment_of([](const glm::vec3& way) { return glm::vec3(way.y > 0); });
  render();
  EXPECT_LT(around(0, 0.4).g, 0.15);
  EXPECT_GT(around(0, -0.4).g, 0.85);
}

TEST_F(Paths, MasksBlendsAndPanesLetTheBackgroundAndTheLightThrough) {
  Material leaf = matte(glm::vec3(0));
  leaf.alpha_mode = AlphaMode::mask;
  leaf.base_color_map = add_map(image_of(2, {{0, 0, 0, 255}, {0, 0, 0, 0}}));
  Material veil = matte(glm::vec3(0));
  veil.base_color.a = 0.25F;
  veil.alpha_mode = AlphaMode::blend;
  Material pane = matte(glm::vec3(0.5F));
  pane.roughness = 0;
  pane.transmission.strength = 1;
  add_wall(leaf, {-0.5, 0.5, 1}, {0, 0, 1}, 0.5F);
  add_wall(veil, {0.5, 0.5, 1}, {0, 0, 1}, 0.5F);
  add_wall(pane, {0.5, -0.5, 1}, {0, 0, 1}, 0.5F);
  shot.options.environment.intensity = 0;
  const std::pair<glm::dvec2, double> passing[] = {
      {{-0.75, 0.5}, 0}, {{-0.25, 0.5}, 1}, {{0.5, 0.5}, 0.75}, {{0.5, -0.5}, 0.5}};
  render();
  for (const auto& [place, share] : passing)
    EXPECT_NEAR(around(place.x, place.y).a, 1 - share, 0.02) << to_text(place);

  add(square(), matte(glm::vec3(1)));
  shot.options.sun = {.intensity = pi, .azimuth = 0, .elevation = 0};
  shot.options.trace.bounces = 1;
  render();
  for (const auto& [place, share] : passing)
    EXPECT_NEAR(around(place.x, place.y).r, share * share, 0.03) << to_text(place);
}

TEST_F(Paths, AnEdgeHasItsCoverageAndNoDarkFringe) {
  // Its edge runs through the middle of a column of pixels.
  add_wall(unlit({1, 0.5, 0.25, 1}), {-1, 0, 0}, {0, 0, 1});
  shot.options.trace.denoise = true;
  render();
  EXPECT_TRUE(is_near(at(0, 0), {1, 0.5, 0.25, 0.5}, 0.02));
  EXPECT_EQ(at(0.2, 0).a, 0);

  const Image blue = image_of(1, {{0, 0, 255, 255}});
  scene.sprites.add({add_flipbook(scene, {.loops = true}, {&blue, 1}), {}, {0, 0, -1}});
  render();
  EXPECT_TRUE(is_near(at(0, 0), {0.5, 0.25, 0.625, 1}, 0.02)) << "over a sprite";
}

TEST_F(Paths, TheGroundCatchesTheShareOfTheSkyThatARoofHides) {
  add_wall(matte(glm::vec3(0)), {0, 1, 0}, {0, -1, 0}, 0.5F);
  shot.view = look_at({0, 5, 0}, {0, 0, 0}, {0, 0, -1}, {.projection = Projection::orthographic});
  shot.options.shadows.ground = true;
  shot.ground_height = 0;
  shot.options.trace.samples = 128;
  render();
  const float ratio = 0.5F / std::sqrt(1.25F);
  EXPECT_NEAR(around(0, 0).a, 4 / pi * ratio * std::atan(ratio), 0.02);
}

TEST_F(Paths, TheDenoiserComesCloserToManyPaths) {
  add_cornell_box();
  shot.width = shot.height = 48;
  shot.options.trace.samples = 256;
  const Image truth = render().image;
  const auto error = [&] {
    render();
    double sum = 0;
    for (uint32_t y = 14; y < 44; ++y) {
      for (uint32_t x = 4; x < 44; ++x)
        sum += glm::distance(picture.image.pixel(x, y), truth.pixel(x, y));
    }
    return sum;
  };
  shot.options.trace.samples = 4;
  const double noisy = error();
  shot.options.trace.denoise = true;
  EXPECT_LT(error(), 0.6 * noisy);
}

TEST_F(Paths, PicturesThatContinueAddUpUntilSomethingChanges) {
  add_cornell_box();
  shot.options.trace.samples = 3;
  const Image whole = render().image;
  EXPECT_EQ(picture.stats.samples, 3);
  EXPECT_EQ(largest_difference(render().image, whole), 0);

  shot.options.trace.samples = 1;
  shot.options.antialiasing.temporal = true;
  render();
  shot.time_step = 0.1;
  render();
  EXPECT_EQ(largest_difference(render().image, whole), 0);
  shot.options.tone.exposure = 1;
  EXPECT_EQ(render().stats.samples, 4);

  scene.materials.edit(scene.materials.ids()[0]).base_color.r = 0.1F;
  EXPECT_EQ(render().stats.samples, 1);
  EXPECT_EQ(render().stats.samples, 2);
  add_lamp({0, 0, 0}, 1);
  EXPECT_EQ(render().stats.samples, 1);
  shot.view->position.x += 0.1;
  EXPECT_EQ(render().stats.samples, 1);
  shot.ground_height = -2;
  EXPECT_EQ(render().stats.samples, 1);
}

TEST_F(Paths, ASeedChangesTheNoiseAndNotTheLight) {
  add_cornell_box();
  const Image first = render().image;
  const glm::vec4 mean = around(0, -0.2, 0.6);
  shot.options.trace.seed = 7;
  EXPECT_GT(largest_difference(render().image, first), 0.01);
  EXPECT_TRUE(is_near(around(0, -0.2, 0.6) / mean, glm::vec4(1), 0.03));
}

TEST_F(Paths, ATimeLimitEndsThePictureAfterAtLeastOnePath) {
  add(square(), unlit({0, 1, 0, 1}));
  shot.options.trace.samples = 65536;
  shot.options.trace.time_limit = 1e-9F;
  EXPECT_LE(render().stats.samples, 2U);
  EXPECT_EQ(at(0, 0), glm::vec4(0, 1, 0, 1));
}

TEST_F(Paths, ASettledPixelTakesOnlyAQuarterOfThem) {
  add_cornell_box();
  const Image quarter = render().image;
  shot.options.trace.samples *= 4;
  const Image whole = render().image;
  shot.options.trace.tolerance = 1;
  EXPECT_EQ(largest_difference(render().image, quarter), 0);
  shot.options.trace.tolerance = 1e-4F;
  EXPECT_LT(compare_images(render().image, whole).rms, 0.1 * compare_images(quarter, whole).rms);
}

TEST_F(Paths, TheDenoiserLeavesDetailThatIsNoNoise) {
  std::vector<glm::u8vec4> bumps(size_t{32} * 32);
  for (size_t i = 0; i < bumps.size(); ++i)
    bumps[i] = {98 + i * i % 61, 98 + i * i * i % 59, 255, 255};
  add(square(), {.roughness = 0.3F, .normal_map = add_map(image_of(32, bumps), {})});
  shot.environment =
      environment_of([](const glm::vec3& way) { return glm::vec3(way.x + way.y > 0 ? 1 : 0.1); });
  shot.options.trace.samples = 256;
  const Image truth = render().image;
  shot.options.trace = {
      .enabled = true, .samples = 32, .denoise = false, .denoiser = Denoiser::built_in, .seed = 1};
  const double noisy = compare_images(render().image, truth).rms;
  EXPECT_EQ(picture.stats.denoiser, "");
  shot.options.trace.denoise = true;
  EXPECT_LE(compare_images(render().image, truth).rms, noisy);
  EXPECT_EQ(picture.stats.denoiser, "built-in");
}

TEST_F(Paths, OpenImageDenoiseRunsOrSaysHowToInstallIt) {
  add_cornell_box();
  shot.options.trace.samples = 128;
  const Image truth = render().image;
  shot.options.trace.samples = 4;
  const double noisy = compare_images(render().image, truth).rms;
  shot.options.trace.denoise = true;
  shot.options.trace.denoiser = Denoiser::open_image_denoise;
  if (const std::string error = error_of([&] { render(); }); error != "no error") {
    EXPECT_THAT(error, HasSubstr("install-dependencies denoiser"));
    GTEST_SKIP() << "Open Image Denoise is not installed";
  }
  EXPECT_EQ(picture.stats.denoiser, "Open Image Denoise");
  EXPECT_LT(compare_images(picture.image, truth).rms, 0.7 * noisy);
}

TEST_F(Paths, APictureOfSeveralSubmissionsHasNoGap) {
  add(square(), unlit({0, 1, 0, 1}), {.scale = {100, 1.1, 1}});
  shot.width = 8192;
  shot.height = 100;
  shot.options.trace.samples = 1;
  render();
  for (uint32_t y = 0; y < shot.height; ++y)
    ASSERT_EQ(picture.image.pixel(8191, y), glm::vec4(0, 1, 0, 1)) << y;
}

TEST_F(Paths, PointsAndLinesAreDrawnAtTheirDepth) {
  add(square(), unlit({1, 0, 0, 1}), {.scale = glm::vec3(0.5F)});
  const Primitive line{.topology = Topology::lines, .positions = {{-1, 0, 0}, {1, 0, 0}}};
  add(line, unlit({0, 1, 0, 1}), {.translation = {0, 0, 1}});
  add(line, unlit({0, 0, 1, 1}), {.translation = {0, 8.0 / 33, -1}});
  render();
  EXPECT_GT(at(0, 0).g, 0.9);
  EXPECT_EQ(at(0, 8.0 / 33).b, 0);
  EXPECT_GT(at(0.8, 8.0 / 33).b, 0.9);
}

TEST_F(Paths, AreRefusedWithoutRayQueries) {
  Renderer plain({.device = tested_device().device, .ray_queries = false});
  EXPECT_THAT(error_of([&] { plain.render(scene, shot); }), HasSubstr("lacks ray queries"));
}

}  // namespace
}  // namespace diorama::test
