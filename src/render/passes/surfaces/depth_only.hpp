#pragma once

#include "render/passes/culling/culling.hpp"

namespace diorama::render {

/// Culls the faces that `inputs.purpose` wants, and draws them into `depth`, which has one sample a
/// pixel. Its tallies go to the side counters.
void add_depth_only(graph::Graph& graph, const char* name, CullingInputs inputs,
                    graph::ImageRef depth);

}  // namespace diorama::render
