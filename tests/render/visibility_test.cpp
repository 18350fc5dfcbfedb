#include <random>

#include <glm/gtc/quaternion.hpp>

#include "diorama/bake.hpp"
#include "fixture.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

/// Checks that what makes frames faster leaves their pictures alone.
class Visibility : public RenderTest {
 protected:
  Visibility() {
    shot.width = 161;
    shot.height = 97;
  }

  /// Walls, and among them rings of every kind and size, down to triangles far below a pixel.
  void build_town(const glm::dvec3& center = {}) {
    std::mt19937 random(5);
    const auto between = [&](float low, float high) {
      return std::uniform_real_distribution(low, high)(random);
    };
    const TextureMap holes = add_map(image_of(2, {{255, 255, 255, 255}, {0, 0, 0, 0}}));
    std::vector<MeshId> meshes;
    for (int i = 0; i < 12; ++i) {
      Primitive shape = i < 4 ? square() : bumpy_ring(6 * i, 2 * i);
      Material material =
          unlit({between(0, 1), between(0, 1), between(0, 1), i % 6 == 5 ? 0.5 : 1});
      material.double_sided = i % 2 == 0;
      if (i % 6 == 2) material = {.alpha_mode = AlphaMode::mask, .base_color_map = holes};
      shape.material = scene.materials.add(material);
      meshes.push_back(scene.meshes.add({"", {shape}}));
    }
    for (int i = 0; i < 500; ++i) {
      const glm::vec3 angles(between(0, 0.3F), between(0, 7), between(0, 0.3F));
      const float size = i % 12 < 4 ? between(0.5F, 4) : between(0.05F, 1.5F);
      scene.nodes.add(
          {.mesh = meshes[i % 12]},
          {center + glm::dvec3(between(-20, 20), between(-2, 2), between(-20, 20)),
           glm::quat(angles), size * glm::vec3(i % 5 == 0 ? -1 : 1, between(0.5F, 2), 1),
           glm::vec3(i % 7 == 0 ? size : 0)});
    }
    scene = bake(scene, {.compress_textures = false});
  }

  size_t count_differences(const Image& other, float tolerance = 0) const {
    size_t count = 0;
    for (uint32_t i = 0; i < shot.width * shot.height; ++i) {
      const glm::uvec2 at(i % shot.width, i / shot.width);
      count += glm::distance(picture.image.pixel(at.x, at.y), other.pixel(at.x, at.y)) > tolerance
                   ? 1
                   : 0;
    }
    return count;
  }

  /// From a renderer of its own, so that the other's history is left alone.
  Picture unculled() {
    Shot plain = shot;
    plain.options.culling.mode = CullingMode::none;
    plain.options.geometry.path = GeometryPath::indirect;
    return reference.render(scene, plain);
  }

  Renderer reference{tested_device()};
};

TEST_F(Visibility, OcclusionChangesNoPictureOnAFirstFrameInMotionOrAfterACut) {
  build_town();
  for (const bool msaa : {false, true}) {
    shot.options.antialiasing.msaa = msaa;
    for (int frame = 0; frame < 12; ++frame) {
      const int cut = frame / 3;
      const double angle = 2.0 * cut + 0.02 * frame;
      const glm::dvec3 eye = glm::dvec3(std::sin(angle), 0, std::cos(angle)) * (8.0 * cut + 1);
      shot.view =
          look_at(eye, {0, 0.1 * frame, 0}, {0, 1, 0},
                  {.projection = cut == 3 ? Projection::orthographic : Projection::perspective,
                   .height = 6});
      render();
      EXPECT_EQ(count_differences(unculled().image), 0U) << "frame " << frame << ", msaa " << msaa;
    }
  }
}

TEST_F(Visibility, WhatAWallHidesIsNotDrawnAndAppearsAtOnceWhenTheWallGoes) {
  const NodeId wall =
      add(square(), unlit({1, 0, 0, 1}), {.translation = {0, 0, 2}, .scale = glm::vec3(9)});
  const NodeId first = add(square(), unlit({0, 1, 0, 1}), {.scale = glm::vec3(0.02F)});
  for (int i = 1; i < 300; ++i) {
    scene.nodes.add(scene.nodes[first],
                    {.translation = {i / 300.0, 0.5, 0}, .scale = glm::vec3(0.02F)});
  }
  EXPECT_EQ(render().stats.objects_visible, 1U);
  EXPECT_EQ(render().stats.objects_visible, 1U);
  scene.nodes.set_local(wall, {{99, 0, 0}});
  EXPECT_EQ(render().stats.objects_visible, 300U);
  EXPECT_EQ(at(0, 0), glm::vec4(0, 1, 0, 1));
}

