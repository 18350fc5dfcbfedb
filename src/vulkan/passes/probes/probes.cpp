#include "vulkan/passes/probes/probes.hpp"

#include <shaders.hpp>

#include "vulkan/passes/probes/probe_grids.hpp"
#include "vulkan/passes/probes/probes.h"

namespace diorama::render::vulkan {
namespace {

static_assert(probe_rays == gpu::list_group_size);

constexpr uint32_t updates_after_cut = 4;
constexpr uint32_t most_changing_updates = 8;
constexpr uint32_t most_still_updates = 256;

struct ProbeState {
  gpu::OwnedBuffer probes;
  uint32_t updates = 0;
};

void add_probe_update(graph::Graph& graph, const Tracing& tracing, const FrameView& view,
                      const ProbeBuffers& probes, uint32_t count, uint32_t update,
                      bool has_changed) {
  const graph::BufferRef found =
      graph.create_array<ProbeRay>("probe rays", size_t{count} * probe_rays);
  for_each_band({probe_rays, count}, [&](uint32_t first, uint32_t some) {
    graph::PassBuilder pass =
        tracing.add_pass("trace probes", view, shaders::trace_probes_comp, probes);
    (first == 0 ? pass.writes({found}) : pass.updates({found})).run([=](graph::Commands& commands) {
      commands.push(TraceProbes{tracing.constants(commands), commands[found], first, update});
      commands.dispatch_list(some * probe_rays);
    });
  });
  graph.add_compute_pass("update probes")
      .uniforms(probe_volume_slot, probes.volume)
      .reads({found})
      .updates({probes.probes})
      .pipeline(shaders::update_probes_comp)
      .run([=](graph::Commands& commands) {
        commands.push(UpdateProbes{commands[found],
                                   has_changed ? most_changing_updates : most_still_updates,
                                   has_changed ? 1U : 0U});
        commands.dispatch_list(count);
      });
}

}  // namespace

ProbeBuffers add_probes(const Frame& frame, const std::optional<Tracing>& tracing) {
  const Plan& plan = frame.plan;
  if (!tracing || !plan.guide_view) return {};
  const auto budget = static_cast<uint32_t>(plan.options.rays.probes);
  ProbeVolume volume = lay_out_probes(plan.bounds, plan.view.position, budget);
  if (volume.probe_count == 0) return {};

  // With room for all grids, so that the coarse ones outlast the coming of a finer one.
  const VkDeviceSize size = sizeof(Probe) * std::max(volume.probe_count, budget * most_probe_grids);
  auto& state = frame.lasting.get<ProbeState>();
  const bool is_new = !state.probes || state.probes->size < size;
  if (is_new) state.probes = frame.context.resources.create_buffer("probes", {size});
  volume.probes = state.probes->address;
  const ProbeBuffers probes{frame.graph.add_data("probe volume", bytes_of(volume)),
                            frame.graph.import_buffer("probes", state.probes.id())};

  const bool starts = is_new || plan.sample.is_cut;
  if (starts) {
    state.updates = 0;
    add_fill(frame.graph, "probes", probes.probes, 0);
  }
  const FrameView view = add_view(frame.graph, *plan.guide_view);
  for (uint32_t i = 0; i < (starts ? updates_after_cut : 1); ++i) {
    add_probe_update(frame.graph, *tracing, view, probes, volume.probe_count, state.updates++,
                     !starts && plan.sample.is_settling());
  }
  return probes;
}

}  // namespace diorama::render::vulkan
