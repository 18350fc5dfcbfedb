#pragma once

#include "bake/detail/groups.hpp"

// What the hierarchies of triangles and of points have in common.

namespace diorama::detail {

/// Exceeds each draft's own deviation in reach and in error, by more than a view's rounding, so
/// that no view accepts a level and refuses the one below.
Deviation deviation_over(std::span<const DraftCluster> drafts, const Group& group,
                         float added_error);

/// Measures the drafts, and puts them in the order of `Clusters::list`.
Clusters to_clusters(const Primitive& primitive, std::vector<DraftCluster> drafts);

/// Beyond this, the squares of lengths overflow; and NaN has no place at all.
inline bool is_measurable(const glm::vec3& position) {
  return glm::all(glm::lessThan(glm::abs(position), glm::vec3(1e18F)));
}

}  // namespace diorama::detail
