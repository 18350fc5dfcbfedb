#pragma once

#include "vulkan/rays/tracing.hpp"

namespace diorama::render::vulkan {

/// Updates the irradiance probes, which keep the light that has bounced around the scene. Each
/// update adds one bounce, and a cut gets several. Only the hybrid technique has any.
ProbeBuffers add_probes(const Frame& frame, const std::optional<Tracing>& tracing);

}  // namespace diorama::render::vulkan
