#include "diorama/scene.hpp"

#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using glm::dvec3;
using testing::ElementsAre, testing::HasSubstr;

const glm::quat tilt = glm::normalize(glm::quat(1, 2, 3, 4));

Bytes bytes(std::string_view text) { return Bytes::copy_of(std::as_bytes(std::span(text))); }

Primitive unit_triangle() { return {.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}}; }

/// Adds a node that leads to a row in every table, all called `name`.
NodeId add_prop(Scene& scene, const std::string& name, std::string_view picture) {
  Material material{.name = name};
  material.emissive_map.texture = scene.textures.add({.name = name, .file = bytes(picture)});
  Primitive triangle = unit_triangle();
  triangle.material = scene.materials.add(material);
  return scene.nodes.add({name, scene.meshes.add({name, {triangle}}), scene.lights.add({name}),
                          scene.cameras.add({name})});
}

/// The names of the mesh, material, texture, light and camera that `id` leads to.
std::vector<std::string> names_behind(const Scene& scene, NodeId id) {
  const Node& node = scene.nodes[id];
  const Material& material = scene.materials[scene.meshes[node.mesh].primitives[0].material];
  return {scene.meshes[node.mesh].name, material.name,
          scene.textures[material.emissive_map.texture].name, scene.lights[node.light].name,
          scene.cameras[node.camera].name};
}

std::vector<size_t> table_sizes(const Scene& scene) {
  return {scene.nodes.size(),    scene.meshes.size(), scene.materials.size(),
          scene.textures.size(), scene.lights.size(), scene.cameras.size()};
}

TEST(ReparentInPlace, KeepsTheWorldTransformEvenWhereThatTakesShearOrAMirror) {
  Scene scene;
  const NodeId first = scene.nodes.add({}, {{1, 2, 3}, tilt, {1, 2, 3}});
  const NodeId second = scene.nodes.add({}, {{-4, 5, 6}, glm::conjugate(tilt), {-5, 1, 0.5F}});
  const NodeId node = scene.nodes.add({}, {{7, 8, 9}, tilt}, first);
  const dvec3 expected = scene.nodes.world(node) * dvec3(1, 2, 3);
  for (const NodeId parent : {second, NodeId{}, first}) {
    reparent_in_place(scene, node, parent);
    EXPECT_EQ(scene.nodes.parent(node), parent);
    EXPECT_TRUE(is_near(scene.nodes.world(node) * dvec3(1, 2, 3), expected, 1e-4));
  }
}

TEST(ReparentInPlace, KeepsAFarNodeWithinAMicrometre) {
  Scene scene;
  const dvec3 place(451234.567, 120, 5412345.251);
  const NodeId parent = scene.nodes.add({}, {.rotation = tilt, .scale = {3, 1e-4F, 3}});
  const NodeId node = scene.nodes.add({}, {place});
  reparent_in_place(scene, node, parent);
  EXPECT_TRUE(is_near(scene.nodes.world(node).translation, place, 1e-6));
}

TEST(ReparentInPlace, RefusesAFlatParentOrADescendantAndChangesNothing) {
  Scene scene;
  const NodeId flat = scene.nodes.add({}, {.rotation = tilt, .scale = {1, 0, 1}});
  const NodeId under_flat = scene.nodes.add({}, {.rotation = tilt}, flat);
  const Transform local{.translation = {1, 2, 3}};
  const NodeId node = scene.nodes.add({}, local);
  const NodeId child = scene.nodes.add({}, local, node);
  for (const NodeId parent : {flat, under_flat, child, node}) {
    EXPECT_THROW(reparent_in_place(scene, node, parent), Error);
    EXPECT_FALSE(scene.nodes.parent(node));
    EXPECT_EQ(scene.nodes.local(node), local);
  }
}

TEST(DuplicateSubtree, SharesWhatTheNodesHold) {
  Scene scene;
  const NodeId prop = add_prop(scene, "a", "pixels");
  const NodeId copy = duplicate_subtree(scene, prop, prop);
  EXPECT_EQ(scene.nodes[copy], scene.nodes[prop]);
  EXPECT_THAT(table_sizes(scene), ElementsAre(2, 1, 1, 1, 1, 1));
}

