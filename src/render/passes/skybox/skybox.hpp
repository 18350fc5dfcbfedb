#pragma once

#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// Shows the environment wherever `surfaces` is empty, if that is the background.
void add_skybox(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                const Surfaces& surfaces, const Options::Background& options);

}  // namespace diorama::render
