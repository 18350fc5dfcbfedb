#pragma once

#include "vulkan/frame/frame.hpp"

namespace diorama::render::vulkan {

/// Finds what keeps the environment's light from the surfaces in view, before they are shaded. It
/// draws their depth for itself, in a smaller picture with coarser detail. Returns an image for
/// occlusion.glsl, or null if the plan has no occlusion.
graph::ImageRef add_occlusion(const Frame& frame);

}  // namespace diorama::render::vulkan
