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

}  // namespace
}  // namespace diorama::test
