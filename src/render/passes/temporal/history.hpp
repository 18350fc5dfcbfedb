#pragma once

#include "render/passes/surfaces/surfaces.hpp"
#include "render/passes/temporal/temporal.h"

namespace diorama::render {

/// One frame's part in anti-aliasing over frames.
struct TemporalSample {
  bool is_kept = false;  ///< Otherwise the frame neither reads nor writes the history.
  uint32_t mode = history_start;
  uint32_t number = 0;  ///< Counts from the history's start.
  uint32_t count = 1;   ///< The samples that the result is worth.
  glm::vec2 jitter{0.0F};
  bool is_cut = true;        ///< It owes nothing to earlier frames, even at another size.
  bool has_changed = false;  ///< More than the camera has.

  /// For the picture from which rays start, in its texels. That holds still while the camera moves.
  glm::vec2 guide_jitter() const {
    return mode == history_add ? glm::fract(spread_point(number) + 0.5F) - 0.5F : glm::vec2(0);
  }
};

/// What the last frame showed.
struct EarlierLight {
  graph::ImageRef light;
  FrameView view;
};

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
  void forget() { kept_.view.reset(); }

 private:
  struct Slot {
    gpu::OwnedImage light;
    gpu::OwnedImage distances;
    std::optional<FrameView> view;  // Null if it holds nothing.
    Options options;
    uint32_t number = 0;
    uint32_t count = 0;
  };

  gpu::Resources& resources_;
  Slot kept_;
  Slot next_;
  bool has_changed_ = false;
};

}  // namespace diorama::render
