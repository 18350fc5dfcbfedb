#pragma once

#include <absl/container/flat_hash_map.h>

#include "plan/scene/geometry.hpp"
#include "scene/geometry_identity.hpp"

namespace diorama::render {

/// The primitive whose vertices are drawn, if that is not `source` itself, which is valid.
std::optional<Primitive> rework(const Primitive& source, const VertexNeeds& needs);

/// Prepares each distinct primitive once. One that was not baked is cut into clusters here.
class GeometryStore {
 public:
  explicit GeometryStore(GeometryStorage& storage) : storage_(storage) {}

  /// Finds the geometry of these very arrays, or else queues it for `store_queued`. Errors begin
  /// with `mesh_name`, which must last until then. The store must outlive the result.
  std::shared_ptr<const Geometry> request(const Primitive& primitive, const VertexNeeds& needs,
                                          std::string_view mesh_name);

  /// Checks, prepares and stores the queued primitives. Throws `Error` for an invalid one.
  void store_queued(const ProgressCallback& progress);

  /// A copy of `source` for the back end to pose.
  std::shared_ptr<Geometry> make_posed_copy(const std::shared_ptr<const Geometry>& source);

  bool has_rigs() const { return rig_count_ > 0; }

 private:
  using Key = std::tuple<GeometryIdentity, const Cluster*, std::array<uint32_t, 6>,
                         std::optional<uint8_t>, bool>;

  static Key key_of(const Primitive& primitive, const VertexNeeds& needs);
  void release(Geometry* geometry);

  GeometryStorage& storage_;
  absl::flat_hash_map<Key, std::weak_ptr<Geometry>> known_;
  size_t rig_count_ = 0;
  std::vector<PreparedGeometry> queued_;
  std::vector<std::string_view> queued_names_;
};

}  // namespace diorama::render
