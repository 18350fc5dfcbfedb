#pragma once

#include "render/scene/mesh_store.hpp"

namespace diorama::render {

/// The batches that one call draws.
struct Bucket {
  DrawState state;
  uint32_t first_batch = 0;
  uint32_t batch_count = 0;
};

/// Mirrors a scene's nodes as objects, one for each part of each shown node, in the order of
/// drawing: by bucket, then by batch. Moving a node rewrites only its own objects; adding,
/// removing, hiding or mirroring one sorts them all again.
class ObjectStore {
 public:
  void update(const Hierarchy& nodes, const MeshStore& meshes, bool meshes_changed,
              gpu::Uploader& uploader);

  const DeviceArray<ObjectData>& objects() const { return objects_; }
  const DeviceArray<BoxBlock>& boxes() const { return boxes_; }
  const DeviceArray<BatchData>& batches() const { return batches_; }
  std::span<const Bucket> buckets() const { return buckets_; }

  /// Encloses every object. Moves only ever enlarge it.
  const Box& bounds() const { return bounds_; }

 private:
  /// What decides which batches a node's objects are in. A node that draws nothing has no mesh.
  struct Membership {
    MeshId mesh;
    bool mirrored = false;

    friend bool operator==(const Membership&, const Membership&) = default;
  };
  /// The nodes with one membership. The objects of each part are in the order of these nodes.
  struct Group {
    Membership membership;
    std::vector<uint32_t> node_slots;
    std::vector<uint32_t> batch_of_part;
  };
  struct NodeEntry {
    Membership membership;
    uint32_t group = 0;
    uint32_t place_in_group = 0;
  };

  static Membership membership_of(const Hierarchy& nodes, uint32_t slot, const MeshStore& meshes);
  void form_groups(const Hierarchy& nodes, const MeshStore& meshes);
  uint32_t form_batches(const MeshStore& meshes);
  template <class Write>
  void place_node(const Hierarchy& nodes, uint32_t slot, const MeshStore& meshes,
                  const Write& write);

  std::vector<NodeEntry> entries_;  // By slot.
  std::vector<Group> groups_;
  std::vector<Bucket> buckets_;
  DeviceArray<ObjectData> objects_{"objects"};
  DeviceArray<BoxBlock> boxes_{"object boxes"};
  DeviceArray<BatchData> batches_{"batches"};
  Box bounds_;
  ChangeLog::Cursor edit_cursor_;
  ChangeLog::Cursor move_cursor_;
};

}  // namespace diorama::render
