#include "render/frame.hpp"

#include "render/passes/bloom/bloom.hpp"
#include "render/passes/focus/focus.hpp"
#include "render/passes/ground/ground.hpp"
#include "render/passes/skybox/skybox.hpp"
#include "render/passes/tone_mapping/tone_mapping.hpp"
#include "render/passes/transmission/transmission.hpp"
#include "render/passes/transparency/transparency.hpp"

namespace diorama::render {

Options for_debug_view(Options options) {
  options.bloom = {};
  options.focus = {};
  if (options.debug.view >= DebugView::layers) options.antialiasing.msaa = false;
  // Overdraw lists every surface, which one phase of culling must then hold.
  if (options.debug.view == DebugView::overdraw) options.culling.occlusion = false;
  options.tone = {.mapping = ToneMapping::none};
  return options;
}

graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs) {
  const FrameScene& scene = inputs.culling.scene;
  const FrameView& view = inputs.culling.view;
  const Options& options = inputs.culling.options;
  const graph::BufferRef counters = inputs.culling.feedback.counters;

  Culling culling(graph, inputs.culling);
  const Lighting lighting =
      add_lighting(graph, inputs.lights, inputs.shadows, view, inputs.environment, options);
  SurfaceInputs lit{scene, view, culling.add_first_phase(), lighting, options};
  const Surfaces surfaces = add_opaque(graph, lit);
  if (culling.has_second_phase()) {
    lit.draws = culling.add_second_phase(surfaces.depth);
    add_late_opaque(graph, lit, surfaces);
  }
  add_wireframe(graph, lit, surfaces);
  add_skybox(graph, view, lighting, surfaces, options.background);
  add_ground(graph, lit, surfaces);
  const TransparentLayers layers =
      add_transparent_layers(graph, lit, surfaces, counters, inputs.fragment_capacity);
  add_transmission(graph, lit, surfaces, layers);
  graph::ImageRef light = add_transparency(graph, view, surfaces, layers);
  light = add_depth_of_field(graph, view, light, surfaces, options.focus);
  add_metering(graph, light, counters, options.tone, inputs.earlier_exposure);
  const graph::ImageRef bloom = add_bloom(graph, light, options.bloom);
  return add_tone_mapping(graph, view, {light, bloom, counters}, options, inputs.format);
}

}  // namespace diorama::render
