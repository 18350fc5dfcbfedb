#pragma once

#include "scene/clusters.hpp"
#include "vulkan/scene/cluster_data.h"

namespace diorama::render::vulkan {

/// Where a primitive's vertices lie in the vertex buffer, in words.
struct VertexPlace {
  uint32_t first = 0;
  uint32_t stride = 0;
};

/// `origin` is taken from its positions, and `contents` is the word at which those will begin.
ClusterData pack_cluster(const Cluster& cluster, const glm::vec3& origin, uint64_t contents);

/// The words that `pack_contents` writes.
size_t contents_size(const Cluster& cluster);

void pack_contents(const Cluster& cluster, const Clusters& clusters,
                   std::span<const glm::vec3> positions, const VertexPlace& place, uint32_t* out);

}  // namespace diorama::render::vulkan
