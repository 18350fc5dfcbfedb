#pragma once

#include "vulkan/drawing/surfaces.hpp"
#include "vulkan/lighting/lighting.hpp"

namespace diorama::render::vulkan {

/// Lays the shadows that fall on a plane under the scene over the background, if the options ask.
void add_ground(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
