#pragma once

#include "vulkan/culling/culling.h"
#include "vulkan/frame/frame.hpp"

// What the host works out for the culling shaders, in time that does not depend on the objects.

namespace diorama::render::vulkan {

/// The path that draws faces; never `automatic`. Throws `Error` if the options ask for one that
/// the device lacks.
GeometryPath choose_path(const Plan& plan, const gpu::Adapter& adapter);

/// How a bucket is drawn in a frame whose faces take `for_faces`.
inline GeometryPath path_of(const DrawState& state, GeometryPath for_faces) {
  return state.has_faces() ? for_faces : GeometryPath::indirect;
}

/// The commands to set aside for a bucket, when a frame may draw `capacity` clusters.
inline uint32_t command_room(const Bucket& bucket, uint32_t capacity) {
  return static_cast<uint32_t>(std::min<uint64_t>(std::bit_ceil(bucket.cluster_count), capacity));
}

enum class Purpose : uint8_t { picture, depth, shadow, shadow_of_both_sides };

inline bool serves(const DrawState& state, Purpose purpose) {
  if (purpose == Purpose::picture) return true;
  return purpose == Purpose::depth ? state.is_solid() : state.casts_shadows();
}

inline bool is_two_sided(const DrawState& state, Purpose purpose) {
  return state.double_sided || purpose == Purpose::shadow_of_both_sides;
}

/// The room in culling's lists, which grows to what frames have needed.
class CullingBudget {
 public:
  explicit CullingBudget(const gpu::Capabilities& capabilities);

  ListCapacities capacities(std::span<const Bucket> buckets, GeometryPath path,
                            glm::uvec2 resolution) const;

  /// Looks at a finished frame, and makes room where it ran short.
  Shortage review(const Counters& counters, const ListCapacities& had);

 private:
  gpu::Capabilities capabilities_;
  ListBudget runs_{"runs of clusters"};
  ListBudget clusters_{"clusters"};
  ListBudget triangles_{"triangles"};
};

/// The buckets, with their places in the order table and among the commands.
struct BucketTable {
  BucketTable(std::span<const Bucket> buckets, GeometryPath path, Purpose purpose,
              const Options& options, uint32_t cluster_capacity);

  std::vector<BucketData> rows;
  uint32_t cell_count = 0;
  uint32_t command_count = 0;
  uint32_t most_runs = 1;  ///< Of one object.
};

/// All but the phase and the earlier view.
CullingData describe_culling(const Frame& frame, const PlacedView& view, bool multisampled);

}  // namespace diorama::render::vulkan
