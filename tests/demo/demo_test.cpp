#include "diorama/demo.hpp"

#include <set>

#include "demo/paint.hpp"
#include "demo/shapes.hpp"
#include "image/convert.hpp"
#include "support/matchers.hpp"

namespace diorama::demo {
namespace {

/// By the divergence theorem. It is negative for a shape that is inside out.
double volume(const Primitive& shape) {
  double sum = 0.0;
  for (size_t i = 0; i < shape.indices.size(); i += 3) {
    const auto corner = [&](size_t k) { return shape.positions[shape.indices[i + k]]; };
    sum += glm::dot(corner(0), glm::cross(corner(1), corner(2))) / 6.0;
  }
  return sum;
}

/// The triangles with a normal that is not of unit length, or points behind them.
size_t wrongly_lit_triangles(const Primitive& shape) {
  const Primitive flat = with_flat_normals(shape);
  std::set<size_t> wrong;
  for (size_t i = 0; i < shape.indices.size(); ++i) {
    const glm::vec3 normal = shape.normals[shape.indices[i]];
    const bool right =
        std::abs(glm::length(normal) - 1.0F) < 1e-4F && glm::dot(normal, flat.normals[i]) > 0.0F;
    if (!right) wrong.insert(i / 3);
  }
  return wrong.size();
}

TEST(Shapes, EncloseTheirVolumes) {
  EXPECT_NEAR(volume(sphere(1.0F, 128)), 4 * pi / 3, 0.01);
  EXPECT_NEAR(volume(cylinder(1.0F, -1.0F, 2.0F, 128)), 3 * pi, 0.01);
  const Primitive cone = lathe({{0, 3}, {1, 0}, {0, 0}}, 128);
  EXPECT_NEAR(volume(joined(std::array{cone, moved(cone, at({5, 0, 0}, 1.0F))})), 2 * pi, 0.01);
}

TEST(Paint, NormalsLeanAwayFromHighGround) {
  const auto normal_of = [](const glm::vec2& rise) {
    const Image heights = paint(8, 8, [&](glm::vec2 uv) { return glm::vec4(glm::dot(uv, rise)); });
    return glm::vec3(normal_map(heights, 8.0F).pixel(4, 4)) * 2.0F - 1.0F;
  };
  EXPECT_TRUE(test::is_near(normal_of({1, 0}), {-0.707, 0, 0.707}, 0.01));
  EXPECT_TRUE(test::is_near(normal_of({0, 1}), {0, 0.707, 0.707}, 0.01));
}

TEST(DemoScene, IsWellFormed) {
  const Scene scene = demo_scene();
  for (const MeshId id : scene.meshes.ids()) {
    for (const Primitive& primitive : scene.meshes[id].primitives) {
      validate(primitive);
      EXPECT_TRUE(scene.materials.contains(primitive.material));
      EXPECT_EQ(wrongly_lit_triangles(primitive), 0) << scene.meshes[id].name;
    }
  }
  for (const TextureId id : scene.textures.ids()) validate(scene.textures[id].levels.at(0));
  EXPECT_LT(triangle_count(scene), 120'000);
  EXPECT_NEAR(bounds(scene).min.y, 0.0, 1e-6);
  EXPECT_EQ(scene.cameras.size(), 1);
  EXPECT_TRUE(scene.lights.contains(scene.nodes[find_node(scene, "Sun")].light));
}

TEST(DemoScene, NamesEachNodeDifferently) {
  const Scene scene = demo_scene();
  std::set<std::string> names;
  for (const NodeId id : scene.nodes.ids()) {
    EXPECT_TRUE(names.insert(scene.nodes[id].name).second) << scene.nodes[id].name;
  }
}

TEST(DemoScene, APivotCarriesItsPlanetAndMoonAroundTheSun) {
  Scene scene = demo_scene();
  const auto from_sun = [&](std::string_view name) {
    return scene.nodes.world(find_node(scene, name)).translation -
           scene.nodes.world(find_node(scene, "Sun")).translation;
  };
  const glm::dvec3 before = from_sun("Moon");
  const NodeId pivot = find_node(scene, "Earth pivot");
  Transform local = scene.nodes.local(pivot);
  local.rotation *= at({}, pi).rotation;
  scene.nodes.set_local(pivot, local);
  EXPECT_TRUE(test::is_near(from_sun("Moon"), -before, 1e-6));
}

TEST(DemoScene, IsTheSameEveryTime) {
  const Scene first = demo_scene();
  const Scene second = demo_scene();
  for (const MeshId id : first.meshes.ids()) EXPECT_TRUE(first.meshes[id] == second.meshes[id]);
  for (const TextureId id : first.textures.ids()) {
    EXPECT_TRUE(first.textures[id] == second.textures[id]);
  }
}

}  // namespace
}  // namespace diorama::demo
