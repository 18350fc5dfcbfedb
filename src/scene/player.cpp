#include <algorithm>
#include <cmath>
#include <map>

#include "base/fail.hpp"
#include "diorama/animation.hpp"
#include "scene/properties.hpp"

namespace diorama {
namespace {

void check_time(double seconds) {
  if (!std::isfinite(seconds)) fail(ErrorKind::usage, "a time must be finite, not {}", seconds);
}

auto identity_of(const Channel& channel) {
  return std::tuple(channel.target, channel.property, channel.part, channel.width());
}

/// Those that have a target, which lies under `root` unless that is null.
std::vector<Channel> playable_channels(const Scene& scene, const Clip& clip, NodeId root) {
  std::vector<bool> is_under(root ? scene.nodes.slot_count() : 0);
  if (root) {
    for (const NodeId node : scene.nodes.subtree(root)) is_under[node.slot] = true;
  }
  Clip playable{clip.name};
  for (const Channel& channel : clip.channels) {
    const NodeId* node = std::get_if<NodeId>(&channel.target);
    if (root && (node == nullptr || node->slot >= is_under.size() || !is_under[node->slot]))
      continue;
    if (has_target(scene, channel.target)) playable.channels.push_back(channel);
  }
  validate(playable);
  return std::move(playable.channels);
}

}  // namespace

void apply_clip(Scene& scene, ClipId clip, double time) {
  check_time(time);
  std::vector<double> value;
  for (const Channel& channel : playable_channels(scene, scene.clips[clip], {})) {
    value.resize(channel.width());
    sample(channel, time, value);
    write_property(scene, channel, value);
  }
}

void Player::play(const Scene& scene, ClipId clip, double fade) {
  check_time(fade);
  Clip playing;
  if (clip) playing.channels = playable_channels(scene, scene.clips[clip], root_);

  std::map<decltype(identity_of(Channel())), size_t> slot_of;
  for (Slot& slot : slots_) {
    slot_of.emplace(identity_of(slot.key), &slot - slots_.data());
    // A fade that is cut short goes on from the pose that it had reached.
    slot.fading = std::exchange(slot.current, {});
    if (fade_left_ > 0) slot.fading.reset();
    slot.faded_from = slot.shown;
  }
  for (const Channel& channel : playing.channels) {
    const auto [found, is_new] = slot_of.try_emplace(identity_of(channel), slots_.size());
    if (is_new) {
      std::vector<double> rest(channel.width());
      read_property(scene, channel, rest);
      slots_.push_back({.key = channel, .rest = rest, .shown = rest, .faded_from = rest});
    }
    slots_[found->second].current = channel;
  }
  fading_ = std::exchange(current_, {clip, 0, playing.duration()});
  fade_length_ = fade_left_ = std::max(fade, 0.0);
}

void Player::update(Scene& scene, double seconds) {
  check_time(seconds * speed);
  if (!paused) {
    move(current_, seconds * speed);
    move(fading_, seconds * speed);
    fade_left_ = std::max(fade_left_ - std::abs(seconds), 0.0);
  }
  std::vector<double> earlier;
  for (Slot& slot : slots_) {
    if (!has_target(scene, slot.key.target)) continue;
    if (slot.current) {
      sample(*slot.current, current_.time, slot.shown);
    } else {
      slot.shown = slot.rest;
    }
    if (fade_left_ > 0) {
      earlier = slot.faded_from;
      if (slot.fading) sample(*slot.fading, fading_.time, earlier);
      blend(slot.key.property, slot.shown, earlier, fade_left_ / fade_length_);
    }
    write_property(scene, slot.key, slot.shown);
  }
  // What is back at rest is the user's again.
  if (fade_left_ == 0) std::erase_if(slots_, [](const Slot& slot) { return !slot.current; });
}

void Player::step(double seconds) {
  paused = true;
  seek(current_.time + seconds);
}

void Player::seek(double time) {
  check_time(time);
  current_.time = 0;
  move(current_, time);
  fade_left_ = 0;
}

void Player::move(Track& track, double seconds) const {
  track.time += seconds;
  if (loops && track.duration > 0 && (track.time < 0 || track.time > track.duration))
    track.time -= track.duration * std::floor(track.time / track.duration);
  track.time = std::clamp(track.time, 0.0, track.duration);
}

}  // namespace diorama
