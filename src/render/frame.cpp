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

Options for_debug_view(Options options) {
  options.bloom = {};
  options.focus = {};
  if (options.debug.view >= DebugView::layers) options.antialiasing = {.msaa = false};
  // Overdraw lists every surface, which one phase of culling must then hold.
  if (options.debug.view == DebugView::overdraw) options.culling.occlusion = false;
  options.tone = {.mapping = ToneMapping::none};
  return options;
}

graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs, LastingEffects& effects) {
  const CullingInputs& camera = inputs.culling;
  const Options& options = camera.options;
  const graph::BufferRef counters = camera.feedback.counters;
  const FrameView view = jittered(graph, camera.view, inputs.sample.jitter);

  add_deformation(graph, camera.scene);
  const graph::ImageRef occlusion =
      effects.occlusion.add(graph, camera, inputs.environment, inputs.sample.number);
  std::vector<PlacedLight> lights = camera.scene.lights.with_sun(options.sun);
  const FrameShadows shadows = effects.shadows.add(graph, camera, lights);
  const Lighting lighting =
      add_lighting(graph, lights, shadows, occlusion, view, inputs.environment, options);

  Culling culling(graph, camera.through(inputs.frozen.value_or(view)));
  std::vector phases{culling.add_first_phase()};
  SurfaceInputs lit{camera.scene, view, phases.back(), lighting, options};
  const Surfaces surfaces = add_opaque(graph, lit);
  if (culling.has_second_phase()) {
    lit.draws = phases.emplace_back(culling.add_second_phase(surfaces.depth));
    add_late_opaque(graph, lit, surfaces);
  }
  add_wireframe(graph, lit, surfaces);
  add_skybox(graph, view, lighting, surfaces, options.background);
  add_ground(graph, lit, surfaces);
  const TransparentLayers layers =
      add_transparent_layers(graph, lit, surfaces, counters, inputs.fragment_capacity);
  add_sprites(graph, lit, surfaces, layers);
  add_transmission(graph, lit, surfaces, layers);
  graph::ImageRef light = add_transparency(graph, view, surfaces, layers);

  const graph::ImageRef motion = inputs.sample.mode == history_follow
                                     ? add_motion(graph, lit, phases, surfaces)
                                     : graph::ImageRef{};
  light = effects.history.add(graph, inputs.sample, camera.view, lit, surfaces, light, motion);
  light = effects.custom.add(graph, view, surfaces, light, inputs.passes);
  light = add_depth_of_field(graph, view, light, surfaces, options.focus);
  add_metering(graph, light, counters, options.tone, inputs.earlier_exposure);
  const graph::ImageRef bloom = add_bloom(graph, light, options.bloom);
  const graph::ImageRef overlay = add_overlay(
      graph, camera, surfaces, with_guides(inputs.overlay, camera, shadows, inputs.frozen));
  return add_tone_mapping(graph, view, {light, bloom, overlay, counters}, options, inputs.format);
}

}  // namespace diorama::render
