#pragma once

#include "diorama/options.hpp"
#include "graph/graph.hpp"
#include "vulkan/frame/frame.hpp"
#include "vulkan/passes/shading_rate/shading_rate.h"

namespace diorama::render::vulkan {

struct ShadingRates {
  graph::ImageRef image;  ///< As shading_rate.h lays out.
  FindRates scales{};
};

/// Rates for a picture of `size`, from the last frame's light. Without that, all are 1.
ShadingRates add_shading_rates(graph::Graph& graph, graph::ImageRef earlier_light, glm::uvec2 size,
                               const Options::Tone& tone);

/// A shading-rate attachment for the picture. It is null unless the options ask, the device has
/// such attachments, and there is a last frame's light.
graph::ImageRef add_hardware_rates(const Frame& frame, graph::ImageRef earlier_light);

/// Tints `light` by the rates, if there are any and the options ask.
graph::ImageRef add_rate_view(graph::Graph& graph, graph::ImageRef light, const ShadingRates& rates,
                              const Options::Debug& options);

}  // namespace diorama::render::vulkan
