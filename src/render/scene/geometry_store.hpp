#pragma once

#include <memory>
#include <optional>

#include <absl/container/flat_hash_map.h>

#include "base/range_allocator.hpp"
#include "diorama/progress.hpp"
#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "render/scene/vertex_format.hpp"
#include "scene/geometry_identity.hpp"

namespace diorama::render {

/// How a material needs a primitive's vertices prepared.
struct VertexNeeds {
  VertexLayout layout = VertexLayout::basic;
  std::optional<uint8_t> generate_tangents;  ///< From this set of texture coordinates.
};

/// A primitive's place in the shared buffers. It keeps that place for as long as it is held.
struct DeviceGeometry {
  Primitive source;
  VertexNeeds needs;
  Range vertices;  ///< In bytes.
  Range indices;   ///< In indices.
  /// Positions are stored relative to this, which is zero unless they lie far from their origin.
  glm::dvec3 origin{0.0};
  Box bounds;  ///< Of the stored positions.
};

/// The one vertex buffer and the one index buffer that all primitives share.
class GeometryStore {
 public:
  explicit GeometryStore(gpu::Context& context) : context_(context) {}

  /// Finds the geometry if these very arrays are on the device, or else queues it for
  /// `upload_queued`. Errors begin with `mesh_name`. The store must outlive the result.
  std::shared_ptr<const DeviceGeometry> request(const Primitive& primitive,
                                                const VertexNeeds& needs,
                                                const std::string& mesh_name);

  /// Checks, prepares and uploads the queued primitives. Throws `Error` for an invalid one.
  void upload_queued(const ProgressCallback& progress);

  graph::BufferRef import_vertices(graph::Graph& graph) const;
  graph::BufferRef import_indices(graph::Graph& graph) const;

 private:
  using Key = std::tuple<GeometryIdentity, VertexLayout, std::optional<uint8_t>>;
  struct Queued {
    std::shared_ptr<DeviceGeometry> geometry;
    std::string mesh_name;
    Primitive prepared;
  };

  static Key key_of(const Primitive& primitive, const VertexNeeds& needs);
  void release(DeviceGeometry* geometry);
  void upload(const Queued& item);

  gpu::Context& context_;
  RangeAllocator vertex_space_;
  RangeAllocator index_space_;
  gpu::OwnedBuffer vertices_;
  gpu::OwnedBuffer indices_;
  absl::flat_hash_map<Key, std::weak_ptr<DeviceGeometry>> known_;
  std::vector<Queued> queued_;
};

}  // namespace diorama::render
