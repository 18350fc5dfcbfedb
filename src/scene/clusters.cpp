#include "scene/clusters.hpp"

#include <algorithm>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "scene/geometry_identity.hpp"

namespace diorama {

struct BakedDetail::Contents {
  Primitive source;  // Keeps the arrays alive, so that no others can take their addresses.
  Clusters clusters;
};

namespace {

/// Fills one cluster at a time with elements, giving each vertex a local number.
class ClusterFiller {
 public:
  explicit ClusterFiller(ClusterList& list) : list_(list) { slots_.fill(unused); }

  void add(std::span<const uint32_t> element) {
    if (vertex_count_ + element.size() > most_cluster_vertices ||
        corner_count_ == most_cluster_elements * element.size()) {
      finish();
    }
    for (const uint32_t vertex : element) corners_[corner_count_++] = local_number(vertex);
  }

  void finish() {
    list_.add({vertices_.data(), vertex_count_}, {corners_.data(), corner_count_});
    vertex_count_ = corner_count_ = 0;
    slots_.fill(unused);
  }

 private:
  static constexpr uint8_t unused = 255;
  static constexpr uint32_t slot_bits = 10;

  uint8_t local_number(uint32_t vertex) {
    uint32_t slot = vertex * 0x9E3779B1U >> (32 - slot_bits);
    while (slots_[slot] != unused && vertices_[slots_[slot]] != vertex) {
      slot = (slot + 1) % slots_.size();
    }
    if (slots_[slot] == unused) {
      slots_[slot] = static_cast<uint8_t>(vertex_count_);
      vertices_[vertex_count_++] = vertex;
    }
    return slots_[slot];
  }

  ClusterList& list_;
  std::array<uint8_t, 1 << slot_bits> slots_{};
  std::array<uint32_t, most_cluster_vertices> vertices_{};
  std::array<uint8_t, 3 * most_cluster_elements> corners_{};
  size_t vertex_count_ = 0;
  size_t corner_count_ = 0;
};

void validate(const Cluster& cluster, const Clusters& clusters, size_t corners_each) {
  if (cluster.vertex_count > most_cluster_vertices || cluster.corner_count % corners_each != 0 ||
      cluster.corner_count > most_cluster_elements * corners_each ||
      size_t{cluster.first_vertex} + cluster.vertex_count > clusters.vertices.size() ||
      size_t{cluster.first_corner} + cluster.corner_count > clusters.corners.size()) {
    fail("a cluster is too large, or lies outside its arrays");
  }
  uint8_t largest = 0;
  for (const uint8_t corner :
       clusters.corners.span().subspan(cluster.first_corner, cluster.corner_count)) {
    largest = std::max(largest, corner);
  }
  if (largest >= cluster.vertex_count) fail("a cluster names a vertex that it does not have");
}

}  // namespace

Clusters clusters_in_order(const Primitive& primitive) {
  constexpr size_t elements_per_task = 512 * most_cluster_elements;
  const auto corners = static_cast<size_t>(primitive.topology);
  const size_t count = primitive.index_count() / corners;
  std::vector lists(divide_up(count, elements_per_task), ClusterList(primitive));
  parallel_chunks(count, elements_per_task, [&](size_t begin, size_t end) {
    ClusterFiller filler(lists[begin / elements_per_task]);
    for (auto index = static_cast<uint32_t>(begin * corners); index < end * corners;
         index += corners) {
      const std::array in_order{index, index + 1, index + 2};
      filler.add(
          {primitive.indices.empty() ? in_order.data() : &primitive.indices[index], corners});
    }
    filler.finish();
  });
  return ClusterList::join(lists);
}

void attach_clusters(Primitive& primitive, Clusters clusters) {
  primitive.detail = {};
  if (clusters.list.empty()) return;
  primitive.detail.contents = std::make_shared<const BakedDetail::Contents>(
      BakedDetail::Contents{primitive, std::move(clusters)});
}

const Clusters* attached_clusters(const Primitive& primitive) {
  const BakedDetail::Contents* contents = primitive.detail.contents.get();
  const bool current =
      contents != nullptr && identity_of(contents->source) == identity_of(primitive);
  return current ? &contents->clusters : nullptr;
}

void validate(const Clusters& clusters, const Primitive& primitive) {
  uint32_t largest = 0;
  for (const uint32_t vertex : clusters.vertices) largest = std::max(largest, vertex);
  if (largest >= primitive.positions.size()) {
    fail("a cluster names vertex {} of {}", largest, primitive.positions.size());
  }
  size_t corners = 0;
  size_t vertices = 0;
  for (const Cluster& cluster : clusters.list) {
    validate(cluster, clusters, static_cast<size_t>(primitive.topology));
    corners += cluster.corner_count;
    vertices += cluster.vertex_count;
  }
  // Each cluster gets its own copy on the device, so overlaps would multiply a small file.
  if (corners > clusters.corners.size() || vertices > clusters.vertices.size()) {
    fail("clusters overlap in their arrays");
  }
}

}  // namespace diorama
