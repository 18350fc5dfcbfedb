#include "native/rays/traced_mesh.hpp"

#include <glm/gtc/type_ptr.hpp>

namespace diorama::render::native {

TracedMesh::TracedMesh(const GeometryView& geometry) {
  const auto is_exact = [](const Cluster& cluster) {
    return cluster.own.error == 0 && cluster.coarser.error != 0;
  };
  size_t count = 1;
  for (const Cluster& cluster : geometry.clusters)
    count += is_exact(cluster) ? cluster.corner_count / 3 : 0;
  corners.reserve(count);
  for (const Cluster& cluster : geometry.clusters) {
    if (!is_exact(cluster)) continue;
    const std::span vertices(geometry.cluster_vertices + cluster.first_vertex,
                             cluster.vertex_count);
    const uint8_t* local = geometry.corners + cluster.first_corner;
    for (size_t i = 0; i + 2 < cluster.corner_count; i += 3)
      corners.emplace_back(vertices[local[i]], vertices[local[i + 1]], vertices[local[i + 2]]);
    for (const size_t vertex : vertices) vertex_count = std::max(vertex_count, vertex + 1);
  }
  corners.emplace_back(0);
}

void TracedMesh::measure(const GeometryView& geometry) {
  if (!area_shares.empty()) return;
  const auto point = [&](uint32_t vertex) {
    return glm::dvec3(glm::make_vec3(geometry.positions[vertex]));
  };
  std::vector<double> sums;
  for (const glm::uvec3& one : triangles()) {
    const double own =
        glm::length(glm::cross(point(one.y) - point(one.x), point(one.z) - point(one.x))) / 2;
    sums.push_back(area += std::isfinite(own) ? own : 0);
  }
  for (const double sum : sums)
    area_shares.push_back(area > 0 ? static_cast<float>(sum / area) : 1);
}

void TracedMesh::place(const GeometryView& geometry, const glm::mat4x3& placement,
                       std::span<glm::vec3> vertices) {
  for (uint32_t i = 0; i < vertices.size(); ++i)
    vertices[i] = placement * glm::vec4(glm::make_vec3(geometry.positions[i]) - geometry.origin, 1);
}

}  // namespace diorama::render::native
