#pragma once

#include "vulkan/drawing/data_targets.hpp"
#include "vulkan/passes/transparency/transparency.hpp"

namespace diorama::render::vulkan {

/// Adds to `surfaces` the splats that join the light, and returns the blend of the others, or null.
graph::ImageRef add_splats(const Frame& frame, const Surfaces& surfaces,
                           const TransparentLayers& layers);

/// Draws the splats that count as surfaces.
void add_splat_data(const Frame& frame, const SurfaceData& data);

}  // namespace diorama::render::vulkan
