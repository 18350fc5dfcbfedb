#pragma once

#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// Throws `Error` for an unfit one.
void check_custom_passes(std::span<const CustomPass> passes);

/// Runs the user's passes over `light`.
graph::ImageRef add_custom_passes(const Frame& frame, const Surfaces& surfaces,
                                  graph::ImageRef light);

}  // namespace diorama::render::vulkan