TEST_F(Visibility, AWallHidesTheClustersOfAnObjectThatItOnlyPartlyCovers) {
  add(sheet(200, 200, [](const glm::vec2& uv) { return glm::vec3(2.0F * uv - 1.0F, 0); }), {});
  const uint32_t all = render().stats.clusters_drawn;
  add(square(), {}, {.translation = {0, 1.5, 1}, .scale = glm::vec3(2)});
  render();
  EXPECT_LT(render().stats.clusters_drawn, all / 2);
  EXPECT_EQ(count_differences(unculled().image), 0U);
}

TEST_F(Visibility, EveryPathGivesTheSamePictureFarFromTheOriginToo) {
  const glm::dvec3 center(4e6, 100, -3e6);
  build_town(center);
  shot.view = look_at(center + glm::dvec3(3, 6, 24), center, {0, 1, 0}, {});
  for (const bool msaa : {false, true}) {
    shot.options.antialiasing.msaa = msaa;
    const Picture expected = unculled();
    shot.options.geometry.path = GeometryPath::indirect;
    const uint64_t by_cluster = render().stats.triangles_drawn;
    EXPECT_EQ(count_differences(expected.image), 0U);
    if (tests_native_device()) continue;  // It has only one path.
    shot.options.geometry.path = GeometryPath::filtered;
    EXPECT_LT(render().stats.triangles_drawn, by_cluster * 2 / 3);
    EXPECT_EQ(count_differences(expected.image), 0U);

    shot.options.geometry.path = GeometryPath::mesh;
    const std::string refusal = error_of([&] { render(); });
    if (refusal.find("no mesh shaders") != std::string::npos) GTEST_SKIP() << refusal;
    ASSERT_EQ(refusal, "no error");
    // A driver may round the viewport's transform otherwise, and so move the odd edge.
    EXPECT_LE(count_differences(expected.image, 0.004F), 3U);
  }
}

TEST_F(Visibility, MixedDetailLevelsLeaveNoCracks) {
  // From within the closed tube, any crack would show the background.
  Material inside = unlit({1, 1, 1, 1});
  inside.double_sided = true;
  add(bumpy_ring(400, 160), inside);
  scene = bake(scene);
  shot.width = shot.height = 400;
  shot.view = look_at({1.2, 0, 0}, {0.7, 1, 0}, {0, 0, 1}, {.vertical_angle = 1.5F});
  shot.options.culling.mode = CullingMode::none;
  const Image covered = {400, 400, PixelFormat::rgba8, std::vector(640'000, std::byte{255})};
  uint64_t finer = UINT64_MAX;
  for (const float error : {0.0F, 0.5F, 2.0F, 8.0F}) {
    shot.options.lod.error = error;
    EXPECT_LT(render().stats.triangles_drawn, finer);
    EXPECT_EQ(count_differences(covered), 0U) << "at " << error << " pixels";
    finer = picture.stats.triangles_drawn;
    if (error == 0 && !tests_native_device()) {
      EXPECT_EQ(finer, 128'000U);
    }
  }
  EXPECT_LT(finer, 64'000U);
}

TEST_F(Visibility, AnOutlineStraysByNoMoreThanTheAllowedPixels) {
  add(bumpy_ring(400, 160), unlit({1, 1, 1, 1}), {.scale = glm::vec3(0.6F)});
  scene = bake(scene);
  shot.options.lod.error = 0;
  const Picture exact = unculled();
  shot.options.lod.error = 1;
  EXPECT_LT(render().stats.triangles_drawn, 2000U);
  for (uint32_t y = 1; y + 1 < shot.height; ++y) {
    for (uint32_t x = 1; x + 1 < shot.width; ++x) {
      bool is_nearby = false;
      for (uint32_t i = 0; i < 9; ++i) {
        is_nearby |= exact.image.pixel(x + i % 3 - 1, y + i / 3 - 1) == picture.image.pixel(x, y);
      }
      ASSERT_TRUE(is_nearby) << x << ", " << y;
    }
  }
}

}  // namespace
}  // namespace diorama::test
