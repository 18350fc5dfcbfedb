#pragma once

#include "render/passes/transparency/transparency.hpp"

namespace diorama::render {

/// Adds all sprites to the transparent layers, in one draw.
void add_sprites(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces,
                 const TransparentLayers& layers);

}  // namespace diorama::render
