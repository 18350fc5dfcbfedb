#include "bake/detail/hierarchy.hpp"

#include <algorithm>
#include <cmath>

#include "bake/detail/groups.hpp"
#include "bake/detail/levels.hpp"
#include "bake/detail/outline.hpp"
#include "bake/detail/simplify.hpp"
#include "base/parallel.hpp"
#include "scene/weld.hpp"

namespace diorama::detail {
namespace {

constexpr size_t fewest_triangles = 12;
constexpr double least_reduction = 0.15;

class HierarchyBuilder {
 public:
  HierarchyBuilder(const Primitive& primitive, std::vector<DraftCluster> drafts)
      : primitive_(primitive),
        sites_(find_sites(primitive)),
        fixed_(find_outline(primitive, sites_)),
        open_(std::move(drafts)),
        failed_before_(open_.size()) {}

  std::vector<DraftCluster> build() && {
    while (!open_.empty()) add_level();
    return std::move(finished_);
  }

 private:
  void add_level() {
    const std::vector<Group> groups = form_groups(open_, sites_);
    const std::vector<uint8_t> locked = lock_between(groups);
    std::vector<std::vector<DraftCluster>> coarser(groups.size());
    parallel_for(groups.size(), [&](size_t i) { coarser[i] = coarsen(groups[i], locked); });

    std::vector<DraftCluster> drafts = std::exchange(open_, {});
    const std::vector<bool> failed_before = std::exchange(failed_before_, {});
    for (size_t i = 0; i < groups.size(); ++i) {
      for (const uint32_t draft : groups[i]) {
        // A group may be stuck only for its borders, so its drafts get one try with others.
        const bool retry = coarser[i].empty() && groups.size() > 1 && !failed_before[draft];
        retry ? reopen(std::move(drafts[draft]), true) : finish(std::move(drafts[draft]));
      }
      for (DraftCluster& draft : coarser[i]) reopen(std::move(draft), false);
    }
  }

  std::vector<uint8_t> lock_between(std::span<const Group> groups) const {
    std::vector<uint8_t> locked = fixed_;
    std::vector<uint32_t> owners(sites_.size(), UINT32_MAX);
    for (uint32_t group = 0; group < groups.size(); ++group) {
      for (const uint32_t draft : groups[group]) {
        for (const uint32_t vertex : open_[draft].vertices) {
          if (std::exchange(owners[sites_[vertex]], group) < group) locked[sites_[vertex]] = 1;
        }
      }
    }
    return locked;
  }

  /// The drafts that replace `group`, or none if it will not simplify.
  std::vector<DraftCluster> coarsen(const Group& group, std::span<const uint8_t> locked) {
    std::vector<uint32_t> triangles;
    for (const uint32_t draft : group) append_triangles(open_[draft], triangles);
    if (triangles.size() < 3 * fewest_triangles) return {};
    Region region(triangles);
    const float error = simplify(region, primitive_, sites_, locked);
    const double kept = static_cast<double>(region.indices.size()) / triangles.size();
    if (kept == 0 || kept > 1 - least_reduction || !std::isfinite(error)) return {};

    const Deviation deviation = deviation_over(open_, group, error);
    for (const uint32_t draft : group) open_[draft].coarser = deviation;
    std::vector<DraftCluster> drafts = cut_into_drafts(region, primitive_.positions);
    for (DraftCluster& draft : drafts) draft.own = deviation;
    return drafts;
  }

  void reopen(DraftCluster draft, bool failed) {
    open_.push_back(std::move(draft));
    failed_before_.push_back(failed);
  }

  void finish(DraftCluster draft) {
    // A draft that nothing replaces is a neighbour of every later level.
    if (draft.coarser.error == endless_error) {
      for (const uint32_t vertex : draft.vertices) fixed_[sites_[vertex]] = 1;
    }
    finished_.push_back(std::move(draft));
  }

  const Primitive& primitive_;
  std::vector<uint32_t> sites_;
  std::vector<uint8_t> fixed_;      // By site.
  std::vector<DraftCluster> open_;  // Not yet replaced by coarser ones.
  std::vector<bool> failed_before_;
  std::vector<DraftCluster> finished_;
};

/// Puts the primitive's triangles in the order of `drafts` and its vertices in order of use, and
/// renumbers the drafts to match.
Primitive order_by_drafts(Primitive primitive, std::span<DraftCluster> drafts) {
  std::vector<uint32_t> triangles;
  triangles.reserve(primitive.indices.size());
  for (const DraftCluster& draft : drafts) append_triangles(draft, triangles);
  primitive.indices = std::move(triangles);
  primitive = reorder_vertices(primitive);
  const uint32_t* index = primitive.indices.data();
  for (DraftCluster& draft : drafts) {
    for (const uint8_t corner : draft.corners) draft.vertices[corner] = *index++;
  }
  return primitive;
}

/// A coarse triangle may have lost its area in UVs, which is no reason to load a sharper texture
/// than any part of the full mesh needs.
SharedArray<Cluster> limit_texture_needs(std::span<const Cluster> list) {
  float least = std::numeric_limits<float>::max();
  for (const Cluster& cluster : list) {
    if (cluster.own.error == 0) least = std::min(least, cluster.uv_density);
  }
  std::vector<Cluster> limited(list.begin(), list.end());
  for (Cluster& cluster : limited) cluster.uv_density = std::max(cluster.uv_density, least);
  return limited;
}

}  // namespace

Primitive with_hierarchy(const Primitive& primitive) {
  if (primitive.triangle_count() < fewest_triangles ||
      !std::ranges::all_of(primitive.positions, is_measurable)) {
    return primitive;
  }
  std::vector<DraftCluster> drafts = cut_into_drafts(primitive);
  Primitive ordered = order_by_drafts(primitive, drafts);
  // What is flat in this pose may be bent in another, so no error could be promised.
  if (!primitive.can_deform()) drafts = HierarchyBuilder(ordered, std::move(drafts)).build();
  if (drafts.size() == 1) return ordered;
  Clusters clusters = to_clusters(ordered, std::move(drafts));
  clusters.list = limit_texture_needs(clusters.list);
  attach_clusters(ordered, std::move(clusters));
  return ordered;
}

}  // namespace diorama::detail
