#pragma once

#include "gpu/acceleration.hpp"
#include "graph/graph.hpp"

namespace diorama::render::vulkan {

/// A structure that is refitted as it moves, and built again before its tree has gone stale.
struct LastingStructure {
  static constexpr uint32_t most_refits = 63;

  bool can_refit() const { return updates % (most_refits + 1) > 0; }

  gpu::StructureBuild plan_update(const gpu::StructureSource& source) {
    const bool refits = can_refit();
    ++updates;
    return structure.plan_build(source, refits);
  }

  gpu::AccelerationStructure structure;
  uint32_t updates = 0;  ///< 0 forces a build.
};

/// Adds passes for `builds`, in groups whose scratch memory and time are bounded. `targets` stands
/// for the memory of all structures, since a barrier on any buffer covers them all.
void add_builds(graph::Graph& graph, const std::string& name,
                std::span<const gpu::StructureBuild> builds,
                std::initializer_list<graph::BufferRef> sources, graph::BufferRef targets);

}  // namespace diorama::render::vulkan
