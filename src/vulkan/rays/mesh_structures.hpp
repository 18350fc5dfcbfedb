#pragma once

#include "vulkan/rays/builds.hpp"
#include "vulkan/rays/triangle_store.hpp"

namespace diorama::render::vulkan {

/// The bottom-level structures: one for each geometry, however many objects show it.
class MeshStructures {
 public:
  explicit MeshStructures(gpu::Context& context) : context_(context) {}

  /// Frees those of geometries that are gone. Call it before any `request` of an update.
  void drop_unused();

  /// Returns the structure's address, and plans to build it if it is new or its pose is.
  /// `vertices` and `indices` are where the shared buffers begin.
  VkDeviceAddress request(const std::shared_ptr<const Geometry>& geometry,
                          const StoredTriangles& triangles, VkDeviceAddress vertices,
                          VkDeviceAddress indices);

  std::vector<gpu::StructureBuild> take_builds() { return std::exchange(builds_, {}); }

 private:
  struct Entry {
    std::weak_ptr<const Geometry> geometry;
    LastingStructure lasting;
    uint64_t pose = 0;
  };

  gpu::Context& context_;
  absl::flat_hash_map<const Geometry*, Entry> entries_;
  std::vector<gpu::StructureBuild> builds_;
};

}  // namespace diorama::render::vulkan
