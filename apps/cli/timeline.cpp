#include "timeline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "counts.hpp"

namespace diorama::cli {
namespace {

std::vector<ClipId> choose_clips(const Scene& scene, std::optional<int> index) {
  std::vector<ClipId> clips = scene.clips.ids();
  if (index == AnimationFlags::all_clips || (!index && clips.empty())) return clips;
  if (static_cast<size_t>(index.value_or(0)) >= clips.size()) {
    throw Error(fmt::format("--animation-index {}: the scene has {}", index.value_or(0),
                            counted(clips.size(), "animations")));
  }
  return {clips[index.value_or(0)]};
}

uint32_t count_steps(double seconds, double frame_rate) {
  constexpr double most_frames = 1e6;
  // Keys are floats, so a whole number of frames may seem a little more.
  const double steps = std::ceil(std::max(seconds, 0.0) * frame_rate * (1 - 1e-6));
  if (steps > most_frames) {
    throw Error(fmt::format("{:g} s at {:g} frames a second are more than {:.0f} frames", seconds,
                            frame_rate, most_frames));
  }
  return static_cast<uint32_t>(steps);
}

}  // namespace

Timeline::Timeline(const Scene& scene, const AnimationFlags& flags, Playback playback,
                   uint32_t view_count)
    : frame_rate_(flags.frame_rate.value_or(playback == Playback::endless ? 60 : 30)),
      frame_count_(std::max({flags.turntable, view_count, 1U})),
      turntable_(flags.turntable) {
  const bool spans_clip = turntable_ == 0 && view_count == 0 &&
                          (playback == Playback::sequence || playback == Playback::loop);
  if (!spans_clip && !flags.index && !flags.time) return;
  start_ = flags.time.value_or(0);
  plays_ = spans_clip || !flags.time;

  double duration = 0;
  for (const ClipId clip : choose_clips(scene, flags.index)) {
    Player& player = players_.emplace_back();
    player.loops = plays_ && !spans_clip;
    player.play(scene, clip);
    duration = std::max(duration, player.duration());
  }
  if (players_.empty() && scene.sprites.empty())
    warnings_.emplace_back("the scene has no animation");
  if (!spans_clip) return;
  const uint32_t steps = count_steps(duration - *start_, frame_rate_);
  frame_count_ = playback == Playback::loop ? std::max(steps, 1U) : steps + 1;
}

void Timeline::pose(Scene& scene, uint32_t frame) {
  if (!start_) return;
  scene.time = *start_ + (plays_ ? frame / frame_rate_ : 0);
  for (Player& player : players_) {
    player.seek(scene.time);
    player.update(scene, 0);
  }
}

double Timeline::turn(uint32_t frame) const {
  return turntable_ == 0 ? 0 : 2 * std::numbers::pi * frame / turntable_;
}

}  // namespace diorama::cli
