#include "vulkan/scene/cluster_format.hpp"

#include <bit>

#include "base/bytes.hpp"

namespace diorama::render::vulkan {

static_assert(cluster_size == most_cluster_vertices && cluster_size == most_cluster_elements);

ClusterData pack_cluster(const Cluster& cluster, const glm::vec3& origin, uint64_t contents) {
  const auto shifted = [&](const Deviation& deviation) {
    return DeviationData{deviation.center - origin, deviation.radius, deviation.error};
  };
  const glm::vec3 low = (cluster.low - origin) * 0.5F;
  const glm::vec3 high = (cluster.high - origin) * 0.5F;
  return {.own = shifted(cluster.own),
          .coarser = shifted(cluster.coarser),
          .center = low + high,
          .extent = high - low,
          .cone = std::bit_cast<uint32_t>(cluster.cone),
          .uv_density = cluster.uv_density,
          .contents = static_cast<uint32_t>(contents),
          .counts = cluster.vertex_count | uint32_t{cluster.corner_count} << 16};
}

size_t contents_size(const Cluster& cluster) {
  return size_t{2} * cluster.vertex_count + divide_up<size_t>(cluster.corner_count, 2);
}

void pack_contents(const Cluster& cluster, const Clusters& clusters,
                   std::span<const glm::vec3> positions, const VertexPlace& place, uint32_t* out) {
  const glm::vec3 steps_per_unit = 2 * coarse_steps / glm::max(cluster.high - cluster.low, 1e-35F);
  const auto coarse = [&](const glm::vec3& position) {
    const glm::vec3 steps = (position - cluster.low) * steps_per_unit + 0.5F;
    const auto fits = [](float one) { return one >= 0 && one < 1024; };
    if (!fits(steps.x) || !fits(steps.y) || !fits(steps.z)) return coarse_unknown;
    const glm::uvec3 whole(glm::ivec3{steps});
    return whole.x | whole.y << 10 | whole.z << 20;
  };
  const size_t count = cluster.vertex_count;
  for (size_t i = 0; i < count; ++i) {
    const uint32_t vertex = clusters.vertices[cluster.first_vertex + i];
    out[i] = place.first + vertex * place.stride;
    out[count + i] = coarse(positions[vertex]);
  }
  std::copy_n(clusters.corners.data() + cluster.first_corner, cluster.corner_count,
              reinterpret_cast<uint16_t*>(out + 2 * count));
}

}  // namespace diorama::render::vulkan
