#pragma once

#include "render/passes/probes/probes.hpp"
#include "render/passes/ray_effects/signal_denoiser.hpp"

namespace diorama::render {

/// Sends rays from the solid surfaces in view before they are shaded, for shadows, occlusion,
/// reflections and bounced light. It draws those surfaces for itself, in a smaller picture.
class RayEffects {
 public:
  explicit RayEffects(gpu::Context& context)
      : context_(context), probes_(context.resources), denoiser_(context.resources) {}

  struct Result {
    Lighting lighting;  ///< With what the rays found.
    ShadingRates rates;
  };

  /// `camera` culls for the picture, without jitter. Without `tracing` there are only reflections
  /// of `earlier`, if the options ask for those.
  Result add(graph::Graph& graph, const CullingInputs& camera, const Lighting& lighting,
             const std::optional<Tracing>& tracing, const TemporalSample& sample,
             const std::optional<EarlierLight>& earlier);

  void keep() { denoiser_.keep(); }
  void release();

 private:
  void add_guide(graph::Graph& graph, CullingInputs inputs, graph::ImageRef guide);

  gpu::Context& context_;
  DepthPyramid pyramid_;
  Probes probes_;
  SignalDenoiser denoiser_;
};

}  // namespace diorama::render
