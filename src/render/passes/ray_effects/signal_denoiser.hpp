#pragma once

#include "render/passes/ray_effects/ray_effects.h"
#include "render/passes/shading_rate/shading_rate.hpp"
#include "render/passes/temporal/temporal_sample.hpp"

namespace diorama::render {

/// One frame's samples of the signals of ray_effects.h.
struct SignalSamples {
  graph::ImageRef guide;
  graph::ImageRef rates;
  std::vector<graph::ImageRef> images;  ///< Only the texels that the rates pick are written.
};

/// Averages the signals over frames, and then over each surface.
class SignalDenoiser {
 public:
  explicit SignalDenoiser(gpu::Resources& resources) : resources_(resources) {}

  /// Makes the guide and the images, for other passes to fill before `add`.
  SignalSamples begin(graph::Graph& graph, const FrameView& view, graph::ImageRef rates,
                      uint32_t signal_count);

  /// Returns the smooth signals. The next frame builds on these samples only after `keep`.
  std::vector<graph::ImageRef> add(graph::Graph& graph, const FrameView& view,
                                   const SignalSamples& samples, const TemporalSample& sample);
  void keep() { std::swap(kept_, next_); }
  void release() { kept_ = {}, next_ = {}; }

 private:
  struct Slot {
    gpu::OwnedImage guide;
    gpu::OwnedImage tallies;
    std::vector<gpu::OwnedImage> signals;
    std::optional<FrameView> view;  // Null if it holds nothing.
  };

  gpu::Resources& resources_;
  Slot kept_;
  Slot next_;
};

}  // namespace diorama::render
