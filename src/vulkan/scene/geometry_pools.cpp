#include "vulkan/scene/geometry_pools.hpp"

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "vulkan/scene/cluster_format.hpp"
#include "vulkan/scene/vertex_format.hpp"

namespace diorama::render::vulkan {

/// One geometry's ranges. They may be reused at once, since uploads wait for the frames that could
/// still read them.
class GeometryPools::Share final : public StoredGeometry {
 public:
  Share(GeometryPools& pools, const GeometryRanges& ranges) : pools_(pools), ranges_(ranges) {
    first_cluster = static_cast<uint32_t>(ranges.clusters.offset);
  }
  ~Share() override {
    for (const Range& side : ranges_.vertices) pools_.vertices_.space.free(side);
    pools_.contents_.space.free(ranges_.contents);
    pools_.contents_.space.free(ranges_.rig_words);
    pools_.clusters_.space.free(ranges_.clusters);
  }
  Share(const Share&) = delete;
  Share& operator=(const Share&) = delete;

  const GeometryRanges& ranges() const { return ranges_; }

 private:
  GeometryPools& pools_;
  GeometryRanges ranges_;
};

const GeometryRanges& ranges_of(const Geometry& geometry) {
  return static_cast<const GeometryPools::Share&>(*geometry.stored).ranges();
}

std::unique_ptr<StoredGeometry> GeometryPools::allocate(const PreparedGeometry& item) {
  size_t words = 0;
  for (const Cluster& cluster : item.clusters.list) words += contents_size(cluster);
  const size_t vertex_words = item.primitive().positions.size() * item.geometry->needs.layout.size;
  return std::make_unique<Share>(
      *this, GeometryRanges{{vertices_.space.allocate(vertex_words)},
                            contents_.space.allocate(words),
                            contents_.space.allocate(item.rig_words.size()),
                            clusters_.space.allocate(item.clusters.list.size())});
}

std::unique_ptr<StoredGeometry> GeometryPools::reserve_pose(const Geometry& at_rest) {
  const GeometryRanges& source = ranges_of(at_rest);
  const auto one_side = [&] { return vertices_.space.allocate(source.vertices[0].size); };
  return std::make_unique<Share>(
      *this, GeometryRanges{.vertices = {one_side(), one_side()},
                            .contents = contents_.space.allocate(source.contents.size),
                            .clusters = clusters_.space.allocate(source.clusters.size)});
}

void GeometryPools::store(std::span<PreparedGeometry> items, const ProgressCallback& progress) {
  context_.uploader.finish();  // Earlier copies may be to the same places.
  for (PreparedGeometry& item : items) item.geometry->stored = allocate(item);
  fit_buffers();

  // One buffer at a time, so that the copies of many small primitives join into one.
  for (const PreparedGeometry& item : items) upload_clusters(item);
  for (PreparedGeometry& item : items) {
    upload_contents(item);
    context_.uploader.write(contents_.buffer.id(),
                            ranges_of(*item.geometry).rig_words.offset * sizeof(uint32_t),
                            std::as_bytes(std::span(item.rig_words)));
    item.clusters = {};
    item.rig_words = std::vector<uint32_t>();
  }
  ProgressCounter counter(progress, "uploading meshes", items.size());
  for (PreparedGeometry& item : items) {
    upload_vertices(item);
    item.reworked = {};
    counter.advance();
  }
}

void GeometryPools::fit_buffers() {
  for (Pool* pool : {&vertices_, &contents_, &clusters_}) {
    // Draws count the contents in 16-bit indices.
    if (pool->space.extent() > INT32_MAX)
      fail(ErrorKind::unsupported, "the scene's {} are too many to draw", pool->name);
    // Shaders read a triangle as two words, the second of which may lie past the end.
    context_.uploader.grow(pool->buffer, pool->name,
                           (pool->space.extent() + 1) * pool->element_size);
  }
}

void GeometryPools::upload_vertices(const PreparedGeometry& item) {
  constexpr size_t vertices_per_task = 4096;
  const Geometry& geometry = *item.geometry;
  const size_t size = geometry.needs.layout.size;
  context_.uploader.write(
      vertices_.buffer.id(), vertices_of(geometry).offset * sizeof(uint32_t),
      item.primitive().positions.size(), size * sizeof(uint32_t),
      [&](size_t first, std::span<std::byte> bytes) {
        const std::span<uint32_t> out = writable_as<uint32_t>(bytes);
        parallel_chunks(out.size() / size, vertices_per_task, [&](size_t begin, size_t end) {
          pack_vertices(item.primitive(), geometry.needs.layout, geometry.origin, first + begin,
                        out.subspan(begin * size, (end - begin) * size));
        });
      });
}

void GeometryPools::upload_contents(const PreparedGeometry& item) {
  constexpr size_t clusters_per_write = 512;
  constexpr size_t clusters_per_task = 64;
  const VertexPlace place{static_cast<uint32_t>(vertices_of(*item.geometry).offset),
                          item.geometry->needs.layout.size};
  uint64_t offset = ranges_of(*item.geometry).contents.offset;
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

void GeometryPools::upload_clusters(const PreparedGeometry& item) {
  const Geometry& geometry = *item.geometry;
  const GeometryRanges& ranges = ranges_of(geometry);
  uint64_t contents = ranges.contents.offset;
  context_.uploader.write(clusters_.buffer.id(), ranges.clusters.offset * sizeof(ClusterData),
                          ranges.clusters.size, sizeof(ClusterData),
                          [&](size_t index, std::span<std::byte> bytes) {
                            for (ClusterData& data : writable_as<ClusterData>(bytes)) {
                              const Cluster& cluster = item.clusters.list[index++];
                              data = pack_cluster(cluster, geometry.origin, contents);
                              contents += contents_size(cluster);
                            }
                          });
}

FrameGeometry GeometryPools::import(graph::Graph& graph) const {
  const auto import = [&](const Pool& pool) {
    return graph.import_buffer(pool.name, pool.buffer.id());
  };
  return {import(vertices_), import(contents_), import(clusters_), vertices_.buffer->address};
}

}  // namespace diorama::render::vulkan
