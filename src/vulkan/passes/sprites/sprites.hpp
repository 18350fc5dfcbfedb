#pragma once

#include "vulkan/passes/transparency/transparency.hpp"

namespace diorama::render::vulkan {

/// Adds all sprites to the transparent layers, in one draw.
void add_sprites(const Frame& frame, const Lighting& lighting, const Surfaces& surfaces,
                 const TransparentLayers& layers);

}  // namespace diorama::render::vulkan
