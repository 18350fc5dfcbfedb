#include "render/passes/probes/probes.hpp"

#include <shaders.hpp>

#include "render/passes/probes/probe_grids.hpp"

namespace diorama::render {
namespace {

static_assert(probe_rays == gpu::list_group_size);

constexpr uint32_t updates_after_cut = 4;
constexpr uint32_t most_changing_updates = 8;
constexpr uint32_t most_still_updates = 256;

void add_probe_update(graph::Graph& graph, const Tracing& tracing, const FrameView& view,
                      const Lighting& lighting, uint32_t count, uint32_t update, bool has_changed) {
  const graph::BufferRef found =
      graph.create_array<ProbeRay>("probe rays", size_t{count} * probe_rays);
  for_each_band({probe_rays, count}, [&](uint32_t first, uint32_t some) {
    graph::PassBuilder pass =
        tracing.add_pass(graph, "trace probes", view, shaders::trace_probes_comp, lighting);
    (first == 0 ? pass.writes({found}) : pass.updates({found})).run([=](graph::Commands& commands) {
      commands.push(TraceProbes{tracing.constants(commands), commands[found], first, update});
      commands.dispatch_list(some * probe_rays);
    });
  });
  graph.add_compute_pass("update probes")
      .uniforms(probe_volume_slot, lighting.probes.volume)
      .reads({found})
      .updates({lighting.probes.probes})
      .pipeline(shaders::update_probes_comp)
      .run([=](graph::Commands& commands) {
        commands.push(UpdateProbes{commands[found],
                                   has_changed ? most_changing_updates : most_still_updates,
                                   has_changed ? 1U : 0U});
        commands.dispatch_list(count);
      });
}

}  // namespace

Lighting Probes::add(graph::Graph& graph, const TemporalSample& sample, const Tracing& tracing,
                     const SurfaceInputs& inputs) {
  Lighting lighting = inputs.lighting;
  const auto budget = static_cast<uint32_t>(inputs.options.rays.probes);
  ProbeVolume volume = lay_out_probes(inputs.scene.bounds, inputs.view.position, budget);
  if (volume.probe_count == 0) return lighting;
  // With room for all grids, so that the coarse ones outlast the coming of a finer one.
  const VkDeviceSize size = sizeof(Probe) * std::max(volume.probe_count, budget * most_probe_grids);
  const bool is_new = !probes_ || probes_->size < size;
  if (is_new) probes_ = resources_.create_buffer("probes", {size});
  volume.probes = probes_->address;
  lighting.probes = {graph.add_data("probe volume", bytes_of(volume)),
                     graph.import_buffer("probes", probes_.id())};

  const bool starts = is_new || sample.is_cut;
  if (starts) {
    updates_ = 0;
    add_fill(graph, "probes", lighting.probes.probes, 0);
  }
  for (uint32_t i = 0; i < (starts ? updates_after_cut : 1); ++i) {
    add_probe_update(graph, tracing, inputs.view, lighting, volume.probe_count, updates_++,
                     !starts && sample.is_settling());
  }
  return lighting;
}

}  // namespace diorama::render
