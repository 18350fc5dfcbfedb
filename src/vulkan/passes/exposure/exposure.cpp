#include "vulkan/passes/exposure/exposure.hpp"

#include <cmath>

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/passes/exposure/exposure.h"

namespace diorama::render::vulkan {

void add_metering(graph::Graph& graph, graph::ImageRef light, graph::BufferRef counters,
                  const Options::Tone& options, const std::optional<EarlierExposure>& earlier) {
  if (!options.automatic) return;
  const float stops = earlier ? earlier->stops : 0;
  const float share = earlier ? earlier->share(options) : 0;
  graph.add_compute_pass("meter light")
      .samples(0, light)
      .updates({counters})
      .pipeline(shaders::meter_light_comp)
      .run([=](graph::Commands& commands) {
        commands.push(MeterLight{commands[counters], stops, share});
        commands.dispatch_list(1);
      });
}

}  // namespace diorama::render::vulkan