TEST(DuplicateSubtree, RefusesANullRootOrAnUnknownParent) {
  Scene scene;
  const NodeId node = scene.nodes.add({});
  EXPECT_THROW(duplicate_subtree(scene, {}, node), Error);
  EXPECT_THROW(duplicate_subtree(scene, node, {5, 1}), Error);
  EXPECT_EQ(scene.nodes.size(), 1U);
}

TEST(EraseUnused, KeepsExactlyWhatANodeLeadsToEvenAHiddenOne) {
  Scene scene;
  const NodeId gone = add_prop(scene, "gone", "a");
  const NodeId kept = add_prop(scene, "kept", "b");
  scene.nodes.set_visible(kept, false);
  scene.nodes.erase_subtrees({&gone, 1});
  erase_unused(scene);
  EXPECT_THAT(table_sizes(scene), testing::Each(1));
  EXPECT_THAT(names_behind(scene, kept), testing::Each("kept"));
}

TEST(EraseUnused, AStaleIdDoesNotKeepTheRowThatTookItsSlot) {
  Scene scene;
  const MeshId stale = scene.meshes.add({});
  scene.nodes.add({.mesh = stale});
  scene.meshes.erase(stale);
  scene.meshes.add({});
  erase_unused(scene);
  EXPECT_TRUE(scene.meshes.empty());
}

TEST(Merge, NewNodesLeadToTheirOwnRowsAndShareTheVertices) {
  Scene scene;
  Scene other;
  const NodeId ours = add_prop(scene, "ours", "aaaa");
  const NodeId theirs = add_prop(other, "theirs", "bbbb");
  const NodeId merged = merge(scene, other, ours).at(0);
  EXPECT_THAT(table_sizes(scene), testing::Each(2));
  EXPECT_EQ(scene.nodes.parent(merged), ours);
  EXPECT_THAT(names_behind(scene, ours), testing::Each("ours"));
  EXPECT_THAT(names_behind(scene, merged), testing::Each("theirs"));
  EXPECT_EQ(scene.meshes[scene.nodes[merged].mesh].primitives[0].positions.data(),
            other.meshes[other.nodes[theirs].mesh].primitives[0].positions.data());
}

TEST(Merge, TexturesWithTheSameContentAreSharedWhateverTheirNames) {
  Scene scene;
  Scene other;
  add_prop(scene, "ours", "pixels");
  add_prop(other, "theirs", "pixels");
  EXPECT_THAT(names_behind(scene, merge(scene, other).at(0)),
              ElementsAre("theirs", "theirs", "ours", "theirs", "theirs"));
  EXPECT_EQ(scene.textures.size(), 1U);
}

TEST(Merge, TheSamePixelsInAnotherShapeAreAnotherTexture) {
  Scene scene;
  Scene other;
  scene.textures.add({.levels = {{.width = 2, .height = 1, .pixels = bytes("rgbaRGBA")}}});
  other.textures.add({.levels = {{.width = 1, .height = 2, .pixels = bytes("rgbaRGBA")}}});
  other.textures.add({.levels = {{.width = 2, .height = 1, .pixels = bytes("rgbaRGBA")}}});
  merge(scene, other);
  EXPECT_EQ(scene.textures.size(), 2U);
}

TEST(Merge, AnErasedIdDoesNotComeToNameOneOfOurRows) {
  Scene scene;
  Scene other;
  add_prop(scene, "ours", "a");
  const Node theirs = other.nodes[add_prop(other, "theirs", "b")];
  other.meshes.erase(theirs.mesh);
  other.lights.erase(theirs.light);
  other.lights.add({});
  const Node merged = scene.nodes[merge(scene, other).at(0)];
  EXPECT_FALSE(merged.mesh);
  EXPECT_FALSE(merged.light);
}

TEST(Merge, ASceneMergedIntoItselfDoublesAllButItsTextures) {
  Scene scene;
  const NodeId prop = add_prop(scene, "a", "pixels");
  for (int i = 0; i < 5; ++i) merge(scene, scene, prop);
  EXPECT_THAT(table_sizes(scene), ElementsAre(32, 32, 32, 1, 32, 32));
  for (const NodeId node : scene.nodes.ids())
    EXPECT_THAT(names_behind(scene, node), testing::Each("a"));
}

