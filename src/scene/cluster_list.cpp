#include <algorithm>
#include <cmath>

#include "base/fail.hpp"
#include "scene/clusters.hpp"

namespace diorama {
namespace {

void measure_box(Cluster& cluster, std::span<const glm::vec3> points) {
  glm::vec3 low(std::numeric_limits<float>::infinity());
  glm::vec3 high = -low;
  for (const glm::vec3& point : points) {
    if (!std::isfinite(double{point.x} + point.y + point.z)) continue;
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  if (low.x > high.x) return;
  cluster.low = low;
  cluster.high = high;
}

void measure_cone(Cluster& cluster, std::span<const glm::vec3> normals) {
  glm::vec3 sum(0);
  for (const glm::vec3& normal : normals) sum += normal;
  if (!(glm::length(sum) > 0.01F)) return;
  const glm::vec3 stored = glm::round(glm::normalize(sum) * 127.0F);
  const glm::vec3 axis = glm::normalize(stored);
  float cosine = 1;
  for (const glm::vec3& normal : normals) cosine = std::min(cosine, glm::dot(normal, axis));
  if (cosine <= 0) return;
  const float sine = std::min(std::sqrt(1 - cosine * cosine) * 127 + 1.5F, 127.0F);
  cluster.cone = {static_cast<int8_t>(stored.x), static_cast<int8_t>(stored.y),
                  static_cast<int8_t>(stored.z), static_cast<int8_t>(sine)};
}

struct FaceAreas {
  float on_surface;
  float uv_ratio;  // Its area in UVs, over that on the surface.
};

/// The least ratio, but for a few slivers. Most real meshes have some whose UVs have collapsed, and
/// those would make every texture load in full.
float least_ratio(std::span<FaceAreas> faces) {
  constexpr float sliver_share = 0.05F;
  if (faces.empty()) return 0;
  float area = 0;
  float least = std::numeric_limits<float>::max();
  float most = 0;
  for (const FaceAreas& face : faces) {
    area += face.on_surface;
    least = std::min(least, face.uv_ratio);
    most = std::max(most, face.uv_ratio);
  }
  if (most <= 2 * least) return least;
  std::ranges::sort(faces, {}, &FaceAreas::uv_ratio);
  float ignored = 0;
  return std::find_if(faces.begin(), faces.end() - 1,
                      [&](const FaceAreas& face) {
                        return (ignored += face.on_surface) > sliver_share * area;
                      })
      ->uv_ratio;
}

/// `points` and `uvs` are the cluster's own.
void measure_faces(Cluster& cluster, const glm::vec3* points, const glm::vec2* uvs,
                   std::span<const uint8_t> corners) {
  // Working at the cluster's own scale keeps products of very small or large edges in range.
  const glm::vec3 size = cluster.high - cluster.low;
  const float scale = 1 / std::max({size.x, size.y, size.z, 1e-30F});
  std::array<glm::vec3, most_cluster_elements> normals;
  std::array<FaceAreas, most_cluster_elements> areas;
  size_t face_count = 0;
  for (size_t i = 0; i < corners.size(); i += 3) {
    const auto [a, b, c] = std::tuple(corners[i], corners[i + 1], corners[i + 2]);
    const glm::vec3 normal =
        glm::cross((points[b] - points[a]) * scale, (points[c] - points[a]) * scale);
    const float area_squared = glm::dot(normal, normal);
    if (!(area_squared > 1e-30F && area_squared < 1e30F)) continue;
    const float inverse_area = 1 / std::sqrt(area_squared);
    normals[face_count] = normal * inverse_area;
    const glm::vec2 u = uvs[b] - uvs[a];
    const glm::vec2 v = uvs[c] - uvs[a];
    const float ratio = std::abs(u.x * v.y - u.y * v.x) * inverse_area;
    areas[face_count++] = {area_squared * inverse_area, ratio > 0 ? ratio : 0};
  }
  cluster.uv_density = std::sqrt(least_ratio({areas.data(), face_count})) * scale;
  measure_cone(cluster, {normals.data(), face_count});
}

}  // namespace

Cluster& ClusterList::add(std::span<const uint32_t> vertices, std::span<const uint8_t> corners) {
  Cluster& cluster = list_.emplace_back(
      Cluster{static_cast<uint32_t>(vertices_.size()), static_cast<uint32_t>(corners_.size()),
              static_cast<uint16_t>(vertices.size()), static_cast<uint16_t>(corners.size())});
  vertices_.insert(vertices_.end(), vertices.begin(), vertices.end());
  corners_.insert(corners_.end(), corners.begin(), corners.end());

  std::array<glm::vec3, most_cluster_vertices> points;
  std::array<glm::vec2, most_cluster_vertices> uvs;
  const std::span<const glm::vec2> all_uvs = primitive_->uvs[0];
  for (size_t i = 0; i < vertices.size(); ++i) {
    points[i] = primitive_->positions[vertices[i]];
    uvs[i] = all_uvs.empty() ? glm::vec2(0) : all_uvs[vertices[i]];
  }
  measure_box(cluster, {points.data(), vertices.size()});
  if (primitive_->topology == Topology::triangles) {
    measure_faces(cluster, points.data(), uvs.data(), corners);
  }
  return cluster;
}

Clusters ClusterList::join(std::span<const ClusterList> lists) {
  const auto concatenate = [&]<class T>(std::vector<T> ClusterList::* member, const auto& adjust) {
    size_t size = 0;
    for (const ClusterList& list : lists) size += (list.*member).size();
    if (size > UINT32_MAX)
      fail(ErrorKind::unsupported, "a primitive is too large to cut into clusters");
    return SharedArray<T>::build(size, [&](std::span<T> out) {
      auto next = out.begin();
      for (const ClusterList& list : lists) next = std::ranges::copy(list.*member, next).out;
      adjust(out);
    });
  };
  const auto place = [](std::span<Cluster> clusters) {
    for (size_t i = 1; i < clusters.size(); ++i) {
      clusters[i].first_vertex = clusters[i - 1].first_vertex + clusters[i - 1].vertex_count;
      clusters[i].first_corner = clusters[i - 1].first_corner + clusters[i - 1].corner_count;
    }
  };
  const auto keep = [](auto /*elements*/) {};
  return {concatenate(&ClusterList::list_, place), concatenate(&ClusterList::vertices_, keep),
          concatenate(&ClusterList::corners_, keep)};
}

}  // namespace diorama
