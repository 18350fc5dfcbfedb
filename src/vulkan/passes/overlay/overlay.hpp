#pragma once

#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// Draws what goes over the finished picture, in premultiplied display colours. The result is null
/// if there is nothing. The outline goes around the scene's `selection`.
graph::ImageRef add_overlay(const Frame& frame, const Surfaces& surfaces);

}  // namespace diorama::render::vulkan
