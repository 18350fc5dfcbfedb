#include "render/frame.hpp"

#include "render/passes/fill.hpp"
#include "render/passes/skybox/skybox.hpp"
#include "render/passes/tone_mapping/tone_mapping.hpp"
#include "render/passes/transparency/transparency.hpp"

namespace diorama::render {

FrameOutputs add_frame(graph::Graph& graph, const FrameInputs& inputs) {
  const auto& [scene, view, environment, options, format, fragment_capacity] = inputs;
  const graph::BufferRef counters = add_filled_buffer(graph, "counters", sizeof(Counters), 0);

  const DrawLists draws = add_culling(graph, scene, view, counters, options.culling);
  const Lighting lighting = add_lighting(graph, scene, view, environment, options.environment);
  const SurfaceInputs lit{scene, view, draws, lighting, options};
  const Surfaces surfaces = add_opaque(graph, lit);
  add_wireframe(graph, lit, surfaces);
  add_skybox(graph, view, lighting, surfaces, options.background);
  const graph::ImageRef light = add_transparency(graph, lit, surfaces, counters, fragment_capacity);
  return {add_tone_mapping(graph, view, light, options, format), counters};
}

}  // namespace diorama::render
