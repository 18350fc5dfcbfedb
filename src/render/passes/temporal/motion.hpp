#pragma once

#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// For each pixel, the way from its surface to where that was in the last picture. The camera's own
/// motion is left out, so this is null if no object has moved. `phases` drew `surfaces`.
graph::ImageRef add_motion(graph::Graph& graph, SurfaceInputs inputs,
                           std::span<const DrawLists> phases, const Surfaces& surfaces);

}  // namespace diorama::render
