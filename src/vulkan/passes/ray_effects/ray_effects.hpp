#pragma once

#include "vulkan/passes/shading_rate/shading_rate.hpp"
#include "vulkan/passes/temporal/history.hpp"
#include "vulkan/rays/tracing.hpp"

namespace diorama::render::vulkan {

struct RayEffects {
  RaySignals signals;
  ShadingRates rates;
};

/// Sends rays from the solid surfaces in view before they are shaded, for shadows, occlusion,
/// reflections and bounced light. It first draws those surfaces into a small G-buffer, the guide.
/// Without `tracing` there are only screen-space reflections of `earlier`.
RayEffects add_ray_effects(const Frame& frame, const std::optional<Tracing>& tracing,
                           const ProbeBuffers& probes, const std::optional<EarlierLight>& earlier);

}  // namespace diorama::render::vulkan
