#pragma once

#include "render/passes/transparency/transparency.hpp"

namespace diorama::render {

/// Draws the nearest transmissive surfaces into `surfaces`. They refract and blur all that lies
/// behind them, `layers` included; glass behind glass only tints.
void add_transmission(graph::Graph& graph, const SurfaceInputs& inputs, const Surfaces& surfaces,
                      const TransparentLayers& layers);

}  // namespace diorama::render
