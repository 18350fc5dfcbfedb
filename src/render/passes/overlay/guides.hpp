#pragma once

#include "diorama/overlay.hpp"
#include "render/passes/shadows/shadows.hpp"

namespace diorama::render {

/// `overlay` with the lines that the debug options ask for, and those of a frozen frustum.
Overlay with_guides(Overlay overlay, const CullingInputs& camera, const FrameShadows& shadows,
                    const std::optional<FrameView>& frozen);

}  // namespace diorama::render
