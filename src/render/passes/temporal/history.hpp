#pragma once

#include "render/passes/surfaces/surfaces.hpp"
#include "render/passes/temporal/temporal_sample.hpp"

namespace diorama::render {

/// The light of earlier frames, which a still picture averages and a moving one follows.
class History {
 public:
  explicit History(gpu::Resources& resources) : resources_(resources) {}

  /// Plans the next frame. `continues` is false for the first sample of a picture on its own.
  TemporalSample plan(const FrameView& view, const Options& options, bool continues) const;

  /// Null if `sample` starts afresh.
  std::optional<EarlierLight> earlier(graph::Graph& graph, const TemporalSample& sample) const;

  /// Returns `light` blended with the history. `view` has no jitter, `drawn` has; `motion` may be
  /// null. The result becomes the history only at `keep`, so a frame may be drawn again.
  graph::ImageRef add(graph::Graph& graph, const TemporalSample& sample, const FrameView& view,
                      const SurfaceInputs& drawn, const Surfaces& surfaces, graph::ImageRef light,
                      graph::ImageRef motion);
  void keep();

  /// The scene or its light is no longer what the history shows.
  void note_change() { has_changed_ = true; }
  void forget() { kept_.view = next_.view = std::nullopt; }

 private:
  struct Slot {
    gpu::OwnedImage light;
    gpu::OwnedImage distances;
    std::optional<FrameView> view;  // Null if it holds nothing.
    Options options;
    uint32_t number = 0;
    uint32_t count = 0;
    uint32_t since_change = 0;
  };

  gpu::Resources& resources_;
  Slot kept_;
  Slot next_;
  bool has_changed_ = false;
};

}  // namespace diorama::render
