#include "solids.hpp"

namespace diorama::test {
namespace {

using Parts = Solids;

TEST_F(Parts, ExplodingMovesEachAwayFromTheMiddleWhateverItsParent) {
  const NodeId left = add(cube(), {{-2, 0, 0}, glm::quat({0, std::numbers::pi, 0})});
  const NodeId right = add(cube(), {{-4, 0, 0}}, left);
  const Scene apart = shown_scene(scene, {.options = {.parts = {.explode = 1.5}}});
  EXPECT_TRUE(is_near(apart.nodes.world(left).translation, {-5, 0, 0}, 1e-5));
  EXPECT_TRUE(is_near(apart.nodes.world(right).translation, {5, 0, 0}, 1e-5));
}

TEST_F(Parts, AChildIsIsolatedWithoutItsParentsMesh) {
  const NodeId child = add(cube(), {.scale = glm::vec3(0.5)}, add(cube()));
  EXPECT_NEAR(shown({.isolated = {{child}}}).volume, 1, 1e-9);
}

TEST_F(Parts, SplittingGivesANodeToEachSolidWithItsCavities) {
  const NodeId all = add(cubes({{{0, 0, 0}, 1}, {{5, 0, 0}, 2}, {{0, 0, 0}, -0.5F}}), {{0, 3, 0}});
  const Box before = shown().bounds;
  const std::vector<NodeId> parts = split_into_parts(scene, all);
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_NEAR(measure(scene, {{parts[0]}}).volume, 7, 1e-9);
  EXPECT_NEAR(measure(scene, {{parts[1]}}).volume, 64, 1e-9);
  EXPECT_EQ(shown().bounds, before);
  EXPECT_EQ(scene.meshes.size(), 2U);
  EXPECT_THAT(split_into_parts(scene, parts[0]), testing::IsEmpty());
}

}  // namespace
}  // namespace diorama::test
