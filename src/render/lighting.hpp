#pragma once

#include "diorama/options.hpp"
#include "render/environment/gpu_environment.hpp"
#include "render/frame_view.hpp"
#include "render/passes/shadows/shadows.hpp"

namespace diorama::render {

/// All that lights the surfaces of one frame.
struct Lighting {
  graph::BufferRef uniforms;  ///< A `LightingData`.
  graph::BufferRef lights;
  graph::BufferRef light_grid;
  graph::BufferRef shadow_maps;
  std::vector<graph::ImageRef> shadow_images;
  uint32_t light_count = 0;
  bool has_grid = false;
  graph::ImageRef occlusion;  ///< May be null.
  FrameEnvironment environment;

  /// Declares what shaders/lighting.glsl reads.
  void bind(graph::PassBuilder& pass) const;
};

Lighting add_lighting(graph::Graph& graph, std::span<const PlacedLight> placed,
                      const FrameShadows& shadows, graph::ImageRef occlusion, const FrameView& view,
                      const FrameEnvironment& environment, const Options& options);

}  // namespace diorama::render