TEST(Merge, AnUnknownParentChangesNothing) {
  Scene scene;
  Scene other;
  add_prop(other, "a", "pixels");
  other.source.format = "glTF";
  EXPECT_THROW(merge(scene, other, {3, 1}), Error);
  EXPECT_THAT(table_sizes(scene), testing::Each(0));
  EXPECT_EQ(scene.source.format, "");
}

TEST(Merge, SourcesAreCombinedWithoutRepeats) {
  const SourceInfo first{.format = "glTF",
                         .generator = "Lathe",
                         .files = {"a.glb", "oak.png"},
                         .extensions = {"X"},
                         .scenes = {"Main"},
                         .warnings = {"odd"}};
  const SourceInfo second{.format = "glTF",
                          .generator = "Mill",
                          .copyright = "Me",
                          .files = {"b.glb", "oak.png"},
                          .extensions = {"X", "Y"},
                          .scenes = {"Main"}};
  Scene scene;
  merge(scene, {.source = first});
  merge(scene, {.source = second});
  const SourceInfo& source = scene.source;
  EXPECT_EQ(source.format, "glTF");
  EXPECT_EQ(source.generator, "Lathe; Mill");
  EXPECT_EQ(source.copyright, "Me");
  EXPECT_THAT(source.files, ElementsAre("a.glb", "oak.png", "b.glb"));
  EXPECT_THAT(source.extensions, ElementsAre("X", "Y"));
  EXPECT_THAT(source.scenes, ElementsAre("Main", "Main"));
  EXPECT_THAT(source.warnings, ElementsAre("odd"));
}

TEST(Queries, NodesAreFoundInDepthFirstOrder) {
  Scene scene;
  const NodeId first_root = scene.nodes.add({"root"});
  const NodeId second_root = scene.nodes.add({"wheel"});
  const NodeId child = scene.nodes.add({"wheel"}, {}, first_root);
  EXPECT_THAT(find_nodes(scene, "wheel"), ElementsAre(child, second_root));
  EXPECT_EQ(find_node(scene, "wheel"), child);
  EXPECT_FALSE(find_node(scene, "Wheel"));
}

TEST(Queries, BoundsAndTrianglesCountEachShownInstance) {
  Scene scene;
  EXPECT_TRUE(bounds(scene).empty());
  const MeshId mesh = scene.meshes.add({.primitives = {unit_triangle()}});
  scene.nodes.add({.mesh = mesh});
  scene.nodes.add({.mesh = mesh}, {.translation = {0, 0, 5}, .scale = {-2, 1, 1}});
  scene.nodes.add({.mesh = scene.meshes.add({})});
  const NodeId hidden = scene.nodes.add({});
  scene.nodes.add({.mesh = mesh}, {.translation = {100, 0, 0}}, hidden);
  scene.nodes.set_visible(hidden, false);
  EXPECT_EQ(bounds(scene), (Box{{-2, 0, 0}, {1, 1, 5}}));
  EXPECT_EQ(triangle_count(scene), 2U);
}

TEST(Mesh, BoundsHoldEveryFinitePositionAndNoOther) {
  const Primitive primitive{
      .positions = {{1, 2, 3}, {NAN, 0, 0}, {0, INFINITY, 0}, {3e38F, 3e38F, 3}}};
  EXPECT_EQ(bounds(primitive), (Box{{1, 2, 3}, {3e38F, 3e38F, 3}}));
}

TEST(Mesh, ValidationNamesTheFault) {
  const auto error_with = [](const auto& damage) {
    Primitive primitive = unit_triangle();
    damage(primitive);
    return error_of([&] { validate(primitive); });
  };
  EXPECT_EQ(error_with([](Primitive& p) { p.indices = {2, 1, 0}; }), "no error");
  EXPECT_THAT(error_with([](Primitive& p) { p.indices = {0, 1, 3}; }),
              HasSubstr("index 3 is out of range"));
  EXPECT_THAT(error_with([](Primitive& p) { p.topology = Topology::lines; }),
              HasSubstr("whole elements"));
  EXPECT_THAT(error_with([](Primitive& p) { p.uvs[1] = {glm::vec2(0)}; }),
              HasSubstr("3 positions"));
}

}  // namespace
}  // namespace diorama::test
