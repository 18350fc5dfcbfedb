#pragma once

#include "base/range_allocator.hpp"
#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "plan/scene/geometry.hpp"
#include "vulkan/scene/cluster_data.h"

namespace diorama::render::vulkan {

/// Where a geometry lies in the shared buffers.
struct GeometryRanges {
  std::array<Range, 2> vertices;  ///< In words, by `Geometry::side`.
  Range contents;                 ///< In words, like `rig_words`.
  Range rig_words;
  Range clusters;
};

/// These two are for a geometry that `GeometryPools` stored.
const GeometryRanges& ranges_of(const Geometry& geometry);
inline Range vertices_of(const Geometry& geometry) {
  return ranges_of(geometry).vertices.at(geometry.side);
}

/// The shared buffers as the passes of one frame see them.
struct FrameGeometry {
  graph::BufferRef vertices;
  graph::BufferRef contents;
  graph::BufferRef clusters;
  VkDeviceAddress vertex_address = 0;  ///< For builds that are planned before the frame runs.
};

/// The buffers that all primitives share.
class GeometryPools final : public GeometryStorage {
 public:
  class Share;

  explicit GeometryPools(gpu::Context& context) : context_(context) {}

  void store(std::span<PreparedGeometry> items, const ProgressCallback& progress) override;
  std::unique_ptr<StoredGeometry> reserve_pose(const Geometry& at_rest) override;

  /// Makes the buffers hold all that was reserved.
  void fit_buffers();

  FrameGeometry import(graph::Graph& graph) const;

 private:
  struct Pool {
    std::string name;
    size_t element_size;
    RangeAllocator space;
    gpu::OwnedBuffer buffer;
  };

  std::unique_ptr<StoredGeometry> allocate(const PreparedGeometry& item);
  void upload_vertices(const PreparedGeometry& item);
  void upload_contents(const PreparedGeometry& item);
  void upload_clusters(const PreparedGeometry& item);

  gpu::Context& context_;
  Pool vertices_{"vertices", sizeof(uint32_t)};
  Pool contents_{"cluster contents", sizeof(uint32_t)};
  Pool clusters_{"clusters", sizeof(ClusterData)};
};

}  // namespace diorama::render::vulkan
