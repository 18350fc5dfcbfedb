#pragma once

#include "vulkan/frame/frame.hpp"

namespace diorama::render::vulkan {

/// Morphs and skins the geometry whose pose has changed, and fits its clusters to the result.
void add_deformation(const Frame& frame);

}  // namespace diorama::render::vulkan
