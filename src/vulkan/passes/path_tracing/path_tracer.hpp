#pragma once

#include "vulkan/drawing/surfaces.hpp"
#include "vulkan/rays/tracing.hpp"

namespace diorama::render::vulkan {

/// The paths of a picture so far.
struct TracedPaths {
  graph::BufferRef means;
};

/// Adds a path to each pixel, but not twice for a frame that is drawn again. The result is null
/// unless the plan's technique is `paths`.
TracedPaths add_paths(const Frame& frame, const std::optional<Tracing>& tracing);

/// Those that the last frame left.
graph::BufferRef import_paths(graph::Graph& graph, Lasting& lasting);

/// Denoises the paths if the options ask, and lays them over `surfaces` with their fog.
void add_traced_surfaces(const Frame& frame, const TracedPaths& paths, const Lighting& lighting,
                         const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
