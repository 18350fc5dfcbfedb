#include <algorithm>
#include <map>
#include <numeric>
#include <random>
#include <thread>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>

#include "diorama/scene.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using glm::dvec3;

/// A forest that recomputes everything from scratch, with 4×4 matrices of doubles.
struct NaiveTree {
  struct Entry {
    std::string name;
    Transform local;
    bool visible = true;
    NodeId parent;
    std::vector<NodeId> children;
  };
  std::map<NodeId, Entry> entries = {{NodeId{}, {}}};  ///< The null id is the roots' parent.

  void attach(NodeId node, NodeId parent) {
    entries.at(node).parent = parent;
    entries.at(parent).children.push_back(node);
  }
  void detach(NodeId node) { std::erase(entries.at(entries.at(node).parent).children, node); }

  std::vector<NodeId> ancestry(NodeId node) const {
    std::vector<NodeId> result;
    for (; node; node = entries.at(node).parent) result.push_back(node);
    return result;
  }

  std::vector<NodeId> subtree(NodeId root) const {
    std::vector<NodeId> result;
    for (std::vector<NodeId> stack = {root}; !stack.empty();) {
      const NodeId node = stack.back();
      stack.pop_back();
      if (node) result.push_back(node);
      const std::vector<NodeId>& children = entries.at(node).children;
      stack.insert(stack.end(), children.rbegin(), children.rend());
    }
    return result;
  }

  glm::dmat4 world(NodeId node) const {
    glm::dmat4 matrix(1);
    for (const NodeId ancestor : ancestry(node)) {
      const Transform& local = entries.at(ancestor).local;
      matrix = glm::translate(glm::dmat4(1), local.translation) *
               glm::mat4_cast(glm::dquat(local.rotation)) *
               glm::scale(glm::dmat4(1), dvec3(local.scale)) * matrix;
    }
    return matrix;
  }

  bool shown(NodeId node) const {
    return std::ranges::all_of(ancestry(node), [&](NodeId id) { return entries.at(id).visible; });
  }
};

/// A reader such as the renderer, which looks only at the slots that the logs name.
struct Mirror {
  struct Entry {
    NodeId id;
    std::string name;
    Affine world;
    bool shown = false;
  };
  std::map<uint32_t, Entry> entries;
  ChangeLog::Cursor changes;
  ChangeLog::Cursor moves;

  void catch_up(const Hierarchy& nodes) {
    for (const uint32_t slot : slots_to_visit(nodes.changes(), changes, nodes)) {
      entries[slot].id = nodes.id_at(slot);
      if (entries[slot].id) entries[slot].name = nodes[entries[slot].id].name;
    }
    for (const uint32_t slot : slots_to_visit(nodes.moves(), moves, nodes)) {
      if (!nodes.id_at(slot)) continue;
      entries[slot].world = nodes.world(nodes.id_at(slot));
      entries[slot].shown = nodes.shown(nodes.id_at(slot));
    }
    std::erase_if(entries, [](const auto& entry) { return !entry.second.id; });
  }

  static std::vector<uint32_t> slots_to_visit(const ChangeLog& log, ChangeLog::Cursor& cursor,
                                              const Hierarchy& nodes) {
    if (const auto slots = log.read(cursor)) return {slots->begin(), slots->end()};
    std::vector<uint32_t> all(nodes.slot_count());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
};

/// Applies the same random edits to a scene and to a naive tree.
class RandomEdits : public testing::TestWithParam<unsigned> {
 protected:
  void edit() {
    const unsigned choice = below(100);
    const NodeId node = pick();
    if (!node || choice < 30) return add();
    if (choice < 50) return reparent(node, pick());
    if (choice < 70)
      return scene_.nodes.set_local(node, tree_.entries[node].local = random_transform());
    if (choice < 80)
      return scene_.nodes.set_visible(node, tree_.entries[node].visible = below(3) != 0);
    if (choice < 85) return rename(node);
    if (choice < 90) return erase({node, pick(), node});
    if (choice < 92) return take_snapshot();
    if (tree_.entries.size() > 150) return;
    if (choice < 96) return duplicate(node, pick());
    if (choice < 98) return merge_from(snapshot_, snapshot_tree_, pick());
    merge_from(scene_, NaiveTree(tree_), pick());
  }

  void check() {
    const Hierarchy& nodes = scene_.nodes;
    ASSERT_EQ(nodes.subtree({}), tree_.subtree({}));
    ASSERT_EQ(nodes.size(), tree_.entries.size() - 1);
    mirror_.catch_up(nodes);
    ASSERT_EQ(mirror_.entries.size(), nodes.size());
    for (const NodeId id : tree_.subtree({})) check(id);
    for (const NodeId id : erased_) ASSERT_FALSE(nodes.contains(id));
  }

