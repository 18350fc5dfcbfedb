#include "diorama/patch.hpp"

#include "support/limb.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

TEST(Patch, RevertingBringsBackErasedNodesWithTheirIdsAndPlaces) {
  Scene scene;
  const Limb limb(scene, 4);
  const Scene before = scene;
  EXPECT_TRUE(Patch(before, scene).empty());
  scene.nodes.erase_subtrees({&limb.joints[1], 1});
  const NodeId newcomer = scene.nodes.add({"new"}, {}, limb.node);
  scene.name = "renamed";
  const Patch patch(before, scene);

  patch.revert(scene);
  EXPECT_EQ(scene.nodes.subtree({}), before.nodes.subtree({}));
  EXPECT_EQ(scene.nodes.world(limb.joints[3]), before.nodes.world(limb.joints[3]));
  EXPECT_EQ(scene.name, "");
  EXPECT_THAT(error_of([&] { patch.revert(scene); }), testing::HasSubstr("another state"));
  patch.apply(scene);
  EXPECT_EQ(scene.nodes[newcomer].name, "new");
  EXPECT_FALSE(scene.nodes.contains(limb.joints[2]));
  EXPECT_EQ(scene.nodes.size(), 4U);
}

TEST(Patch, OnlyWhatDiffersIsLoggedAsChanged) {
  Scene scene;
  const Limb limb(scene, 4);
  Scene copy = scene;
  ChangeLog::Cursor cursor;
  copy.nodes.moves().read(cursor);
  turn(scene, limb.joints[3], 1);
  const NodeId added = scene.nodes.add({}, {}, limb.root);
  Patch(copy, scene).apply(copy);
  EXPECT_THAT(copy.nodes.moves().read(cursor),
              testing::Optional(testing::UnorderedElementsAre(limb.joints[3].slot, added.slot)));
}

}  // namespace
}  // namespace diorama::test
