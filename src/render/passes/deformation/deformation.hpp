#pragma once

#include "render/scene/gpu_scene.hpp"

namespace diorama::render {

/// Morphs and skins the geometry whose pose has changed, and fits its clusters to the result.
void add_deformation(graph::Graph& graph, const FrameScene& scene);

}  // namespace diorama::render
