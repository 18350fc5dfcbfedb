#pragma once

#include <optional>

#include "graph/graph.hpp"
#include "plan/frame/plan.hpp"

namespace diorama::render::vulkan {

/// Meters `light` and writes `Counters::adapted_stops`, if exposure is automatic. Without an
/// earlier exposure, it adapts fully at once.
void add_metering(graph::Graph& graph, graph::ImageRef light, graph::BufferRef counters,
                  const Options::Tone& options, const std::optional<EarlierExposure>& earlier);

}  // namespace diorama::render::vulkan
