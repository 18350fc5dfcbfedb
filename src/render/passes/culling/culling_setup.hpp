#pragma once

#include "render/frame_view.hpp"
#include "render/list_budget.hpp"
#include "render/passes/culling/culling.h"
#include "render/scene/gpu_scene.hpp"

// What the host works out for the culling shaders, in time that does not depend on the objects.

namespace diorama::render {

/// The path that draws faces under `options`; never `automatic`. Throws `Error` if they ask for one
/// that the device lacks.
GeometryPath choose_path(const Options& options, const gpu::Adapter& adapter);

enum class Purpose : uint8_t { picture, depth, shadow, shadow_of_both_sides };

inline bool serves(const DrawState& state, Purpose purpose) {
  if (purpose == Purpose::picture) return true;
  return purpose == Purpose::depth ? state.is_solid() : state.casts_shadows();
}

inline bool is_two_sided(const DrawState& state, Purpose purpose) {
  return state.double_sided || purpose == Purpose::shadow_of_both_sides;
}

/// The places that each list has in one phase.
struct ListCapacities {
  uint32_t runs = 0;
  uint32_t clusters = 0;
  uint32_t triangles = 0;
};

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
CullingData describe_culling(const FrameView& view, const Box& scene_bounds, const Options& options,
                             const gpu::Capabilities& capabilities);

}  // namespace diorama::render
