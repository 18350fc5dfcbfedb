#pragma once

#include "vulkan/frame/frame.hpp"

namespace diorama::render::vulkan {

/// Adds the passes of one frame, and returns its picture, which may be null unless it is wanted.
graph::ImageRef add_frame(const Frame& frame);

}  // namespace diorama::render::vulkan
