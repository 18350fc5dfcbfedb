#include "bake/detail/draft_cluster.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>
#include <meshoptimizer.h>

#include "base/axes.hpp"
#include "base/bytes.hpp"
#include "base/parallel.hpp"

namespace diorama::detail {
namespace {

struct PlacedTriangle {
  glm::vec3 place;
  uint32_t first_index;
};

Deviation sphere_around(std::span<const uint32_t> vertices, std::span<const glm::vec3> positions) {
  Box box;
  for (const uint32_t vertex : vertices) box.include(positions[vertex]);
  Deviation sphere{.center = box.center()};
  for (const uint32_t vertex : vertices) {
    sphere.radius = std::max(sphere.radius, glm::distance(positions[vertex], sphere.center));
  }
  return sphere;
}

/// Of two faces that coincide the later one shows, so their order in a region should survive.
class SourceOrder {
 public:
  explicit SourceOrder(std::span<const uint32_t> indices) : positions_(indices.size() / 3) {
    for (uint32_t i = 0; i < indices.size(); i += 3)
      positions_[{indices[i], indices[i + 1], indices[i + 2]}] = i;
  }

  /// `corners` lead through `vertices` to the region's own.
  std::vector<uint8_t> restore(std::span<const uint8_t> corners, const uint32_t* vertices) const {
    std::vector<std::pair<uint32_t, size_t>> order;
    for (size_t i = 0; i < corners.size(); i += 3) {
      order.emplace_back(
          positions_.at({vertices[corners[i]], vertices[corners[i + 1]], vertices[corners[i + 2]]}),
          i);
    }
    std::ranges::sort(order);
    std::vector<uint8_t> sorted;
    for (const auto& [position, first] : order)
      std::ranges::copy(corners.subspan(first, 3), std::back_inserter(sorted));
    return sorted;
  }

 private:
  absl::flat_hash_map<std::array<uint32_t, 3>, uint32_t> positions_;
};

/// Reorders `triangles` about their median on the longest axis, and returns the size of the first
/// half, which is a whole number of full drafts.
size_t halve(std::span<PlacedTriangle> triangles) {
  Box box;
  for (const PlacedTriangle& triangle : triangles) box.include(triangle.place);
  const int axis = longest_axis(box.size());
  const size_t half = round_up(triangles.size() / 2, most_cluster_elements);
  std::ranges::nth_element(triangles, triangles.begin() + static_cast<ptrdiff_t>(half), {},
                           [axis](const PlacedTriangle& triangle) { return triangle.place[axis]; });
  return half;
}

/// Splits `triangles` into compact pieces that each fit a core's cache.
std::vector<std::span<PlacedTriangle>> split_by_place(std::span<PlacedTriangle> triangles) {
  constexpr size_t largest_piece = 1 << 15;
  std::vector pieces{triangles};
  while (pieces.front().size() > largest_piece) {
    std::vector<std::span<PlacedTriangle>> halves(2 * pieces.size());
    parallel_for(pieces.size(), [&](size_t i) {
      const size_t half = halve(pieces[i]);
      halves[2 * i] = pieces[i].first(half);
      halves[2 * i + 1] = pieces[i].subspan(half);
    });
    pieces = std::move(halves);
  }
  return pieces;
}

}  // namespace

Region::Region(std::span<const uint32_t> triangles) : indices(triangles.size()) {
  absl::flat_hash_map<uint32_t, uint32_t> numbers(triangles.size() / 3);
  for (size_t i = 0; i < triangles.size(); ++i) {
    const auto [number, is_new] = numbers.try_emplace(triangles[i], vertices.size());
    if (is_new) vertices.push_back(triangles[i]);
    indices[i] = number->second;
  }
}

void append_triangles(const DraftCluster& draft, std::vector<uint32_t>& triangles) {
  for (const uint8_t corner : draft.corners) triangles.push_back(draft.vertices[corner]);
}

std::vector<DraftCluster> cut_into_drafts(const Region& region,
                                          std::span<const glm::vec3> positions) {
  constexpr float cone_weight = 0.25F;
  const std::vector<glm::vec3> points = region.gather(positions);
  std::vector<meshopt_Meshlet> meshlets(meshopt_buildMeshletsBound(
      region.indices.size(), most_cluster_vertices, most_cluster_elements));
  std::vector<uint32_t> vertices(meshlets.size() * most_cluster_vertices);
  std::vector<uint8_t> corners(meshlets.size() * most_cluster_elements * 3);
  meshlets.resize(meshopt_buildMeshlets(meshlets.data(), vertices.data(), corners.data(),
                                        region.indices.data(), region.indices.size(),
                                        &points.front().x, points.size(), sizeof(glm::vec3),
                                        most_cluster_vertices, most_cluster_elements, cone_weight));
  const SourceOrder source_order(region.indices);
  std::vector<DraftCluster> drafts;
  for (const meshopt_Meshlet& meshlet : meshlets) {
    DraftCluster& draft = drafts.emplace_back();
    for (uint32_t i = 0; i < meshlet.vertex_count; ++i) {
      draft.vertices.push_back(region.vertices[vertices[meshlet.vertex_offset + i]]);
    }
    draft.corners =
        source_order.restore({&corners[meshlet.triangle_offset], 3 * meshlet.triangle_count},
                             &vertices[meshlet.vertex_offset]);
    draft.own = sphere_around(draft.vertices, positions);
  }
  return drafts;
}

std::vector<DraftCluster> cut_into_drafts(const Primitive& primitive) {
  const std::span<const uint32_t> indices = primitive.indices;
  std::vector<PlacedTriangle> triangles(primitive.triangle_count());
  for (uint32_t i = 0; i < indices.size(); i += 3) {
    // The middle of the box keeps the two halves of a quad together.
    Box box;
    for (const uint32_t vertex : indices.subspan(i, 3)) box.include(primitive.positions[vertex]);
    triangles[i / 3] = {box.center(), i};
  }
  const std::vector<std::span<PlacedTriangle>> pieces = split_by_place(triangles);
  std::vector<std::vector<DraftCluster>> results(pieces.size());
  parallel_for(pieces.size(), [&](size_t i) {
    std::ranges::sort(pieces[i], {}, &PlacedTriangle::first_index);
    std::vector<uint32_t> piece;
    for (const PlacedTriangle& triangle : pieces[i]) {
      std::ranges::copy(indices.subspan(triangle.first_index, 3), std::back_inserter(piece));
    }
    results[i] = cut_into_drafts(Region(piece), primitive.positions);
  });
  std::vector<DraftCluster> drafts;
  for (std::vector<DraftCluster>& result : results)
    std::ranges::move(result, std::back_inserter(drafts));
  return drafts;
}

}  // namespace diorama::detail
