#pragma once

#include "render/passes/surfaces/surfaces.hpp"
#include "render/passes/temporal/temporal_sample.hpp"
#include "render/rays/tracing.hpp"

namespace diorama::render {

/// The paths of a picture so far.
struct TracedPaths {
  graph::BufferRef means;
  uint32_t samples = 0;
};

/// Adds a path to each pixel in each frame, for as long as nothing changes that they depend on.
class PathTracer {
 public:
  explicit PathTracer(gpu::Resources& resources) : resources_(resources) {}

  /// Plans the next frame. `continues` is false for the first sample of a picture on its own.
  TemporalSample plan(const FrameView& view, const Options& options, bool continues) const;

  /// A sample counts only from `keep` on, but a frame that is drawn again does not add it twice.
  /// The result is null unless the options ask for paths.
  TracedPaths add(graph::Graph& graph, const TemporalSample& sample,
                  const std::optional<Tracing>& tracing, const SurfaceInputs& inputs);
  void keep() { kept_ = taken_; }

  /// The scene or its light is no longer what the paths saw.
  void note_change() { kept_ = taken_ = 0; }

 private:
  gpu::Resources& resources_;
  gpu::OwnedBuffer means_;
  ViewData view_{};
  Options options_;
  uint32_t taken_ = 0;
  uint32_t kept_ = 0;
};

/// Denoises the paths if the options ask, and lays them over `surfaces` with their fog.
void add_traced_surfaces(graph::Graph& graph, const TracedPaths& paths, const SurfaceInputs& inputs,
                         const Surfaces& surfaces);

}  // namespace diorama::render
