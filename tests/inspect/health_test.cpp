#include "solids.hpp"
#include "support/files.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;

class Faults : public Solids {
 protected:
  /// Open edges, non-manifold edges, flipped faces and degenerate faces.
  std::vector<uint64_t> counts() {
    scene = {};
    add({.positions = corners}, {{10, 0, 0}});
    std::vector<uint64_t> all;
    for (const Health::Faults& faults : check_health(scene).faults) all.push_back(faults.count);
    return all;
  }

  const Primitive sound = cube();
  std::vector<glm::vec3> corners{sound.positions.begin(), sound.positions.end()};
};

TEST_F(Faults, ASoundSolidHasNoneEvenWithACavity) {
  EXPECT_THAT(counts(), ElementsAre(0, 0, 0, 0));
  for (const glm::vec3& position : sound.positions) corners.push_back(position * -0.5F);
  EXPECT_THAT(counts(), ElementsAre(0, 0, 0, 0));
}

TEST_F(Faults, AMissingSideLeavesFourOpenEdgesWhichArePlacedInTheWorld) {
  corners.resize(30);
  EXPECT_THAT(counts(), ElementsAre(4, 0, 0, 0));
  const Health::Faults open = check_health(scene, 3).faults.front();
  ASSERT_EQ(open.places.size(), 3U);
  for (const Health::Place& place : open.places) {
    EXPECT_EQ(glm::distance(place.corners[0], place.corners[1]), 2);
    EXPECT_EQ(place.corners[0].z, 1);
    EXPECT_EQ(std::abs(place.corners[0].x - 10), 1);
  }
}

TEST_F(Faults, AFinMakesItsEdgeNonManifold) {
  corners.insert(corners.end(), {{1, -1, 1}, {1, 1, 1}, {3, 0, 3}});
  EXPECT_THAT(counts(), ElementsAre(2, 1, 0, 0));
}

TEST_F(Faults, FacesThatLookIntoTheirSolidAreFlippedHoweverMany) {
  for (size_t flipped = 1; flipped <= 12; ++flipped) {
    std::swap(corners[3 * flipped - 1], corners[3 * flipped - 2]);
    EXPECT_THAT(counts(), ElementsAre(0, 0, flipped, 0));
  }
}

TEST_F(Faults, FacesWithoutAreaAreDegenerate) {
  corners.insert(corners.end(), {{1, 1, 1}, {1, 1, 1}, {1, -1, 1}});
  EXPECT_THAT(counts(), ElementsAre(0, 0, 0, 1));
  corners.insert(corners.end(), {{4, 0, 0}, {5, 0, 0}, {6, 0, 0}});
  EXPECT_EQ(counts().back(), 2U);
}

TEST_F(Faults, TexturesAreWeighedWithTheirMipsOrElseNamed) {
  const std::filesystem::path dot = source_folder() / "tests/data/dot.png";
  const Image image = read_image(dot);
  scene.textures.add(read_texture(dot));
  scene.textures.add({.name = "torn", .file = std::vector(20, std::byte{1})});
  EXPECT_EQ(check_health(scene).texture_bytes, image.width * image.height * 4 * 4 / 3);
  EXPECT_THAT(check_health(scene).missing_textures, ElementsAre(testing::HasSubstr("torn")));
}

TEST_F(Faults, EachPartThatMissesATextureIsPlacedInTheWorld) {
  const TextureId torn =
      scene.textures.add({.name = "torn", .file = std::vector(20, std::byte{1})});
  Primitive bare = sound;
  bare.material = scene.materials.add({.missing_textures = {"gone.png"}});
  Primitive spoiled = sound;
  spoiled.material = scene.materials.add({.normal_map = {torn}});
  const Primitive far{.positions = std::vector<glm::vec3>{{9, 0, 0}, {9, 1, 0}, {9, 0, 1}}};
  const MeshId mesh = scene.meshes.add({.primitives = {far, bare}});
  const NodeId first = scene.nodes.add({.mesh = mesh}, {{10, 0, 0}});
  const NodeId second = scene.nodes.add({.mesh = mesh}, {{0, 20, 0}});
  const NodeId third = add(spoiled);
  add(sound);

  const auto part = [](NodeId node, const Primitive& primitive, const glm::dvec3& middle) {
    return testing::FieldsAre(node, primitive.material, Box{middle - 1.0, middle + 1.0});
  };
  const Health health = check_health(scene, 9);
  EXPECT_THAT(health.missing_textures, testing::SizeIs(2));
  EXPECT_THAT(
      health.parts_missing_textures,
      testing::UnorderedElementsAre(part(first, bare, {10, 0, 0}), part(second, bare, {0, 20, 0}),
                                    part(third, spoiled, {0, 0, 0})));
  EXPECT_THAT(check_health(scene, 1).parts_missing_textures, testing::SizeIs(1));
}

}  // namespace
}  // namespace diorama::test
