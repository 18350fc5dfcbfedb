#include "render/scene/geometry_store.hpp"

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "base/rounding.hpp"
#include "render/scene/cluster_format.hpp"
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

void GeometryStore::Queued::prepare() {
  validate(geometry->source);
  if (std::optional<Primitive> other = rework(geometry->source, geometry->needs))
    reworked = std::make_unique<Primitive>(*std::move(other));
  const bool has_rig = geometry->needs.rig;
  const Clusters* baked = attached_clusters(primitive());
  // The errors of coarser levels would not hold for another pose.
  if (has_rig && baked != nullptr &&
      baked->list[baked->list.size() - 1].coarser.error != endless_error)
    baked = nullptr;
  clusters = baked != nullptr ? *baked : clusters_in_order(primitive());
  if (has_rig) geometry->rig = make_rig(primitive(), geometry->needs.layout, rig_words);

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

GeometryStore::Key GeometryStore::key_of(const Primitive& primitive, const VertexNeeds& needs) {
  const Clusters* baked = attached_clusters(primitive);
  return {identity_of(primitive), baked != nullptr ? baked->list.data() : nullptr,
          std::bit_cast<std::array<uint32_t, 6>>(needs.layout), needs.generate_tangents, needs.rig};
}

std::shared_ptr<const DeviceGeometry> GeometryStore::request(const Primitive& primitive,
                                                             const VertexNeeds& needs,
                                                             std::string_view mesh_name) {
  std::weak_ptr<DeviceGeometry>& known = known_[key_of(primitive, needs)];
  std::shared_ptr<DeviceGeometry> geometry = known.lock();
  if (!geometry) {
    geometry = {new DeviceGeometry{primitive, needs}, [this](auto* doomed) { release(doomed); }};
    known = geometry;
    rig_count_ += needs.rig ? 1 : 0;
    queued_.push_back({geometry, mesh_name});
  }
  return geometry;
}

std::shared_ptr<DeviceGeometry> GeometryStore::reserve(
    const std::shared_ptr<const DeviceGeometry>& source) {
  return {new DeviceGeometry{.vertices = vertices_.space.allocate(source->vertices.size),
                             .contents = contents_.space.allocate(source->contents.size),
                             .clusters = clusters_.space.allocate(source->clusters.size),
                             .spare_vertices = vertices_.space.allocate(source->vertices.size),
                             .at_rest = source},
          [this](auto* doomed) { release(doomed); }};
}

// The space may be reused at once, since uploads wait for the frames that could still read it.
void GeometryStore::release(DeviceGeometry* geometry) {
  const std::unique_ptr<DeviceGeometry> owner(geometry);
  vertices_.space.free(geometry->vertices);
  vertices_.space.free(geometry->spare_vertices);
  contents_.space.free(geometry->contents);
  contents_.space.free(geometry->rig_words);
  clusters_.space.free(geometry->clusters);
  rig_count_ -= geometry->needs.rig ? 1 : 0;
  known_.erase(key_of(geometry->source, geometry->needs));
}

void GeometryStore::upload_queued(const ProgressCallback& progress) {
  std::vector<Queued> queued = std::exchange(queued_, {});
  parallel_for(queued.size(), [&](size_t index) {
    try {
      queued[index].prepare();
    } catch (const Error& error) {
      fail(error.kind(), "mesh '{}': {}", queued[index].mesh_name, error.what());
    }
  });
  allocate(queued);

  // One buffer at a time, so that the copies of many small primitives join into one.
  for (const Queued& item : queued) upload_clusters(item);
  for (Queued& item : queued) {
    upload_contents(item);
    context_.uploader.write(contents_.buffer.id(),
                            item.geometry->rig_words.offset * sizeof(uint32_t),
                            std::as_bytes(std::span(item.rig_words)));
    item.clusters = {};
    item.rig_words = std::vector<uint32_t>();
  }
  ProgressCounter counter(progress, "uploading meshes", queued.size());
  for (Queued& item : queued) {
    upload_vertices(item);
    item.reworked = {};
    counter.advance();
  }
}

void GeometryStore::allocate(std::span<const Queued> queued) {
  for (const Queued& item : queued) {
    DeviceGeometry& geometry = *item.geometry;
    geometry.vertices =
        vertices_.space.allocate(item.primitive().positions.size() * geometry.needs.layout.size);
    size_t words = 0;
    for (const Cluster& cluster : item.clusters.list) words += contents_size(cluster);
    geometry.contents = contents_.space.allocate(words);
    geometry.clusters = clusters_.space.allocate(item.clusters.list.size());
    geometry.rig_words = contents_.space.allocate(item.rig_words.size());
  }
  fit_buffers();
}

void GeometryStore::fit_buffers() {
  for (Pool* pool : {&vertices_, &contents_, &clusters_}) {
    // Draws count the contents in 16-bit indices.
    if (pool->space.extent() > INT32_MAX) fail("the scene's {} are too many to draw", pool->name);
    // Shaders read a triangle as two words, the second of which may lie past the end.
    context_.uploader.grow(pool->buffer, pool->name,
                           (pool->space.extent() + 1) * pool->element_size);
  }
}

void GeometryStore::upload_vertices(const Queued& item) {
  constexpr size_t vertices_per_task = 4096;
  const DeviceGeometry& geometry = *item.geometry;
  const size_t size = geometry.needs.layout.size;
  context_.uploader.write(
      vertices_.buffer.id(), geometry.vertices.offset * sizeof(uint32_t),
      item.primitive().positions.size(), size * sizeof(uint32_t),
      [&](size_t first, std::span<std::byte> bytes) {
        const std::span<uint32_t> out = writable_as<uint32_t>(bytes);
        parallel_chunks(out.size() / size, vertices_per_task, [&](size_t begin, size_t end) {
          pack_vertices(item.primitive(), geometry.needs.layout, geometry.origin, first + begin,
                        out.subspan(begin * size, (end - begin) * size));
        });
      });
}

void GeometryStore::upload_contents(const Queued& item) {
  constexpr size_t clusters_per_write = 512;
  constexpr size_t clusters_per_task = 64;
  const VertexPlace place{static_cast<uint32_t>(item.geometry->vertices.offset),
                          item.geometry->needs.layout.size};
  uint64_t offset = item.geometry->contents.offset;
  for (std::span<const Cluster> rest = item.clusters.list; !rest.empty();) {
    const std::span<const Cluster> some = rest.first(std::min(rest.size(), clusters_per_write));
    std::vector<size_t> starts{0};
    for (const Cluster& cluster : some) starts.push_back(starts.back() + contents_size(cluster));
    const auto fill = [&](size_t /*first*/, std::span<std::byte> bytes) {
      parallel_chunks(some.size(), clusters_per_task, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
          pack_contents(some[i], item.clusters, item.primitive().positions, place,
                        &writable_as<uint32_t>(bytes)[starts[i]]);
        }
      });
    };
    const size_t words = starts.back();
    context_.uploader.write(contents_.buffer.id(), offset * sizeof(uint32_t), 1,
                            words * sizeof(uint32_t), fill);
    offset += words;
    rest = rest.subspan(some.size());
  }
}

void GeometryStore::upload_clusters(const Queued& item) {
  const DeviceGeometry& geometry = *item.geometry;
  uint64_t contents = geometry.contents.offset;
  context_.uploader.write(clusters_.buffer.id(), geometry.clusters.offset * sizeof(ClusterData),
                          geometry.clusters.size, sizeof(ClusterData),
                          [&](size_t index, std::span<std::byte> bytes) {
                            for (ClusterData& data : writable_as<ClusterData>(bytes)) {
                              const Cluster& cluster = item.clusters.list[index++];
                              data = pack_cluster(cluster, geometry.origin, contents);
                              contents += contents_size(cluster);
                            }
                          });
}

FrameGeometry GeometryStore::import(graph::Graph& graph) const {
  const auto import = [&](const Pool& pool) {
    return graph.import_buffer(pool.name, pool.buffer.id());
  };
  return {import(vertices_), import(contents_), import(clusters_), vertices_.buffer->address};
}

}  // namespace diorama::render
