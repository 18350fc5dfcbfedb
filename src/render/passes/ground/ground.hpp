#pragma once

#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// Lays the shadows that fall on a plane under the scene over the background, if the options ask.
void add_ground(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces);

}  // namespace diorama::render
