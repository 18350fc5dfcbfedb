#pragma once

#include "vulkan/drawing/scene_draws.hpp"
#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// Draws the opaque and masked materials over transparent black, with forward shading.
Surfaces add_opaque(const Frame& frame, const DrawLists& draws, const Lighting& lighting);

/// Adds those of culling's second phase.
void add_late_opaque(const Frame& frame, const DrawLists& draws, const Lighting& lighting,
                     const Surfaces& surfaces);

/// Draws the edges of all triangles into `surfaces`, if the options ask for them.
void add_wireframe(const Frame& frame, const DrawLists& draws, const Lighting& lighting,
                   const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
