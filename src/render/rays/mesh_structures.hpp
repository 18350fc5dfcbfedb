#pragma once

#include "gpu/acceleration.hpp"
#include "render/rays/triangle_store.hpp"

namespace diorama::render {

/// A structure that is refitted as it moves, and built again before its tree has gone stale.
struct LastingStructure {
  static constexpr uint32_t most_refits = 63;

  bool can_refit() const { return updates % (most_refits + 1) > 0; }

  gpu::StructureBuild plan_update(const gpu::StructureSource& source) {
    const bool refits = can_refit();
    ++updates;
    return structure.plan_build(source, refits);
  }

  gpu::AccelerationStructure structure;
  uint32_t updates = 0;  ///< 0 forces a build.
};

/// The bottom-level structures: one for each geometry, however many objects show it.
class MeshStructures {
 public:
  explicit MeshStructures(gpu::Context& context) : context_(context) {}

  /// Frees those of geometries that are gone. Call it before any `request` of an update.
  void drop_unused();

  /// Returns the structure's address, and plans to build it if it is new or its pose is.
  /// `vertices` and `indices` are where the shared buffers begin.
  VkDeviceAddress request(const std::shared_ptr<const DeviceGeometry>& geometry,
                          const StoredTriangles& triangles, VkDeviceAddress vertices,
                          VkDeviceAddress indices);

  std::vector<gpu::StructureBuild> take_builds() { return std::exchange(builds_, {}); }

 private:
  struct Entry {
    std::weak_ptr<const DeviceGeometry> geometry;
    LastingStructure lasting;
    uint64_t pose = 0;
  };

  gpu::Context& context_;
  absl::flat_hash_map<const DeviceGeometry*, Entry> entries_;
  std::vector<gpu::StructureBuild> builds_;
};

/// Adds passes for `builds`, in groups whose scratch memory and time are bounded. `targets` stands
/// for the memory of all structures, since a barrier on any buffer covers them all.
void add_builds(graph::Graph& graph, const std::string& name,
                std::span<const gpu::StructureBuild> builds,
                std::initializer_list<graph::BufferRef> sources, graph::BufferRef targets);

}  // namespace diorama::render
