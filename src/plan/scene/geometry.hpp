#pragma once

#include <memory>
#include <optional>

#include "diorama/progress.hpp"
#include "plan/scene/revisions.hpp"
#include "plan/scene/rig.hpp"
#include "scene/clusters.hpp"

namespace diorama::render {

/// How a material needs a primitive's vertices prepared.
struct VertexNeeds {
  VertexLayout layout{};
  std::optional<uint8_t> generate_tangents;  ///< From this set of texture coordinates.
  bool rig = false;
};

/// The base of what a back end keeps of a geometry. Destroying it frees that.
struct StoredGeometry {
  StoredGeometry() = default;
  virtual ~StoredGeometry() = default;
  StoredGeometry(const StoredGeometry&) = delete;
  StoredGeometry& operator=(const StoredGeometry&) = delete;

  uint32_t first_cluster = 0;  ///< The back end's own number, which `ObjectData` passes on.
};

/// A primitive that is ready to draw, or one node's posed copy of it.
struct Geometry {
  Primitive source;
  VertexNeeds needs;
  uint32_t cluster_count = 0;
  /// Positions count from this, which is zero unless they lie far from their own origin.
  glm::dvec3 origin{0.0};
  Box bounds;          ///< From `origin`.
  float reach = 0.0F;  ///< From the centre of `bounds`, this encloses its deviations' spheres.
  Rig rig;             ///< Empty unless `needs` asks for it.

  std::shared_ptr<const Geometry> at_rest;  ///< What it is a posed copy of, if anything.
  uint64_t pose = 0;                        ///< Counts its poses.
  /// A posed copy has two sets of vertices, which take turns so that the last picture's remain.
  uint32_t side = 0;
  bool has_earlier_pose = false;  ///< The last picture drew the other side.

  std::unique_ptr<StoredGeometry> stored;
  Revision serial = next_revision();  ///< No other has the same.
};

/// A new geometry, with the bulk that only its back end keeps.
struct PreparedGeometry {
  std::shared_ptr<Geometry> geometry;
  std::unique_ptr<Primitive> reworked;
  Clusters clusters;
  std::vector<uint32_t> rig_words;

  const Primitive& primitive() const { return reworked ? *reworked : geometry->source; }
};

/// A back end's home for vertices and clusters. It must outlive what it stores.
class GeometryStorage {
 public:
  virtual ~GeometryStorage() = default;

  /// Sets `stored` of each geometry. It may take or free the rest of each item.
  virtual void store(std::span<PreparedGeometry> items, const ProgressCallback& progress) = 0;

  /// Room for a posed copy of a stored geometry.
  virtual std::unique_ptr<StoredGeometry> reserve_pose(const Geometry& at_rest) = 0;
};

}  // namespace diorama::render
