#include "bake/detail/hierarchy.hpp"

#include <algorithm>
#include <cmath>

#include "bake/detail/groups.hpp"
#include "bake/detail/outline.hpp"
#include "bake/detail/simplify.hpp"
#include "base/bytes.hpp"
#include "base/parallel.hpp"
#include "scene/weld.hpp"

namespace diorama::detail {
namespace {

constexpr size_t fewest_triangles = 12;
constexpr double least_reduction = 0.15;

/// Exceeds each patch's own deviation in reach and in error, by more than a view's rounding, so
/// that no view accepts a level and refuses the one below.
Deviation deviation_over(std::span<const Patch> patches, const Group& group, float added_error) {
  Box box;
  for (const uint32_t patch : group) {
    const Deviation& own = patches[patch].own;
    box.include(Box{own.center - own.radius, own.center + own.radius});
  }
  Deviation over{.center = box.center()};
  for (const uint32_t patch : group) {
    const Deviation& own = patches[patch].own;
    over.radius = std::max(over.radius, glm::distance(own.center, over.center) + own.radius);
    over.error = std::max(over.error, own.error);
  }
  over.radius *= 1.001F;
  over.error = std::max(1.001F * std::hypot(over.error, added_error), 1e-6F * over.radius);
  return over;
}

class HierarchyBuilder {
 public:
  HierarchyBuilder(const Primitive& primitive, std::vector<Patch> patches)
      : primitive_(primitive),
        sites_(find_sites(primitive)),
        fixed_(find_outline(primitive, sites_)),
        open_(std::move(patches)),
        failed_before_(open_.size()) {}

  std::vector<Patch> build() && {
    while (!open_.empty()) add_level();
    return std::move(finished_);
  }

 private:
  void add_level() {
    const std::vector<Group> groups = form_groups(open_, sites_);
    const std::vector<uint8_t> locked = lock_between(groups);
    std::vector<std::vector<Patch>> coarser(groups.size());
    parallel_for(groups.size(), [&](size_t i) { coarser[i] = coarsen(groups[i], locked); });

    std::vector<Patch> patches = std::exchange(open_, {});
    const std::vector<bool> failed_before = std::exchange(failed_before_, {});
    for (size_t i = 0; i < groups.size(); ++i) {
      for (const uint32_t patch : groups[i]) {
        // A group may be stuck only for its borders, so its patches get one try with others.
        const bool retry = coarser[i].empty() && groups.size() > 1 && !failed_before[patch];
        retry ? reopen(std::move(patches[patch]), true) : finish(std::move(patches[patch]));
      }
      for (Patch& patch : coarser[i]) reopen(std::move(patch), false);
    }
  }

  std::vector<uint8_t> lock_between(std::span<const Group> groups) const {
    std::vector<uint8_t> locked = fixed_;
    std::vector<uint32_t> owners(sites_.size(), UINT32_MAX);
    for (uint32_t group = 0; group < groups.size(); ++group) {
      for (const uint32_t patch : groups[group]) {
        for (const uint32_t vertex : open_[patch].vertices) {
          if (std::exchange(owners[sites_[vertex]], group) < group) locked[sites_[vertex]] = 1;
        }
      }
    }
    return locked;
  }

  /// The patches that replace `group`, or none if it will not simplify.
  std::vector<Patch> coarsen(const Group& group, std::span<const uint8_t> locked) {
    std::vector<uint32_t> triangles;
    for (const uint32_t patch : group) append_triangles(open_[patch], triangles);
    if (triangles.size() < 3 * fewest_triangles) return {};
    Region region(triangles);
    const float error = simplify(region, primitive_, sites_, locked);
    const double kept = static_cast<double>(region.indices.size()) / triangles.size();
    if (kept == 0 || kept > 1 - least_reduction || !std::isfinite(error)) return {};

    const Deviation deviation = deviation_over(open_, group, error);
    for (const uint32_t patch : group) open_[patch].coarser = deviation;
    std::vector<Patch> patches = cut_into_patches(region, primitive_.positions);
    for (Patch& patch : patches) patch.own = deviation;
    return patches;
  }

  void reopen(Patch patch, bool failed) {
    open_.push_back(std::move(patch));
    failed_before_.push_back(failed);
  }

  void finish(Patch patch) {
    // A patch that nothing replaces is a neighbour of every later level.
    if (patch.coarser.error == endless_error) {
      for (const uint32_t vertex : patch.vertices) fixed_[sites_[vertex]] = 1;
    }
    finished_.push_back(std::move(patch));
  }

  const Primitive& primitive_;
  std::vector<uint32_t> sites_;
  std::vector<uint8_t> fixed_;  // By site.
  std::vector<Patch> open_;     // Not yet replaced by coarser ones.
  std::vector<bool> failed_before_;
  std::vector<Patch> finished_;
};

/// Puts the primitive's triangles in the order of `patches` and its vertices in order of use, and
/// renumbers the patches to match.
Primitive order_by_patches(Primitive primitive, std::span<Patch> patches) {
  std::vector<uint32_t> triangles;
  triangles.reserve(primitive.indices.size());
  for (const Patch& patch : patches) append_triangles(patch, triangles);
  primitive.indices = std::move(triangles);
  primitive = reorder_vertices(primitive);
  const uint32_t* index = primitive.indices.data();
  for (Patch& patch : patches) {
    for (const uint8_t corner : patch.corners) patch.vertices[corner] = *index++;
  }
  return primitive;
}

Clusters to_clusters(const Primitive& primitive, std::vector<Patch> patches) {
  constexpr size_t patches_per_task = 1024;
  std::ranges::stable_sort(patches, std::greater(),
                           [](const Patch& one) { return one.coarser.error; });
  std::vector lists(divide_up(patches.size(), patches_per_task), ClusterList(primitive));
  parallel_chunks(patches.size(), patches_per_task, [&](size_t begin, size_t end) {
    for (const Patch& patch : std::span(patches).subspan(begin, end - begin)) {
      Cluster& cluster = lists[begin / patches_per_task].add(patch.vertices, patch.corners);
      cluster.own = patch.own;
      cluster.coarser = patch.coarser;
    }
  });
  return ClusterList::join(lists);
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

/// Beyond this, the squares of lengths overflow; and NaN has no place at all.
bool is_measurable(const glm::vec3& position) {
  return glm::all(glm::lessThan(glm::abs(position), glm::vec3(1e18F)));
}

}  // namespace

Primitive with_hierarchy(const Primitive& primitive) {
  if (primitive.triangle_count() < fewest_triangles ||
      !std::ranges::all_of(primitive.positions, is_measurable)) {
    return primitive;
  }
  std::vector<Patch> patches = cut_into_patches(primitive);
  Primitive ordered = order_by_patches(primitive, patches);
  // What is flat in this pose may be bent in another, so no error could be promised.
  if (!primitive.can_deform()) patches = HierarchyBuilder(ordered, std::move(patches)).build();
  if (patches.size() == 1) return ordered;
  Clusters clusters = to_clusters(ordered, std::move(patches));
  clusters.list = limit_texture_needs(clusters.list);
  attach_clusters(ordered, std::move(clusters));
  return ordered;
}

}  // namespace diorama::detail
