#pragma once

#include "vulkan/drawing/surfaces.hpp"
#include "vulkan/lighting/lighting.hpp"

namespace diorama::render::vulkan {

/// Lights the fog in view, blends that with the light of earlier frames, and sums it along the
/// view. Returns the image for fog.glsl, or null if there is no fog.
graph::ImageRef add_fog(const Frame& frame, const DirectLight& direct, const ProbeBuffers& probes);

/// Lays the fog over the background, wherever `surfaces` is empty.
void add_far_fog(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
