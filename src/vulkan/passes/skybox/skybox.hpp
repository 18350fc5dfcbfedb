#pragma once

#include "vulkan/drawing/surfaces.hpp"
#include "vulkan/lighting/lighting.hpp"

namespace diorama::render::vulkan {

/// Shows the environment wherever `surfaces` is empty, if that is the background.
void add_skybox(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
