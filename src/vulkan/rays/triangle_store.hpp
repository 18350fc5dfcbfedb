#pragma once

#include "plan/scene/geometry_store.hpp"
#include "vulkan/scene/geometry_pools.hpp"

namespace diorama::render::vulkan {

/// Where one geometry's triangles lie in the store, in words.
struct StoredTriangles {
  Range indices;
  Range areas;        ///< Empty unless they were asked for.
  double area = 0.0;  ///< Their sum.

  uint32_t count() const { return static_cast<uint32_t>(indices.size / 3); }
};

/// Plain lists of triangles at full detail, which rays need and clusters do not give. Triangles
/// with a corner that is not finite are left out.
class TriangleStore {
 public:
  explicit TriangleStore(gpu::Context& context) : context_(context) {}

  /// Frees those of geometries that are gone. Call it before any `request` of an update.
  void drop_unused();

  /// Queues what is missing. A posed copy shares its source's.
  void request(const std::shared_ptr<const Geometry>& geometry, bool with_areas);
  void upload_requested();

  const StoredTriangles& operator[](const Geometry& geometry) const;
  gpu::BufferId buffer() const { return buffer_.id(); }

 private:
  struct Entry {
    std::weak_ptr<const Geometry> geometry;
    bool has_areas = false;
    bool is_requested = false;
    StoredTriangles stored;
  };

  gpu::Context& context_;
  absl::flat_hash_map<const Geometry*, Entry> entries_;
  std::vector<const Geometry*> requested_;
  RangeAllocator space_;
  gpu::OwnedBuffer buffer_;
};

}  // namespace diorama::render::vulkan
