#pragma once

#include <memory>
#include <optional>

#include <absl/container/flat_hash_map.h>

#include "base/range_allocator.hpp"
#include "diorama/progress.hpp"
#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "render/scene/rig.hpp"
#include "render/scene/vertex_format.hpp"
#include "scene/clusters.hpp"
#include "scene/geometry_identity.hpp"

namespace diorama::render {

/// How a material needs a primitive's vertices prepared.
struct VertexNeeds {
  VertexLayout layout{};
  std::optional<uint8_t> generate_tangents;  ///< From this set of texture coordinates.
  bool rig = false;
};

/// A primitive's place in the shared buffers. It keeps that place for as long as it is held.
struct DeviceGeometry {
  Primitive source;
  VertexNeeds needs;
  Range vertices;  ///< In words, like `contents`.
  Range contents;
  Range clusters;
  /// Positions are stored relative to this, which is zero unless they lie far from their origin.
  glm::dvec3 origin{0.0};
  Box bounds;          ///< Of the stored positions.
  float reach = 0.0F;  ///< From the centre of `bounds`, this encloses its deviations' spheres.

  Rig rig;  ///< These two are empty unless `needs` asks for them.
  Range rig_words;

  /// A posed copy takes turns with these, so that the last picture's vertices remain.
  Range spare_vertices;
  uint32_t way_back = 0;  ///< The words from a vertex to the one that the last picture drew.
  std::shared_ptr<const DeviceGeometry> at_rest;  ///< What it is a posed copy of, if anything.
  uint64_t pose = 0;                              ///< Counts its poses.
};

/// The primitive whose vertices the device gets, if that is not `source` itself, which is valid.
std::optional<Primitive> rework(const Primitive& source, const VertexNeeds& needs);

/// The shared buffers as the passes of one frame see them.
struct FrameGeometry {
  graph::BufferRef vertices;
  graph::BufferRef contents;
  graph::BufferRef clusters;
  VkDeviceAddress vertex_address = 0;  ///< For builds that are planned before the frame runs.
};

/// The buffers that all primitives share. One that was not baked is cut into clusters here.
class GeometryStore {
 public:
  explicit GeometryStore(gpu::Context& context) : context_(context) {}

  /// Finds the geometry if these very arrays are on the device, or else queues it for
  /// `upload_queued`. Errors begin with `mesh_name`, which must last until then. The store must
  /// outlive the result.
  std::shared_ptr<const DeviceGeometry> request(const Primitive& primitive,
                                                const VertexNeeds& needs,
                                                std::string_view mesh_name);

  /// Checks, prepares and uploads the queued primitives. Throws `Error` for an invalid one.
  void upload_queued(const ProgressCallback& progress);

  /// Sets room aside for the device to write a posed copy of `source` to. Call `fit_buffers` next.
  std::shared_ptr<DeviceGeometry> reserve(const std::shared_ptr<const DeviceGeometry>& source);
  void fit_buffers();

  bool has_rigs() const { return rig_count_ > 0; }

  FrameGeometry import(graph::Graph& graph) const;

 private:
  using Key = std::tuple<GeometryIdentity, const Cluster*, std::array<uint32_t, 6>,
                         std::optional<uint8_t>, bool>;
  struct Queued {
    std::shared_ptr<DeviceGeometry> geometry;
    std::string_view mesh_name;
    std::unique_ptr<Primitive> reworked;
    Clusters clusters;
    std::vector<uint32_t> rig_words;

    const Primitive& primitive() const { return reworked ? *reworked : geometry->source; }
    void prepare();
  };
  struct Pool {
    std::string name;
    size_t element_size;
    RangeAllocator space;
    gpu::OwnedBuffer buffer;
  };

  static Key key_of(const Primitive& primitive, const VertexNeeds& needs);
  void release(DeviceGeometry* geometry);
  void allocate(std::span<const Queued> queued);
  void upload_vertices(const Queued& item);
  void upload_contents(const Queued& item);
  void upload_clusters(const Queued& item);

  gpu::Context& context_;
  Pool vertices_{"vertices", sizeof(uint32_t)};
  Pool contents_{"cluster contents", sizeof(uint32_t)};
  Pool clusters_{"clusters", sizeof(ClusterData)};
  absl::flat_hash_map<Key, std::weak_ptr<DeviceGeometry>> known_;
  std::vector<Queued> queued_;
  size_t rig_count_ = 0;
};

}  // namespace diorama::render
