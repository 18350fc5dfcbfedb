#pragma once

#include <optional>

#include "diorama/options.hpp"
#include "graph/graph.hpp"

namespace diorama::render {

/// Where automatic exposure stood a while ago.
struct EarlierExposure {
  float stops = 0.0F;
  double seconds_ago = 0.0;
};

/// Meters `light` and writes `Counters::adapted_stops`, if exposure is automatic. Without an
/// earlier exposure, it adapts fully at once.
void add_metering(graph::Graph& graph, graph::ImageRef light, graph::BufferRef counters,
                  const Options::Tone& options, const std::optional<EarlierExposure>& earlier);

}  // namespace diorama::render
