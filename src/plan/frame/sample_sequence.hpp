#pragma once

#include "plan/frame/temporal_sample.hpp"
#include "plan/options/shot_rules.hpp"
#include "plan/scene/revisions.hpp"

namespace diorama::render {

/// How many frames make up the picture of a shot without conflicts.
uint32_t sample_count(const Shot& shot);

/// Decides what each frame owes to those before it: whether it starts afresh, adds a sample to a
/// still picture, or follows a moving one.
class SampleSequence {
 public:
  /// For frame `index` of the shot's picture. `view` has no jitter.
  TemporalSample plan(const Shot& shot, uint32_t index, const PlacedView& view,
                      const Revisions& revisions) const;

  /// That frame will not be drawn again, so the next builds on it.
  void keep(const Shot& shot, const TemporalSample& sample, const PlacedView& view,
            const Revisions& revisions);

  /// The back end has lost what earlier frames left.
  void start_over() { kept_.reset(); }

 private:
  struct Kept {
    TemporalSample sample;
    PlacedView view;
    Revisions revisions;
    Options options;
    std::vector<FogVolume> fog_volumes;
    std::optional<double> ground_height;

    bool has_the_setting_of(const Shot& shot) const {
      return fog_volumes == shot.fog_volumes && ground_height == shot.ground_height;
    }
  };

  static TemporalSample next_path(const Kept& kept, const Shot& shot, const PlacedView& view,
                                  const Revisions& revisions);
  static TemporalSample next_in_history(const Kept& kept, const Shot& shot, const PlacedView& view,
                                        bool scene_has_changed);

  std::optional<Kept> kept_;
  uint64_t frame_ = 1;
};

}  // namespace diorama::render
