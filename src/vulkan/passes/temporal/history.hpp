#pragma once

#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// What the last frame showed.
struct EarlierLight {
  graph::ImageRef light;
  PlacedView view;
};

/// Null if the frame starts afresh.
std::optional<EarlierLight> earlier_light(const Frame& frame);

/// Temporal anti-aliasing: returns `light` blended with that of earlier frames, which a still
/// picture averages and a moving one follows. `motion` may be null.
graph::ImageRef add_history(const Frame& frame, const Surfaces& surfaces, graph::ImageRef light,
                            graph::ImageRef motion);

}  // namespace diorama::render::vulkan
