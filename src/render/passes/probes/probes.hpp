#pragma once

#include "render/passes/surfaces/surfaces.hpp"
#include "render/passes/temporal/temporal_sample.hpp"
#include "render/rays/tracing.hpp"

namespace diorama::render {

/// Keeps the light that has bounced around the scene. Each update adds one bounce.
class Probes {
 public:
  explicit Probes(gpu::Resources& resources) : resources_(resources) {}

  /// Updates them, several times after a cut, and returns the lighting with them.
  Lighting add(graph::Graph& graph, const TemporalSample& sample, const Tracing& tracing,
               const SurfaceInputs& inputs);

  void release() { probes_ = {}; }

 private:
  gpu::Resources& resources_;
  gpu::OwnedBuffer probes_;
  uint32_t updates_ = 0;
};

}  // namespace diorama::render
