#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "diorama/camera.hpp"
#include "diorama/light.hpp"
#include "diorama/math.hpp"
#include "diorama/mesh.hpp"
#include "diorama/table.hpp"

#pragma GCC visibility push(default)
namespace diorama {

struct Skin;
using SkinId = Id<Skin>;

/// What a node holds. Null and erased ids both mean "none".
struct Node {
  std::string name;
  MeshId mesh;
  LightId light;
  CameraId camera;
  /// It stands for one instance of EXT_mesh_gpu_instancing on its parent, and is exported as one.
  bool is_instance = false;
  Metadata metadata;
  SkinId skin;
  std::vector<float> weights;  ///< Of its mesh's morph targets. Empty means the mesh's own.

  friend bool operator==(const Node&, const Node&) = default;
};
using NodeId = Id<Node>;

/// A table of nodes with their places in a forest of any depth, held in flat arrays.
///
/// A change only marks its node. The next call that needs world transforms sweeps the marked
/// subtrees once, parents first, so a still scene costs nothing. Const calls are safe from several
/// threads at once. Using an erased id throws `Error` and changes nothing.
class Hierarchy : private Table<Node> {
 public:
  using Table::changes, Table::checked_slot, Table::contains, Table::edit, Table::empty;
  using Table::find, Table::id_at, Table::ids, Table::size, Table::slot_count;
  using Table::operator[];

  Hierarchy() = default;
  ~Hierarchy() = default;
  Hierarchy(const Hierarchy& other);
  Hierarchy(Hierarchy&&) noexcept = default;
  Hierarchy& operator=(const Hierarchy& other);
  Hierarchy& operator=(Hierarchy&&) noexcept = default;

  /// Adds a visible node as the last child of `parent`, or as the last root if that is null.
  NodeId add(Node node, const Transform& local = {}, NodeId parent = {});

  /// Makes `node` the last child of `parent`, or the last root if that is null, keeping its local
  /// transform. Throws if `parent` lies in the subtree of `node`. Linear in that subtree.
  void reparent(NodeId node, NodeId parent);

  /// Removes `roots` and all their descendants. Other ids stay valid. Linear in the nodes removed.
  void erase_subtrees(std::span<const NodeId> roots);

  /// Makes room for this many nodes in all.
  void reserve(size_t nodes);

  /// These three return a null id where there is no such node. A null `node` stands for the
  /// parent of the roots in `first_child`, `children` and `subtree`.
  NodeId parent(NodeId node) const;
  NodeId first_child(NodeId node) const;
  NodeId next_sibling(NodeId node) const;
  std::vector<NodeId> children(NodeId node) const;
  std::vector<NodeId> roots() const { return children({}); }
  /// `node` and its descendants, depth first, each parent before its children.
  std::vector<NodeId> subtree(NodeId node) const;

  /// Maps the node's space to its parent's.
  const Transform& local(NodeId node) const { return locals_[checked_slot(node)]; }
  void set_local(NodeId node, const Transform& local) {
    locals_[checked_slot(node)] = local;
    mark(node.slot);
  }
  /// Maps the node's space to the world.
  const Affine& world(NodeId node) const;

  /// The node's own flag. Hiding a node hides the meshes and lights of its whole subtree.
  bool visible(NodeId node) const { return links_[checked_slot(node)].visible; }
  void set_visible(NodeId node, bool visible);
  /// Whether the node and all of its ancestors are visible.
  bool shown(NodeId node) const;

  /// Sweeps now instead of on demand.
  void update() const;
  /// The slots whose `world` or `shown` may have changed.
  const ChangeLog& moves() const;

 private:
  friend class Patch;

  static constexpr uint32_t none = UINT32_MAX;

  struct Children {
    uint32_t first = none;
    uint32_t last = none;
  };
  /// Padded to 32 bytes, so that in a large array none straddles two cache lines.
  struct alignas(16) Links {
    uint32_t parent = none;
    uint32_t previous = none;
    uint32_t next = none;
    Children children;
    uint32_t depth = 0;
    bool visible = true;
    mutable bool shown = true;
  };
  /// Lets one of several concurrent readers do the sweep. One that was moved is pending.
  struct SweepLock {
    SweepLock() = default;
    ~SweepLock() = default;
    SweepLock(SweepLock&& /*other*/) noexcept {}
    SweepLock& operator=(SweepLock&& /*other*/) noexcept {
      pending = true;
      return *this;
    }
    std::mutex mutex;
    std::atomic<bool> pending = true;
  };

  uint32_t slot_or_none(NodeId node) const { return node ? checked_slot(node) : none; }
  uint32_t first_child_of(uint32_t slot) const;
  uint32_t next_in_subtree(uint32_t slot, uint32_t root) const;
  Children& children_of(uint32_t slot) { return slot == none ? roots_ : links_[slot].children; }
  void fit_arrays();
  void link(uint32_t slot, uint32_t parent);
  void unlink(uint32_t slot);
  void mark(uint32_t slot) {
    if (is_marked_[slot]) return;
    marked_.push_back(slot);
    is_marked_[slot] = true;
    sweep_lock_.pending.store(true, std::memory_order_relaxed);
  }
  void sweep() const;
  std::vector<uint32_t> refresh_marked_leaves() const;
  void refresh_subtree(uint32_t root) const;

  Children roots_;
  BulkVector<Links> links_;
  BulkVector<Transform> locals_;
  mutable BulkVector<Affine> worlds_;
  mutable std::vector<bool> is_marked_;
  mutable std::vector<uint32_t> marked_;
  mutable ChangeLog moves_;
  mutable SweepLock sweep_lock_;
};

}  // namespace diorama
#pragma GCC visibility pop
