#pragma once

#include "diorama/options.hpp"
#include "render/environment/gpu_environment.hpp"
#include "render/frame_view.hpp"
#include "render/scene/gpu_scene.hpp"

namespace diorama::render {

/// All that lights the surfaces of one frame.
struct Lighting {
  graph::BufferRef uniforms;  ///< A `LightingData`.
  graph::BufferRef lights;
  graph::BufferRef light_grid;
  bool has_lights = false;
  bool has_grid = false;
  FrameEnvironment environment;

  /// Declares what shaders/lighting.glsl reads.
  void bind(graph::PassBuilder& pass) const;
};

Lighting add_lighting(graph::Graph& graph, const FrameScene& scene, const FrameView& view,
                      const FrameEnvironment& environment, const Options& options);

}  // namespace diorama::render
