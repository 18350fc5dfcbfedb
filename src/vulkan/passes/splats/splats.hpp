#pragma once

#include "vulkan/passes/transparency/transparency.hpp"

namespace diorama::render::vulkan {

/// Adds to `surfaces` the splats that join the light, and returns the blend of the others, or null.
graph::ImageRef add_splats(const Frame& frame, const Surfaces& surfaces,
                           const TransparentLayers& layers);

/// Draws splats into the images of `SurfaceData`, where their alpha is at least `least_alpha`.
void add_splat_data(const Frame& frame, graph::ImageRef geometry, graph::ImageRef ids,
                    graph::ImageRef depth, float least_alpha);

}  // namespace diorama::render::vulkan
