#include <random>

#include "diorama/demo.hpp"
#include "model/edits.hpp"
#include "model/playback.hpp"
#include "model/tree_rows.hpp"
#include "support/limb.hpp"
#include "support/matchers.hpp"

namespace diorama::editor {
namespace {

using test::error_of;
using test::is_near;
using test::Limb;
using testing::ElementsAre;
using testing::HasSubstr;

template <class Row>
bool has_same_rows(const Table<Row>& a, const Table<Row>& b) {
  return a.ids() == b.ids() && a.size() == b.size() &&
         std::ranges::all_of(a.ids(), [&](Id<Row> id) { return a[id] == b[id]; });
}

/// By the public accessors alone, and so without the patches that are under test.
bool is_same_scene(const Scene& a, const Scene& b) {
  const auto is_same_node = [&](NodeId id) {
    const auto facts = [&](const Hierarchy& nodes) {
      return std::tuple(nodes[id], nodes.parent(id), nodes.local(id), nodes.world(id),
                        nodes.visible(id), nodes.shown(id));
    };
    return facts(a.nodes) == facts(b.nodes);
  };
  return a.nodes.subtree({}) == b.nodes.subtree({}) && a.nodes.ids() == b.nodes.ids() &&
         std::ranges::all_of(a.nodes.ids(), is_same_node) && has_same_rows(a.meshes, b.meshes) &&
         has_same_rows(a.materials, b.materials) && has_same_rows(a.textures, b.textures) &&
         has_same_rows(a.lights, b.lights) && has_same_rows(a.cameras, b.cameras) &&
         has_same_rows(a.skins, b.skins) && has_same_rows(a.clips, b.clips) &&
         has_same_rows(a.flipbooks, b.flipbooks) && has_same_rows(a.sprites, b.sprites) &&
         a.source == b.source;
}

void edit_at_random(Document& document, std::mt19937& random, const Scene& model) {
  const std::vector<NodeId> nodes = document.scene().nodes.ids();
  if (nodes.empty()) return add_model(document, model, "model");
  const auto any_node = [&] { return nodes[random() % nodes.size()]; };
  const auto change_material = [&](Scene& scene) {
    scene.materials.edit(scene.materials.id_at(0)).roughness =
        static_cast<float>(random() % 100) / 100;
  };
  document.select({any_node()});
  document.toggle(any_node());
  switch (random() % 11) {
    case 0: return erase_selection(document);
    case 1: return duplicate_selection(document);
    case 2: return toggle_selection_visibility(document);
    case 3: return reparent_selection(document, any_node());
    case 4:
      return document.edit(
          "Merge", [&](Scene& scene) { plan_merge(scene, document.selection()).apply(scene); });
    case 5: return add_model(document, model, "model");
    case 6: return add_light(document, LightType::spot, {1, 2, 3}, 2);
    case 7: return void(add_sprite(document, {}, {}));
    case 8:
      return document.edit("Rename",
                           [&](Scene& scene) { scene.nodes.edit(any_node()).name += "x"; });
    case 9: return document.edit("Material", change_material);
    default:
      for (int i = 0; i < 3; ++i)
        document.adjust("Turn", [&](Scene& scene) { test::turn(scene, any_node(), 0.1F * i); });
      return document.end_gesture();
  }
}

TEST(History, RandomEditsUndoneRestoreTheSceneExactlyAndACopyKeepsInStep) {
  Scene model;
  const Limb limb(model, 3);
  const Scene demo = demo_scene();
  for (const unsigned seed : {1U, 2U, 3U}) {
    std::mt19937 random(seed);
    Document document(demo);
    Scene copy = demo;
    std::map<uint64_t, Scene> states{{document.state(), demo}};
    for (int step = 0; step < 120; ++step) {
      if (const auto choice = random() % 10; choice < 3) {
        choice == 0 ? document.redo() : document.undo();
      } else {
        error_of([&] { edit_at_random(document, random, model); });
      }
      const Scene& known = states.try_emplace(document.state(), document.scene()).first->second;
      ASSERT_TRUE(is_same_scene(document.scene(), known)) << seed << " " << step;
      for (const Change& change : document.take_changes()) replay(change, copy);
      ASSERT_TRUE(is_same_scene(copy, known)) << seed << " " << step;
    }
    EXPECT_GT(states.size(), 50U);
    while (!document.undo_label().empty()) document.undo();
    EXPECT_TRUE(is_same_scene(document.scene(), demo));
    EXPECT_FALSE(document.is_modified());
  }
}

class Editing : public testing::Test {
 protected:
  Scene start;
  Limb limb{start, 3};
  Document document{start};
};

TEST_F(Editing, AGestureIsOneStepAndSavingSplitsIt) {
  const auto turn_to = [&](float angle) {
    document.adjust("Turn", [&](Scene& scene) { test::turn(scene, limb.root, angle); });
  };
  turn_to(1);
  turn_to(2);
  document.mark_saved(document.state());
  turn_to(3);
  EXPECT_TRUE(document.is_modified());
  document.undo();
  EXPECT_FALSE(document.is_modified());
  document.undo();
  EXPECT_TRUE(is_same_scene(document.scene(), start));
  EXPECT_TRUE(document.is_modified());
}

TEST_F(Editing, AFailedEditLeavesNoTraceAndUndoBringsBackTheSelection) {
  document.select({limb.node, limb.joints[0]});
  EXPECT_THAT(error_of([&] { reparent_selection(document, limb.joints[2]); }),
              HasSubstr("own subtree"));
  EXPECT_TRUE(is_same_scene(document.scene(), start));
  EXPECT_EQ(document.undo_label(), "");
  erase_selection(document);
  EXPECT_TRUE(document.selection().empty());
  document.undo();
  EXPECT_THAT(document.selection(), ElementsAre(limb.node, limb.joints[0]));
}

TEST_F(Editing, MovingInTheWorldKeepsWhatDidNotChange) {
  start.nodes.set_local(limb.root, {{1, 2, 3}, glm::quat({0.1, 0.2, 0.3}), glm::vec3(3)});
  test::turn(start, limb.joints[1], 0.7F);
  const Transform before = start.nodes.local(limb.joints[1]);
  const Affine moved = Affine{.translation = {5, 0, 0}} * start.nodes.world(limb.joints[1]);
  set_world(start, limb.joints[1], moved);
  EXPECT_TRUE(is_near(start.nodes.world(limb.joints[1]).translation, moved.translation, 1e-5));
  EXPECT_EQ(start.nodes.local(limb.joints[1]).rotation, before.rotation);
  set_world(start, limb.joints[1], Affine{glm::mat3_cast(glm::quat({1, 0, 0}))} * moved);
  EXPECT_EQ(start.nodes.local(limb.joints[1]).scale, glm::vec3(1));
}

TEST_F(Editing, TheTreeListsOpenBranchesOrWhatASearchFinds) {
  TreeRows tree;
  const auto listed = [&](const std::string& search) {
    std::vector<NodeId> nodes;
    std::ranges::transform(tree.rows(document, search), std::back_inserter(nodes), &TreeRow::node);
    return nodes;
  };
  EXPECT_THAT(listed(""), ElementsAre(limb.root));
  tree.reveal(start.nodes, limb.joints[1]);
  EXPECT_THAT(listed(""), ElementsAre(limb.root, limb.joints[0], limb.joints[1], limb.node));
  EXPECT_THAT(listed("UB"), ElementsAre(limb.node));
  document.select({limb.node});
  erase_selection(document);
  EXPECT_THAT(listed("UB"), ElementsAre());
}

TEST_F(Editing, PlayingAndFallingLeaveTheRestPoseToComeBackTo) {
  start.clips.add(
      {"slide", {{.target = limb.root, .times = {0, 2}, .values = {0, 0, 0, 2, 0, 0}}}});
  Scene shown = start;
  Playback playback;
  playback.toggle(start);
  EXPECT_TRUE(playback.pose(shown, start, 2.5));
  EXPECT_EQ(shown.nodes.local(limb.root).translation.x, 0.5);
  playback.toggle(start);
  EXPECT_FALSE(playback.pose(shown, start, 1));

  playback.is_limp = has_ragdolls();
  for (int frame = 0; frame < 20; ++frame) playback.pose(shown, start, 0.05);
  playback.is_limp = false;
  playback.clip = {};
  for (int frame = 0; frame < 60; ++frame) playback.pose(shown, start, 0.05);
  EXPECT_FALSE(playback.is_posing());
  EXPECT_TRUE(is_same_scene(shown, start));
}

}  // namespace
}  // namespace diorama::editor