  unsigned below(size_t limit) { return random_() % limit; }

 private:
  void check(NodeId id) {
    const NaiveTree::Entry& expected = tree_.entries.at(id);
    ASSERT_EQ(scene_.nodes.parent(id), expected.parent);
    ASSERT_EQ(scene_.nodes.children(id), expected.children);
    ASSERT_EQ(scene_.nodes.local(id), expected.local);
    ASSERT_EQ(scene_.nodes.visible(id), expected.visible);

    const Mirror::Entry& mirrored = mirror_.entries.at(id.slot);
    ASSERT_EQ(mirrored.id, id);
    ASSERT_EQ(mirrored.name, expected.name);
    ASSERT_EQ(mirrored.shown, tree_.shown(id));
    const dvec3 point = tree_.world(id) * glm::dvec4(1, 2, 3, 1);
    ASSERT_TRUE(is_near(mirrored.world * dvec3(1, 2, 3), point, 1e-3));
  }

  /// A random node, or sometimes a null id.
  NodeId pick() { return std::next(tree_.entries.begin(), below(tree_.entries.size()))->first; }

  Transform random_transform() {
    const auto number = [&] { return static_cast<float>(below(201)) / 100 - 1; };
    return {.translation = {number(), number(), number()},
            .rotation = glm::normalize(glm::quat{0.5F, number(), number(), number()}),
            .scale = {below(4) == 0 ? -1 : 1, 1 + number() / 8, 1}};
  }

  void add() {
    const NodeId parent = below(8) == 0 ? NodeId{} : pick();
    const NaiveTree::Entry entry{.name = std::to_string(random_()), .local = random_transform()};
    const NodeId id = scene_.nodes.add({.name = entry.name}, entry.local, parent);
    ASSERT_TRUE(tree_.entries.emplace(id, entry).second);
    tree_.attach(id, parent);
  }

  void rename(NodeId node) {
    scene_.nodes.edit(node).name = tree_.entries[node].name = std::to_string(random_());
  }

  void reparent(NodeId node, NodeId parent) {
    if (std::ranges::count(tree_.ancestry(parent), node) != 0) {
      EXPECT_THROW(scene_.nodes.reparent(node, parent), Error);
      return;
    }
    scene_.nodes.reparent(node, parent);
    tree_.detach(node);
    tree_.attach(node, parent);
  }

  void erase(const std::vector<NodeId>& roots) {
    if (std::ranges::count(roots, NodeId{}) != 0) {
      EXPECT_THROW(scene_.nodes.erase_subtrees(roots), Error);
      return;
    }
    scene_.nodes.erase_subtrees(roots);
    for (const NodeId root : roots) {
      if (!tree_.entries.contains(root)) continue;
      tree_.detach(root);
      for (const NodeId node : tree_.subtree(root)) {
        tree_.entries.erase(node);
        erased_.push_back(node);
      }
    }
  }

  /// Carries on with a copy, and keeps the original to merge later.
  void take_snapshot() {
    snapshot_ = std::move(scene_);
    scene_ = snapshot_;
    snapshot_tree_ = tree_;
  }

  void duplicate(NodeId root, NodeId parent) {
    const NaiveTree before = tree_;
    adopt_copies(before, {root}, {duplicate_subtree(scene_, root, parent)}, parent);
  }

  void merge_from(const Scene& other, const NaiveTree& other_tree, NodeId parent) {
    adopt_copies(other_tree, other_tree.entries.at({}).children, merge(scene_, other, parent),
                 parent);
  }

  /// Only the new ids come from the scene; their shape and contents come from `source`.
  void adopt_copies(const NaiveTree& source, const std::vector<NodeId>& roots,
                    const std::vector<NodeId>& copied_roots, NodeId parent) {
    ASSERT_EQ(copied_roots.size(), roots.size());
    for (size_t root = 0; root < roots.size(); ++root) {
      const std::vector<NodeId> originals = source.subtree(roots[root]);
      const std::vector<NodeId> copies = scene_.nodes.subtree(copied_roots[root]);
      ASSERT_EQ(copies.size(), originals.size());
      std::map<NodeId, NodeId> copy_of = {{source.entries.at(roots[root]).parent, parent}};
      for (size_t i = 0; i < copies.size(); ++i) {
        const NaiveTree::Entry& entry = source.entries.at(originals[i]);
        copy_of[originals[i]] = copies[i];
        tree_.entries[copies[i]] = {entry.name, entry.local, entry.visible};
        tree_.attach(copies[i], copy_of.at(entry.parent));
      }
    }
  }

