#pragma once

#include "vulkan/frame/frame.hpp"
#include "vulkan/passes/host/host_work.hpp"

namespace diorama::render::vulkan {

/// Adds the passes of one frame, and returns its picture, which may be null unless it is wanted.
graph::ImageRef add_frame(const Frame& frame, HostWork& host);

}  // namespace diorama::render::vulkan
