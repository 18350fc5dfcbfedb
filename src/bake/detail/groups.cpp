#include "bake/detail/groups.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <meshoptimizer.h>

namespace diorama::detail {
namespace {

constexpr size_t most_group_triangles = 20 * most_cluster_elements;

/// How strongly two groups belong together.
struct Bond {
  uint32_t low;
  uint32_t high;
  float strength;
};

/// Adds up the bonds between the same two groups, and drops those within one.
std::vector<Bond> combine(std::vector<Bond> bonds) {
  std::ranges::stable_sort(bonds, {}, [](const Bond& one) { return std::pair(one.low, one.high); });
  std::vector<Bond> combined;
  for (const Bond& bond : bonds) {
    if (bond.low == bond.high) continue;
    if (combined.empty() || combined.back().low != bond.low || combined.back().high != bond.high) {
      combined.push_back({bond.low, bond.high, 0});
    }
    combined.back().strength += bond.strength;
  }
  return combined;
}

std::vector<Bond> find_bonds(std::span<const DraftCluster> drafts,
                             std::span<const uint32_t> sites) {
  std::vector<Bond> bonds;
  std::vector<uint32_t> last_draft(sites.size(), UINT32_MAX);
  std::vector<glm::vec3> centers;
  for (uint32_t draft = 0; draft < drafts.size(); ++draft) {
    centers.push_back(drafts[draft].own.center);
    for (const uint32_t vertex : drafts[draft].vertices) {
      const uint32_t other = std::exchange(last_draft[sites[vertex]], draft);
      if (other < draft) bonds.push_back({other, draft, 1});
    }
  }

  constexpr float mere_nearness = 0.01F;
  std::vector<uint32_t> ranks(drafts.size());
  meshopt_spatialSortRemap(ranks.data(), &centers.front().x, centers.size(), sizeof(glm::vec3));
  std::vector<uint32_t> order(drafts.size());
  for (uint32_t draft = 0; draft < drafts.size(); ++draft) order[ranks[draft]] = draft;
  for (size_t i = 1; i < order.size(); ++i) {
    const auto [low, high] = std::minmax(order[i - 1], order[i]);
    bonds.push_back({low, high, mere_nearness});
  }
  return combine(std::move(bonds));
}

}  // namespace

// Each round merges disjoint pairs, strongest bond first, so groups grow evenly and stay round.
std::vector<Group> form_groups(std::span<const DraftCluster> drafts,
                               std::span<const uint32_t> sites) {
  std::vector<Group> groups;
  std::vector<size_t> sizes;
  for (uint32_t draft = 0; draft < drafts.size(); ++draft) {
    groups.push_back({draft});
    sizes.push_back(drafts[draft].triangle_count());
  }
  std::vector<Bond> bonds = find_bonds(drafts, sites);
  std::vector<uint32_t> merged_into(groups.size());
  std::iota(merged_into.begin(), merged_into.end(), 0U);

  while (!bonds.empty()) {
    std::ranges::stable_sort(bonds, std::greater(), [&](const Bond& bond) {
      return bond.strength /
             std::sqrt(static_cast<float>(std::min(sizes[bond.low], sizes[bond.high])));
    });
    std::vector<bool> paired(groups.size());
    for (const auto [low, high, strength] : bonds) {
      if (paired[low] || paired[high] || sizes[low] + sizes[high] > most_group_triangles) continue;
      paired[low] = paired[high] = true;
      merged_into[high] = low;
      sizes[low] += sizes[high];
      std::ranges::copy(std::exchange(groups[high], {}), std::back_inserter(groups[low]));
    }
    for (Bond& bond : bonds) {
      std::tie(bond.low, bond.high) = std::minmax({merged_into[bond.low], merged_into[bond.high]});
    }
    bonds = combine(std::move(bonds));
    std::erase_if(bonds, [&](const Bond& bond) {
      return sizes[bond.low] + sizes[bond.high] > most_group_triangles;
    });
  }
  std::erase(groups, Group());
  return groups;
}

}  // namespace diorama::detail
