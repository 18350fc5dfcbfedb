#pragma once

#include <span>

#include "gpu/context.hpp"

// Acceleration structures. All of this needs `Capabilities::ray_queries`.

namespace diorama::gpu {

/// What a structure is built from: triangles, or instances of other structures.
struct StructureSource {
  VkAccelerationStructureGeometryKHR geometry{};
  uint32_t count = 0;
  bool can_refit = false;
};

struct TriangleSource {
  VkDeviceAddress vertices = 0;  ///< Each begins with three floats.
  uint32_t vertex_size = 0;      ///< In bytes.
  uint32_t vertex_count = 0;
  VkDeviceAddress indices = 0;  ///< Three words a triangle.
  uint32_t triangle_count = 0;
};

StructureSource of_triangles(const TriangleSource& triangles, bool can_refit);
StructureSource of_instances(VkDeviceAddress instances, uint32_t count);

/// One build, as a command records it.
struct StructureBuild {
  VkAccelerationStructureKHR target = VK_NULL_HANDLE;
  StructureSource source;
  bool refits = false;
  VkDeviceSize scratch_size = 0;  ///< With room to align it.
};

/// Owns a structure, which is destroyed once the device has finished all work recorded so far.
class AccelerationStructure {
 public:
  /// Sets room aside for a source of this kind and count. Errors mention `name`.
  AccelerationStructure(Context& context, const std::string& name, const StructureSource& source);

  VkDeviceAddress address() const { return address_; }
  BufferId buffer() const { return buffer_.id(); }

  /// A refit keeps the tree of the last build, so only positions may have changed since.
  StructureBuild plan_build(const StructureSource& source, bool refits) const {
    return {handle_.get(), source, refits, scratch_size_};
  }

 private:
  OwnedBuffer buffer_;
  Unique<VkAccelerationStructureKHR> handle_;
  VkDeviceAddress address_ = 0;
  VkDeviceSize scratch_size_ = 0;
};

/// `scratch` has the sum of the builds' sizes. No build may read what another of them writes.
void record_builds(const Device& device, VkCommandBuffer commands,
                   std::span<const StructureBuild> builds, VkDeviceAddress scratch);

}  // namespace diorama::gpu
