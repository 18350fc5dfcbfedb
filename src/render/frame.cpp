#include "render/frame.hpp"

#include "render/passes/bloom/bloom.hpp"
#include "render/passes/deformation/deformation.hpp"
#include "render/passes/focus/focus.hpp"
#include "render/passes/ground/ground.hpp"
#include "render/passes/overlay/guides.hpp"
#include "render/passes/overlay/overlay.hpp"
#include "render/passes/skybox/skybox.hpp"
#include "render/passes/sprites/sprites.hpp"
#include "render/passes/temporal/motion.hpp"
#include "render/passes/tone_mapping/tone_mapping.hpp"
#include "render/passes/transmission/transmission.hpp"
#include "render/passes/transparency/transparency.hpp"

namespace diorama::render {

namespace {

struct FrameLight {
  FrameShadows shadows;
  Lighting lighting;
  ShadingRates rates;
  TracedPaths paths;
};

/// Rays leave shadow maps only the fog, and the surfaces from which none start.
bool needs_shadow_maps(const FrameInputs& inputs) {
  const Options& options = inputs.culling.options;
  if (has_fog(options, inputs.fog_volumes)) return true;
  const auto is_untraced = [](const DrawState& state) { return !state.is_solid(); };
  return !options.trace.enabled &&
         (!options.rays.enabled || inputs.culling.scene.has_objects(is_untraced));
}

/// All that comes before the surfaces are drawn. `view` has the frame's jitter.
FrameLight add_light(graph::Graph& graph, const FrameInputs& inputs, const FrameView& view,
                     LastingEffects& effects) {
  const CullingInputs& camera = inputs.culling;
  const Options& options = camera.options;
  const TemporalSample& sample = inputs.sample;

  const graph::ImageRef occlusion =
      effects.occlusion.add(graph, camera, inputs.environment, sample.number);
  std::vector<PlacedLight> lights = camera.scene.lights.with_sun(options.sun);
  const FrameShadows shadows = effects.shadows.add(
      graph, camera, std::span(lights).first(needs_shadow_maps(inputs) ? lights.size() : 0));
  const FogSlices slices = slice_fog(camera.view, camera.scene, options.fog, inputs.fog_volumes);
  const Lighting direct = add_lighting(graph,
                                       {lights, shadows, occlusion, inputs.environment, slices,
                                        sample.jitter, sample.guide_jitter()},
                                       view, options);

  std::optional<Tracing> tracing;
  if (effects.ray_scene) {
    tracing.emplace(graph, camera.scene, effects.ray_scene->add(graph, camera.scene, view), view,
                    direct, lights, options);
  }
  auto [lighting, rates] =
      effects.rays.add(graph, camera, direct, options.rays.enabled ? tracing : std::nullopt, sample,
                       effects.history.earlier(graph, sample));
  lighting.fog = effects.fog.add(graph, camera.view, lighting, options, inputs.fog_volumes, sample);
  const TracedPaths paths =
      effects.paths.add(graph, sample, tracing, {camera.scene, view, {}, lighting, options});
  return {shadows, lighting, rates, paths};
}

}  // namespace

graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs, LastingEffects& effects) {
  const CullingInputs& camera = inputs.culling;
  const Options& options = camera.options;
  const graph::BufferRef counters = camera.feedback.counters;
  const FrameView view = jittered(graph, camera.view, inputs.sample.jitter);

  add_deformation(graph, camera.scene);
  const auto [shadows, lighting, rates, paths] = add_light(graph, inputs, view, effects);
  if (paths.means && !inputs.needs_picture) return {};

  Culling culling(graph, camera.through(inputs.frozen.value_or(view)));
  std::vector phases{culling.add_first_phase()};
  SurfaceInputs lit{camera.scene, view, phases.back(), lighting, options};
  const Surfaces surfaces = add_opaque(graph, lit);
  if (culling.has_second_phase()) {
    lit.draws = phases.emplace_back(culling.add_second_phase(surfaces.depth));
    add_late_opaque(graph, lit, surfaces);
  }
  add_skybox(graph, view, lighting, surfaces, options.background);
  add_far_fog(graph, view, lighting, surfaces);
  add_ground(graph, lit, surfaces);
  add_traced_surfaces(graph, paths, lit, surfaces);
  add_wireframe(graph, lit, surfaces);
  const TransparentLayers layers =
      add_transparent_layers(graph, lit, surfaces, counters, inputs.fragment_capacity);
  add_sprites(graph, lit, surfaces, layers);
  add_transmission(graph, lit, surfaces, layers);
  graph::ImageRef light = add_transparency(graph, view, surfaces, layers);

  const graph::ImageRef motion = inputs.sample.mode == history_follow
                                     ? add_motion(graph, lit, phases, surfaces)
                                     : graph::ImageRef{};
  light = effects.history.add(graph, inputs.sample, camera.view, lit, surfaces, light, motion);
  light = add_rate_view(graph, light, rates, options.debug);
  light = effects.custom.add(graph, view, surfaces, light, inputs.passes);
  light = add_depth_of_field(graph, view, light, surfaces, options.focus);
  add_metering(graph, light, counters, options.tone, inputs.earlier_exposure);
  const graph::ImageRef bloom = add_bloom(graph, light, options.bloom);
  const graph::ImageRef overlay = add_overlay(
      graph, camera, surfaces, with_guides(inputs.overlay, camera, shadows, inputs.frozen));
  return add_tone_mapping(graph, view, {light, bloom, overlay, counters}, options, inputs.format);
}

}  // namespace diorama::render
