#include "render/scene/geometry_store.hpp"

#include <numeric>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "base/rounding.hpp"

namespace diorama::render {
namespace {

/// The centre of `box` along each axis on which the box is tiny for its distance. There the
/// subtraction is exact, and it spares the vertex shader a sum of two huge, opposite numbers.
glm::dvec3 choose_origin(const Box& box) {
  if (box.empty()) return glm::dvec3(0);
  const glm::dvec3 far_off(1024 * glm::length(box.size()));
  return glm::mix(glm::dvec3(0), round_to_float(box.center()),
                  glm::greaterThan(glm::abs(box.center()), far_off));
}

Primitive prepare(DeviceGeometry& geometry) {
  validate(geometry.source);
  const Box box = bounds(geometry.source);
  geometry.origin = choose_origin(box);
  geometry.bounds = {box.min - geometry.origin, box.max - geometry.origin};
  const std::optional<uint8_t> uv_set = geometry.needs.generate_tangents;
  return uv_set ? with_tangents(geometry.source, *uv_set) : geometry.source;
}

}  // namespace

GeometryStore::Key GeometryStore::key_of(const Primitive& primitive, const VertexNeeds& needs) {
  return {identity_of(primitive), needs.layout, needs.generate_tangents};
}

std::shared_ptr<const DeviceGeometry> GeometryStore::request(const Primitive& primitive,
                                                             const VertexNeeds& needs,
                                                             const std::string& mesh_name) {
  std::weak_ptr<DeviceGeometry>& known = known_[key_of(primitive, needs)];
  std::shared_ptr<DeviceGeometry> geometry = known.lock();
  if (!geometry) {
    geometry = {new DeviceGeometry{primitive, needs}, [this](auto* doomed) { release(doomed); }};
    known = geometry;
    queued_.push_back({geometry, mesh_name});
  }
  return geometry;
}

// The space may be reused at once, since uploads wait for the frames that could still read it.
void GeometryStore::release(DeviceGeometry* geometry) {
  const std::unique_ptr<DeviceGeometry> owner(geometry);
  vertex_space_.free(geometry->vertices);
  index_space_.free(geometry->indices);
  known_.erase(key_of(geometry->source, geometry->needs));
}

void GeometryStore::upload_queued(const ProgressCallback& progress) {
  std::vector<Queued> queued = std::exchange(queued_, {});
  parallel_for(queued.size(), [&](size_t index) {
    Queued& item = queued[index];
    try {
      item.prepared = prepare(*item.geometry);
    } catch (const Error& error) {
      fail("mesh '{}': {}", item.mesh_name, error.what());
    }
  });

  for (const Queued& item : queued) {
    const uint32_t stride = vertex_stride(item.geometry->needs.layout);
    item.geometry->vertices =
        vertex_space_.allocate(item.prepared.positions.size() * stride, stride);
    item.geometry->indices = index_space_.allocate(item.prepared.index_count());
  }
  context_.uploader.grow(vertices_, "vertices", vertex_space_.extent());
  context_.uploader.grow(indices_, "indices", index_space_.extent() * sizeof(uint32_t));

  ProgressCounter counter(progress, "uploading meshes", queued.size());
  for (Queued& item : queued) {
    upload(item);
    item.prepared = {};
    counter.advance();
  }
}

void GeometryStore::upload(const Queued& item) {
  constexpr size_t vertices_per_task = 8192;
  const DeviceGeometry& geometry = *item.geometry;
  const Primitive& primitive = item.prepared;
  const size_t stride = vertex_stride(geometry.needs.layout);
  context_.uploader.write(
      vertices_.id(), geometry.vertices.offset, primitive.positions.size(), stride,
      [&](size_t first, std::span<std::byte> out) {
        parallel_chunks(out.size() / stride, vertices_per_task, [&](size_t begin, size_t end) {
          pack_vertices(primitive, geometry.needs.layout, geometry.origin, first + begin,
                        out.subspan(begin * stride, (end - begin) * stride));
        });
      });

  context_.uploader.write(indices_.id(), geometry.indices.offset * sizeof(uint32_t),
                          primitive.index_count(), sizeof(uint32_t),
                          [&](size_t first, std::span<std::byte> bytes) {
                            const std::span<uint32_t> out = writable_as<uint32_t>(bytes);
                            if (primitive.indices.empty()) {
                              std::iota(out.begin(), out.end(), static_cast<uint32_t>(first));
                            } else {
                              std::copy_n(&primitive.indices[first], out.size(), out.begin());
                            }
                          });
}

graph::BufferRef GeometryStore::import_vertices(graph::Graph& graph) const {
  return graph.import_buffer("vertices", vertices_.id());
}

graph::BufferRef GeometryStore::import_indices(graph::Graph& graph) const {
  return graph.import_buffer("indices", indices_.id());
}

}  // namespace diorama::render
