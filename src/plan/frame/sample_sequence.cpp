#include "plan/frame/sample_sequence.hpp"

namespace diorama::render {
namespace {

/// A moving picture forgets sooner, so that changes of light show. Half floats limit a still one.
constexpr uint32_t most_moving_samples = 8;
constexpr uint32_t most_still_samples = 64;

bool follows_last_picture(const Shot& shot) {
  return shot.options.antialiasing.temporal && shot.time_step;
}

/// Leaves out what only acts on the finished paths, so that changing it keeps them.
Options that_paths_see(Options options) {
  const Options plain;
  options.bloom = plain.bloom;
  options.focus = plain.focus;
  options.tone = plain.tone;
  options.trace.samples = plain.trace.samples;
  options.trace.denoise = plain.trace.denoise;
  options.trace.denoiser = plain.trace.denoiser;
  options.trace.time_limit = plain.trace.time_limit;
  return options;
}

}  // namespace

uint32_t sample_count(const Shot& shot) {
  if (follows_last_picture(shot)) return 1;
  const Options& options = shot.options;
  return technique_of(options) == Technique::paths ? options.trace.samples
                                                   : options.antialiasing.samples;
}

TemporalSample SampleSequence::plan(const Shot& shot, uint32_t index, const PlacedView& view,
                                    const Revisions& revisions) const {
  const Options::Antialiasing& wanted = shot.options.antialiasing;
  const bool is_traced = technique_of(shot.options) == Technique::paths;
  TemporalSample sample{.is_kept = !is_traced && (wanted.temporal || wanted.samples > 1)};
  const bool continues = index > 0 || follows_last_picture(shot);
  if (continues && kept_ && kept_->revisions.layout == revisions.layout) {
    if (is_traced) sample = next_path(*kept_, shot, view, revisions);
    // Within a picture only mips arrive, which are no reason to drop its samples.
    const bool has_changed = index == 0 && kept_->revisions.latest() != revisions.latest();
    if (sample.is_kept && kept_->sample.is_kept)
      sample = next_in_history(*kept_, shot, view, has_changed);
  }
  sample.frame = frame_;
  return sample;
}

TemporalSample SampleSequence::next_path(const Kept& kept, const Shot& shot, const PlacedView& view,
                                         const Revisions& revisions) {
  const bool is_still = kept.revisions.latest() == revisions.latest() && kept.view == view &&
                        kept.has_the_setting_of(shot) &&
                        that_paths_see(kept.options) == that_paths_see(shot.options);
  if (!is_still) return {};
  return {.mode = history_add, .number = kept.sample.count, .count = kept.sample.count + 1};
}

TemporalSample SampleSequence::next_in_history(const Kept& kept, const Shot& shot,
                                               const PlacedView& view, bool scene_has_changed) {
  const Options& options = shot.options;
  const bool has_changed =
      scene_has_changed || !kept.has_the_setting_of(shot) || !(kept.options == options);
  TemporalSample sample{
      .is_kept = true,
      .is_cut = false,
      .since_change = has_changed ? 0 : std::min(kept.sample.since_change, UINT32_MAX - 1) + 1};
  if (kept.view.size() != view.size()) return sample;

  const bool is_still = !has_changed && kept.view == view;
  sample.mode = is_still ? history_add : history_follow;
  sample.number = kept.sample.number + 1;
  sample.count =
      std::min(kept.sample.count + 1, is_still ? most_still_samples : most_moving_samples);
  // What rays found lags behind a change, so the frames just after it are not worth keeping.
  if (is_still && technique_of(options) == Technique::hybrid && sample.is_settling())
    sample.count = 2;
  // MSAA's samples are half a pixel apart already.
  const float width = options.antialiasing.msaa ? 0.5F : 1.0F;
  sample.jitter = width * (glm::fract(spread_point(sample.number) + 0.5F) - 0.5F);
  return sample;
}

void SampleSequence::keep(const Shot& shot, const TemporalSample& sample, const PlacedView& view,
                          const Revisions& revisions) {
  kept_ = {sample, view, revisions, shot.options, shot.fog_volumes, shot.ground_height};
  frame_ = sample.frame + 1;
}

}  // namespace diorama::render
