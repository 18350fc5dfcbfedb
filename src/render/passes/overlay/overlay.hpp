#pragma once

#include "diorama/overlay.hpp"
#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// Draws what goes over the finished picture, in premultiplied display colours. The result is null
/// if there is nothing. The outline goes around the scene's `selection`.
graph::ImageRef add_overlay(graph::Graph& graph, const CullingInputs& camera,
                            const Surfaces& surfaces, const Overlay& overlay);

}  // namespace diorama::render
