#pragma once

#include <span>

#include "render/frame_data.h"
#include "render/scene/scene_data.h"

namespace diorama::render {

/// Writes a word for each block, with a bit set for each box that may meet `frustum`. Uses all
/// cores and SIMD. cull_objects.comp is its twin.
void cull_boxes(std::span<const BoxBlock> blocks, const Frustum& frustum,
                std::span<uint32_t> visible);

}  // namespace diorama::render
