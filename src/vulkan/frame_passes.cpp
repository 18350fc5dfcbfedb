#include "vulkan/frame_passes.hpp"

#include "vulkan/passes/bloom/bloom.hpp"
#include "vulkan/passes/custom/custom_passes.hpp"
#include "vulkan/passes/deformation/deformation.hpp"
#include "vulkan/passes/exposure/exposure.hpp"
#include "vulkan/passes/focus/focus.hpp"
#include "vulkan/passes/fog/fog.hpp"
#include "vulkan/passes/ground/ground.hpp"
#include "vulkan/passes/occlusion/occlusion.hpp"
#include "vulkan/passes/opaque/opaque.hpp"
#include "vulkan/passes/overlay/overlay.hpp"
#include "vulkan/passes/path_tracing/path_tracer.hpp"
#include "vulkan/passes/probes/probes.hpp"
#include "vulkan/passes/ray_effects/ray_effects.hpp"
#include "vulkan/passes/shadows/shadows.hpp"
#include "vulkan/passes/skybox/skybox.hpp"
#include "vulkan/passes/splats/splats.hpp"
#include "vulkan/passes/sprites/sprites.hpp"
#include "vulkan/passes/temporal/history.hpp"
#include "vulkan/passes/temporal/motion.hpp"
#include "vulkan/passes/tone_mapping/tone_mapping.hpp"
#include "vulkan/passes/transmission/transmission.hpp"
#include "vulkan/passes/transparency/transparency.hpp"

namespace diorama::render::vulkan {
namespace {

struct FrameLight {
  Lighting lighting;
  ShadingRates rates;
  TracedPaths paths;
};

/// Whether the graphics queue has side views to rasterise, which leave a GPU's shader cores half
/// idle.
bool has_side_views(const Plan& plan) {
  return !plan.light.shadow_views.empty() || plan.occlusion || plan.guide_view;
}

/// Runs the compute work of `add_passes` beside those views, if there are any.
template <class AddPasses>
auto beside_side_views(const Frame& frame, const AddPasses& add_passes) {
  return has_side_views(frame.plan) ? frame.graph.on_compute_queue(add_passes) : add_passes();
}

/// All that comes before the surfaces are drawn.
FrameLight add_light(const Frame& frame) {
  const FrameOcclusion occlusion = add_occlusion(frame);
  const DirectLight direct = add_direct_light(frame, add_shadows(frame), occlusion);
  const std::optional<Tracing> tracing =
      beside_side_views(frame, [&] { return add_tracing(frame, direct); });
  const ProbeBuffers probes = beside_side_views(frame, [&] { return add_probes(frame, tracing); });
  const std::optional<EarlierLight> earlier = earlier_light(frame);
  const auto [signals, rates] = add_ray_effects(frame, tracing, probes, earlier);
  const graph::ImageRef fog = add_fog(frame, direct, probes);
  const graph::ImageRef hardware_rates =
      add_hardware_rates(frame, earlier ? earlier->light : graph::ImageRef());
  return {{direct, probes, signals, fog, hardware_rates}, rates, add_paths(frame, tracing)};
}

struct OpaqueSurfaces {
  Surfaces surfaces;
  std::vector<DrawLists> phases;  ///< The last has all that is transparent.
};

OpaqueSurfaces add_culled_opaque(const Frame& frame, const Lighting& lighting) {
  Culling culling = beside_side_views(frame, [&] { return Culling(frame, main_view(frame)); });
  std::vector phases{beside_side_views(frame, [&] { return culling.add_first_phase(); })};
  const Surfaces surfaces = add_opaque(frame, phases.back(), lighting);
  if (culling.has_second_phase()) {
    phases.push_back(culling.add_second_phase(surfaces.depth));
    add_late_opaque(frame, phases.back(), lighting, surfaces);
  }
  return {surfaces, phases};
}

}  // namespace

graph::ImageRef add_frame(const Frame& frame, HostWork& host) {
  graph::Graph& graph = frame.graph;
  const FrameView& view = frame.jittered_view;
  const Options& options = frame.plan.options;
  const OutputPlan& output = frame.plan.output;
  const graph::BufferRef counters = frame.feedback.counters;

  host.add_at_start();
  add_deformation(frame);
  const auto [lighting, rates, paths] = add_light(frame);
  if (paths.means && !output.is_wanted) return {};

  const auto [surfaces, phases] = add_culled_opaque(frame, lighting);
  const DrawLists& draws = phases.back();
  add_skybox(frame, lighting, surfaces);
  add_far_fog(frame, lighting, surfaces);
  add_ground(frame, lighting, surfaces);
  add_traced_surfaces(frame, paths, lighting, surfaces);
  host.add_at_opaque(surfaces);
  add_wireframe(frame, draws, lighting, surfaces);
  const TransparentLayers layers = add_transparent_layers(frame, draws, lighting, surfaces);
  add_sprites(frame, lighting, surfaces, layers);
  const graph::ImageRef splats = add_splats(frame, surfaces, layers);
  add_transmission(frame, draws, lighting, surfaces, layers);
  graph::ImageRef light = add_transparency(graph, view, surfaces, layers);

  light = add_history(frame, surfaces, light, add_motion(frame, phases, surfaces));
  light = add_rate_view(graph, light, rates, options.debug);
  light = host.add_at_light(surfaces, light);
  light = add_custom_passes(frame, surfaces, light);
  light = add_depth_of_field(graph, view, light, surfaces, options.focus);
  add_metering(graph, light, counters, options.tone, output.earlier_exposure);
  const graph::ImageRef bloom = add_bloom(graph, light, options.bloom);
  const graph::ImageRef overlay = add_overlay(frame, surfaces);
  const graph::ImageRef picture = add_tone_mapping(
      graph, view,
      {light, bloom, overlay, counters, splats, splats && frame.plan.splats->are_linear}, options,
      output.format);
  host.add_delivery(picture, surfaces);
  return picture;
}

}  // namespace diorama::render::vulkan
