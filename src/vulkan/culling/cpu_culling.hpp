#pragma once

#include <span>

#include "shading/scene_data.h"
#include "vulkan/shaders/counters.h"

namespace diorama::render::vulkan {

/// Writes a word for each block, with a bit set for each box that may meet `frustum`. Uses all
/// cores and SIMD. cull_objects.comp is its twin.
void cull_boxes(std::span<const BoxBlock> blocks, const Frustum& frustum,
                std::span<uint32_t> visible);

}  // namespace diorama::render::vulkan
