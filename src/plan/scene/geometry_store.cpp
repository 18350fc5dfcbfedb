#include "plan/scene/geometry_store.hpp"

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/rounding.hpp"
#include "scene/weld.hpp"

namespace diorama::render {
namespace {

/// The centre of `box` along each axis on which the box is tiny for its distance. There the
/// subtraction is exact, and it spares the vertex shader a sum of two huge, opposite numbers.
glm::dvec3 choose_origin(const Box& box) {
  const glm::dvec3 far_off(1024 * glm::length(box.size()));
  return glm::mix(glm::dvec3(0), round_to_float(box.center()),
                  glm::greaterThan(glm::abs(box.center()), far_off));
}

void prepare(PreparedGeometry& item) {
  auto& [geometry, reworked, clusters, rig_words] = item;
  validate(geometry->source);
  if (std::optional<Primitive> other = rework(geometry->source, geometry->needs))
    reworked = std::make_unique<Primitive>(*std::move(other));
  const bool has_rig = geometry->needs.rig;
  const Clusters* baked = attached_clusters(item.primitive());
  // The errors of coarser levels would not hold for another pose.
  if (has_rig && baked != nullptr &&
      baked->list[baked->list.size() - 1].coarser.error != endless_error)
    baked = nullptr;
  clusters = baked != nullptr ? *baked : clusters_in_order(item.primitive());
  if (has_rig) geometry->rig = make_rig(item.primitive(), geometry->needs.layout, rig_words);
  geometry->cluster_count = static_cast<uint32_t>(clusters.list.size());

  Box box;
  for (const Cluster& cluster : clusters.list) box.include(Box{cluster.low, cluster.high});
  const glm::vec3 center = box.center();
  for (const Cluster& cluster : clusters.list) {
    if (cluster.coarser.error == endless_error) continue;
    const float reach = glm::distance(cluster.coarser.center, center) + cluster.coarser.radius;
    geometry->reach = std::max(geometry->reach, 1.001F * reach);
  }
  geometry->origin = choose_origin(box);
  geometry->bounds = {box.min - geometry->origin, box.max - geometry->origin};
}

}  // namespace

std::optional<Primitive> rework(const Primitive& source, const VertexNeeds& needs) {
  std::optional<Primitive> reworked;
  if (needs.generate_tangents) reworked = with_tangents(source, *needs.generate_tangents);
  // Every frame pays for each vertex that is posed.
  const Primitive& latest = reworked ? *reworked : source;
  if (needs.rig && latest.indices.empty() && latest.topology == Topology::triangles)
    reworked = weld(latest);
  return reworked;
}

GeometryStore::Key GeometryStore::key_of(const Primitive& primitive, const VertexNeeds& needs) {
  const Clusters* baked = attached_clusters(primitive);
  return {identity_of(primitive), baked != nullptr ? baked->list.data() : nullptr,
          std::bit_cast<std::array<uint32_t, 6>>(needs.layout), needs.generate_tangents, needs.rig};
}

std::shared_ptr<const Geometry> GeometryStore::request(const Primitive& primitive,
                                                       const VertexNeeds& needs,
                                                       std::string_view mesh_name) {
  std::weak_ptr<Geometry>& known = known_[key_of(primitive, needs)];
  std::shared_ptr<Geometry> geometry = known.lock();
  if (!geometry) {
    geometry = {new Geometry{primitive, needs}, [this](auto* doomed) { release(doomed); }};
    known = geometry;
    rig_count_ += needs.rig ? 1 : 0;
    queued_.push_back({geometry});
    queued_names_.push_back(mesh_name);
  }
  return geometry;
}

std::shared_ptr<Geometry> GeometryStore::make_posed_copy(
    const std::shared_ptr<const Geometry>& source) {
  return std::make_shared<Geometry>(Geometry{.cluster_count = source->cluster_count,
                                             .at_rest = source,
                                             .stored = storage_.reserve_pose(*source)});
}

void GeometryStore::release(Geometry* geometry) {
  const std::unique_ptr<Geometry> owner(geometry);
  rig_count_ -= geometry->needs.rig ? 1 : 0;
  known_.erase(key_of(geometry->source, geometry->needs));
}

void GeometryStore::store_queued(const ProgressCallback& progress) {
  std::vector<PreparedGeometry> queued = std::exchange(queued_, {});
  const std::vector<std::string_view> names = std::exchange(queued_names_, {});
  if (queued.empty()) return;
  parallel_for(queued.size(), [&](size_t index) {
    try {
      prepare(queued[index]);
    } catch (const Error& error) {
      fail(error.kind(), "mesh '{}': {}", names[index], error.what());
    }
  });
  storage_.store(queued, progress);
}

}  // namespace diorama::render
