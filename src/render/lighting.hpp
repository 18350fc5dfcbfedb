#pragma once

#include "diorama/options.hpp"
#include "render/environment/gpu_environment.hpp"
#include "render/frame_view.hpp"
#include "render/lighting_data.h"
#include "render/passes/shadows/shadows.hpp"

namespace diorama::render {

/// All that lights the surfaces of one frame. Effects that a frame lacks are null or empty.
struct Lighting {
  graph::BufferRef uniforms;  ///< A `LightingData`.
  graph::BufferRef lights;
  graph::BufferRef light_grid;
  graph::BufferRef shadow_maps;
  std::vector<graph::ImageRef> shadow_images;
  uint32_t light_count = 0;
  bool has_grid = false;
  graph::ImageRef occlusion;
  FrameEnvironment environment;
  FogSlices fog_slices{};

  // The passes that make these need the lighting so far.
  struct {
    graph::BufferRef volume;
    graph::BufferRef probes;
  } probes;
  graph::ImageRef guide;
  std::vector<graph::ImageRef> signals;
  graph::ImageRef fog;

  /// The constant of lighting_data.h.
  uint32_t effects() const;

  /// Declares what lit shaders read.
  void bind(graph::PassBuilder& pass) const;
};

struct LightingInputs {
  std::span<const PlacedLight> lights;
  const FrameShadows& shadows;
  graph::ImageRef occlusion;
  const FrameEnvironment& environment;
  FogSlices fog_slices{};
  glm::vec2 jitter{0.0F};  ///< Of the picture and of the guide, each in its own pixels.
  glm::vec2 guide_jitter{0.0F};
};

/// The size of the picture from which rays start.
glm::uvec2 guide_size(glm::uvec2 picture, const Options::Rays& options);

Lighting add_lighting(graph::Graph& graph, const LightingInputs& inputs, const FrameView& view,
                      const Options& options);

}  // namespace diorama::render
