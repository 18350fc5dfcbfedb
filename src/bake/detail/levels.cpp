#include "bake/detail/levels.hpp"

#include <algorithm>
#include <cmath>

#include "base/bytes.hpp"
#include "base/parallel.hpp"

namespace diorama::detail {

Deviation deviation_over(std::span<const DraftCluster> drafts, const Group& group,
                         float added_error) {
  Box box;
  for (const uint32_t draft : group) {
    const Deviation& own = drafts[draft].own;
    box.include(Box{own.center - own.radius, own.center + own.radius});
  }
  Deviation over{.center = box.center()};
  for (const uint32_t draft : group) {
    const Deviation& own = drafts[draft].own;
    over.radius = std::max(over.radius, glm::distance(own.center, over.center) + own.radius);
    over.error = std::max(over.error, own.error);
  }
  over.radius *= 1.001F;
  over.error = std::max(1.001F * std::hypot(over.error, added_error), 1e-6F * over.radius);
  return over;
}

Clusters to_clusters(const Primitive& primitive, std::vector<DraftCluster> drafts) {
  constexpr size_t drafts_per_task = 1024;
  std::ranges::stable_sort(drafts, std::greater(),
                           [](const DraftCluster& one) { return one.coarser.error; });
  std::vector lists(divide_up(drafts.size(), drafts_per_task), ClusterList(primitive));
  parallel_chunks(drafts.size(), drafts_per_task, [&](size_t begin, size_t end) {
    for (const DraftCluster& draft : std::span(drafts).subspan(begin, end - begin)) {
      Cluster& cluster = lists[begin / drafts_per_task].add(draft.vertices, draft.corners);
      cluster.own = draft.own;
      cluster.coarser = draft.coarser;
    }
  });
  return ClusterList::join(lists);
}

}  // namespace diorama::detail
