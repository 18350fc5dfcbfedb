#pragma once

#include "vulkan/lighting/lighting.hpp"

namespace diorama::render::vulkan {

/// Finds what keeps the environment's light from the surfaces in view, before they are shaded. It
/// draws their depth for itself, in a smaller picture with coarser detail.
FrameOcclusion add_occlusion(const Frame& frame);

}  // namespace diorama::render::vulkan