  std::mt19937 random_{GetParam()};
  Scene scene_;
  NaiveTree tree_;
  Scene snapshot_;
  NaiveTree snapshot_tree_;
  Mirror mirror_;
  std::vector<NodeId> erased_;
};

TEST_P(RandomEdits, AgreeWithANaiveTreeAndAreAllLogged) {
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    // Short and long runs of edits between reads take different paths through the sweep.
    for (unsigned edits = 1 + below(round % 10 == 0 ? 100 : 8); edits > 0; --edits) edit();
    check();
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomEdits, testing::Range(0U, 8U));

std::vector<NodeId> add_chain(Hierarchy& nodes, size_t length) {
  std::vector<NodeId> chain;
  for (NodeId tip; chain.size() < length; chain.push_back(tip)) {
    tip = nodes.add({}, {.translation = {1, 0, 0}}, tip);
  }
  return chain;
}

TEST(Hierarchy, AChainAMillionDeepCanBeMovedCopiedAndErased) {
  constexpr size_t depth = 1'000'000;
  Scene scene;
  const std::vector<NodeId> chain = add_chain(scene.nodes, depth);
  EXPECT_EQ(scene.nodes.world(chain.back()).translation, dvec3(depth, 0, 0));

  scene.nodes.set_visible(chain.front(), false);
  EXPECT_FALSE(scene.nodes.shown(chain.back()));
  EXPECT_THROW(scene.nodes.reparent(chain.front(), chain.back()), Error);
  scene.nodes.reparent(chain[10], {});
  EXPECT_EQ(scene.nodes.world(chain.back()).translation, dvec3(depth - 10, 0, 0));

  const NodeId copy = duplicate_subtree(scene, chain[10], chain.back());
  EXPECT_EQ(scene.nodes.world(scene.nodes.subtree(copy).back()).translation.x, 2 * (depth - 10));
  scene.nodes.erase_subtrees({&chain[10], 1});
  EXPECT_EQ(scene.nodes.size(), 10U);
}

TEST(Hierarchy, NestedChangesAreSweptOnceAndStillNodesNotAtAll) {
  Hierarchy nodes;
  const std::vector<NodeId> chain = add_chain(nodes, 1000);
  ChangeLog::Cursor cursor;
  nodes.moves().read(cursor);
  EXPECT_EQ(nodes.moves().read(cursor)->size(), 0U);

  // Deepest first, which is the worst order to update them in.
  for (const size_t depth : {998, 700, 699, 300}) {
    nodes.set_local(chain[depth], {.translation = {2, 0, 0}});
  }
  EXPECT_EQ(nodes.moves().read(cursor)->size(), 700U);
  EXPECT_EQ(nodes.world(chain.back()).translation.x, 1004);
}

TEST(Hierarchy, ThousandsOfScatteredChangesAllTakeEffect) {
  Hierarchy nodes;
  for (int i = 0; i < 10'000; ++i) add_chain(nodes, 3);
  nodes.update();
  std::vector<NodeId> chosen = nodes.ids();
  std::ranges::shuffle(chosen, std::mt19937(1));
  chosen.resize(5000);
  std::vector<int> heights(nodes.size());
  for (const NodeId node : chosen) {
    nodes.set_local(node, {.translation = {1, 1, 0}});
    for (const NodeId moved : nodes.subtree(node)) ++heights[moved.slot];
  }
  for (const NodeId node : nodes.ids())
    ASSERT_EQ(nodes.world(node).translation.y, heights[node.slot]);
}

TEST(Hierarchy, AnErasedIdIsRefusedEverywhere) {
  Hierarchy nodes;
  const NodeId kept = nodes.add({});
  const NodeId gone = nodes.add({});
  nodes.erase_subtrees({&gone, 1});
  EXPECT_THROW(nodes.add({}, {}, gone), Error);
  EXPECT_THROW(nodes.reparent(kept, gone), Error);
  EXPECT_THROW(nodes.reparent(gone, kept), Error);
  EXPECT_THROW(nodes.set_local(gone, {}), Error);
  EXPECT_THROW(nodes.set_visible(gone, false), Error);
  EXPECT_THROW(nodes.world(gone), Error);
  EXPECT_THROW(nodes.children(gone), Error);
  EXPECT_THAT(nodes.subtree({}), testing::ElementsAre(kept));
}

TEST(Hierarchy, ThreadsMayReadAndCopyAtOnceWhileChangesArePending) {
  Hierarchy nodes;
  const std::vector<NodeId> chain = add_chain(nodes, 20'000);
  for (int height = 0; height < 30; ++height) {
    nodes.set_local(chain.front(), {.translation = {1, height, 0}});
    const dvec3 expected(20'000, height, 0);
    const auto read = [&] { EXPECT_EQ(nodes.world(chain.back()).translation, expected); };
    const std::jthread first(read);
    const std::jthread second(read);
    EXPECT_EQ(Hierarchy(nodes).world(chain.back()).translation, expected);
  }
}

}  // namespace
}  // namespace diorama::test
