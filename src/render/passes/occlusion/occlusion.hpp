#pragma once

#include "render/environment/gpu_environment.hpp"
#include "render/passes/shadows/shadows.hpp"

namespace diorama::render {

/// Finds what keeps the environment's light from the surfaces in view, before they are shaded. It
/// draws their depth for itself, in a smaller picture with coarser detail.
class AmbientOcclusion {
 public:
  explicit AmbientOcclusion(gpu::Context& context) : context_(context), source_maps_(context) {}

  /// Returns an image for occlusion.glsl, or null if there is nothing to find. `camera` culls for
  /// the picture. Each value of `sample` takes other samples.
  graph::ImageRef add(graph::Graph& graph, const CullingInputs& camera,
                      const FrameEnvironment& environment, uint32_t sample);

  ShadowMaps& source_maps() { return source_maps_; }
  void forget();

 private:
  graph::ImageRef add_distances(graph::Graph& graph, CullingInputs inputs);

  gpu::Context& context_;
  DepthPyramid pyramid_;
  ShadowMaps source_maps_;
};

}  // namespace diorama::render
