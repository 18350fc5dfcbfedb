#include "render/frame.hpp"

#include "render/passes/skybox/skybox.hpp"
#include "render/passes/tone_mapping/tone_mapping.hpp"
#include "render/passes/transmission/transmission.hpp"
#include "render/passes/transparency/transparency.hpp"

namespace diorama::render {

graph::ImageRef add_frame(graph::Graph& graph, const FrameInputs& inputs) {
  const FrameScene& scene = inputs.culling.scene;
  const FrameView& view = inputs.culling.view;
  const Options& options = inputs.culling.options;

  Culling culling(graph, inputs.culling);
  const Lighting lighting =
      add_lighting(graph, scene, view, inputs.environment, options.environment);
  SurfaceInputs lit{scene, view, culling.add_first_phase(), lighting, options};
  const Surfaces surfaces = add_opaque(graph, lit);
  if (culling.has_second_phase()) {
    lit.draws = culling.add_second_phase(surfaces.depth);
    add_late_opaque(graph, lit, surfaces);
  }
  add_wireframe(graph, lit, surfaces);
  add_skybox(graph, view, lighting, surfaces, options.background);
  const TransparentLayers layers = add_transparent_layers(
      graph, lit, surfaces, inputs.culling.feedback.counters, inputs.fragment_capacity);
  add_transmission(graph, lit, surfaces, layers);
  const graph::ImageRef light = add_transparency(graph, view, surfaces, layers);
  return add_tone_mapping(graph, view, light, options, inputs.format);
}

}  // namespace diorama::render
