#include "diorama/bake.hpp"

#include <random>

#include <glm/gtc/quaternion.hpp>

#include "image/convert.hpp"
#include "image/pixels.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A square whose two triangles share no vertex, and a third that has collapsed.
Primitive loose_square(MaterialId material) {
  return {.positions = {{0, 0, 0},
                        {1, 0, 0},
                        {1, 1, 0},
                        {0, 0, 0},
                        {1, 1, 0},
                        {0, 1, 0},
                        {0, 0, 0},
                        {0, 0, 0},
                        {1, 0, 0}},
          .normals = std::vector<glm::vec3>(9, {0, 0, 1}),
          .uvs = {SharedArray<glm::vec2>{
              {0, 1}, {1, 1}, {1, 0}, {0, 1}, {1, 0}, {0, 0}, {0, 1}, {0, 1}, {1, 1}}},
          .material = material};
}

template <class Paint>
Texture painted(uint32_t width, uint32_t height, const Paint& paint) {
  return {.levels = {build_image<Rgba8>(width, height, [&](std::span<Rgba8> out) {
            for (size_t i = 0; i < out.size(); ++i)
              out[i] = Rgba8(paint(i % width, i / width), 255);
          })}};
}

Texture stripes(uint32_t width, uint32_t height) {
  return painted(width, height, [](size_t x, size_t) { return glm::u8vec3(x % 2 * 255); });
}

TEST(Bake, WeldsOnlyEqualVerticesAndKeepsSharedGeometryShared) {
  Scene scene;
  const Primitive loose = loose_square({});
  Primitive seamed = loose;
  seamed.colors = std::vector<glm::vec4>{{}, {}, {}, {1, 1, 1, 1}, {}, {}, {}, {}, {}};
  const MeshId mesh = scene.meshes.add({"", {loose, loose, seamed}});
  scene.nodes.add({.mesh = mesh});
  const Scene baked = bake(scene);
  const std::vector<Primitive>& parts = baked.meshes[mesh].primitives;
  EXPECT_EQ(parts[0].positions.size(), 4U);
  EXPECT_EQ(parts[0].triangle_count(), 3U);
  EXPECT_EQ(parts[0].positions.data(), parts[1].positions.data());
  EXPECT_EQ(parts[2].positions.size(), 5U);
  EXPECT_EQ(Moments(baked).facing, glm::dvec3(0, 0, 3));
}

TEST(Bake, ATextureThatIsBothColourAndDataGetsMipsForEachAndItsMeshTangents) {
  Scene scene;
  const TextureId texture = scene.textures.add(stripes(8, 8));
  const MaterialId id = scene.materials.add({.base_color_map = {texture}, .normal_map = {texture}});
  const MeshId mesh = scene.meshes.add({"", {loose_square(id)}});
  const Scene baked = bake(scene);
  const auto smallest = [&](const TextureMap& map) {
    return baked.textures[map.texture].levels.at(3);
  };
  EXPECT_EQ(smallest(baked.materials[id].base_color_map).format, PixelFormat::bc7);
  EXPECT_NEAR(smallest(baked.materials[id].base_color_map).pixel(0, 0).r * 255, 188, 1);
  EXPECT_NEAR(smallest(baked.materials[id].normal_map).pixel(0, 0).r * 255, 128, 1);
  EXPECT_TRUE(is_near(baked.meshes[mesh].primitives[0].tangents[0], {1, 0, 0, 1}, 1e-6));
}

TEST(Bake, LimitsSizesSparesPalettesAndWarnsOfDamage) {
  Scene scene;
  std::mt19937 random(1);
  const TextureId large = scene.textures.add(stripes(400, 200));
  const TextureId palette = scene.textures.add(
      painted(4, 4, [&](size_t, size_t) { return glm::u8vec3{random(), random(), random()}; }));
  const TextureId damaged =
      scene.textures.add({.origin = "bad.png", .file = std::vector<std::byte>(50)});
  const MaterialId id = scene.materials.add({.emissive = {1, 1, 1},
                                             .base_color_map = {palette},
                                             .occlusion_map = {large},
                                             .emissive_map = {damaged}});
  const Scene baked = bake(scene, {.max_texture_size = 150});
  EXPECT_EQ(baked.textures[large].levels[0].width, 150U);
  EXPECT_EQ(baked.textures[large].levels[0].height, 75U);
  EXPECT_EQ(baked.textures[large].levels.back().width, 1U);
  EXPECT_TRUE(baked.textures[palette].levels[0] == scene.textures[palette].levels[0]);
  EXPECT_EQ(baked.materials[id].emissive, glm::vec3(0));
  EXPECT_THAT(baked.source.warnings, ElementsAre(HasSubstr("bad.png")));
}

TEST(MergeByMaterial, LeavesOneMeshAMaterialWithEveryTriangleWhereItWas) {
  Scene scene;
  std::mt19937 random(2);
  std::uniform_real_distribution<float> number(-2, 2);
  const auto vector = [&] { return glm::vec3{number(random), number(random), number(random)}; };
  const std::array meshes{scene.meshes.add({"", {loose_square(scene.materials.add({"red"}))}}),
                          scene.meshes.add({"", {loose_square(scene.materials.add({"blue"}))}})};
  const NodeId site = scene.nodes.add({"site", {}, scene.lights.add({})}, {{5e6, 0, 0}});
  for (size_t i = 0; i < 30; ++i) {
    const NodeId pivot = scene.nodes.add({}, {vector(), glm::quat(vector()), vector()}, site);
    scene.nodes.add({.mesh = meshes.at(i % 2)}, {vector(), glm::quat(vector())}, pivot);
  }
  const NodeId hidden = scene.nodes.add({.mesh = meshes[0]});
  scene.nodes.set_visible(hidden, false);
  const Moments before(scene);

  const std::vector<NodeId> added = merge_by_material(scene);
  ASSERT_EQ(added.size(), 2U);
  EXPECT_EQ(scene.nodes.roots(), (std::vector{site, hidden, added[0], added[1]}));
  EXPECT_EQ(scene.nodes.size(), 4U);
  EXPECT_EQ(scene.meshes.size(), 3U);
  const Moments after(scene);
  EXPECT_NEAR(after.area, before.area, 1e-4);
  EXPECT_TRUE(is_near(after.facing, before.facing, 1e-4));
  EXPECT_TRUE(is_near(after.centers, before.centers, 1e-4));

  const Primitive& red = scene.meshes[scene.nodes[added[0]].mesh].primitives.at(0);
  for (size_t i = 0; i < red.indices.size(); i += 9) {
    const auto at = [&](size_t corner) { return red.positions[red.indices[i + corner]]; };
    EXPECT_TRUE(is_near(red.normals[red.indices[i]],
                        glm::normalize(glm::cross(at(1) - at(0), at(2) - at(0))), 1e-3));
  }
}

}  // namespace
}  // namespace diorama::test
