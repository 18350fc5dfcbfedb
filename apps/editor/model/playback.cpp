#include "model/playback.hpp"

#include <algorithm>
#include <cmath>

namespace diorama::editor {

double Playback::duration(const Scene& scene) const {
  double end = scene.clips.contains(clip) ? scene.clips[clip].duration() : 0;
  for (const SpriteId id : scene.sprites.ids()) {
    const Sprite& sprite = scene.sprites[id];
    const Flipbook* book = scene.flipbooks.find(sprite.flipbook);
    if (book == nullptr || !(book->frame_rate > 0)) continue;
    end =
        std::max(end, sprite.start + std::min(sprite.lifetime, book->length() / book->frame_rate));
  }
  return end;
}

void Playback::toggle(const Scene& scene) {
  is_playing = !is_playing;
  if (!is_playing) return;
  if (!clip && !scene.clips.empty()) clip = scene.clips.ids().front();
  if (time >= duration(scene)) time = 0;
}

bool Playback::pose(Scene& shown, const Scene& rest, double seconds) try {
  if (!shown.clips.contains(clip)) clip = {};
  if (is_playing) {
    const double end = duration(shown);
    time += seconds * speed;
    if (time < 0 || time > end || end == 0) {
      is_playing = loops && end > 0;
      time = is_playing ? time - end * std::floor(time / end) : std::clamp(time, 0.0, end);
    }
  }
  const bool has_moved = play_clip(shown, is_playing ? seconds : 0);
  return move_ragdolls(shown, rest, seconds) || has_moved;
} catch (const Error&) {
  clip = {};
  is_playing = is_limp = false;
  drop_ragdolls(shown, rest);
  release(shown);
  throw;
}

bool Playback::play_clip(Scene& shown, double seconds) {
  constexpr double fade = 0.3;
  const bool is_new = player_.clip() != clip;
  if (is_new) player_.play(shown, clip, is_playing && player_.clip() ? fade : 0);
  if (std::exchange(shown.time, time) == time && !is_new) return false;
  player_.speed = speed;
  player_.loops = false;
  if (std::abs(player_.time() + seconds * speed - time) > 1e-6) {
    player_.seek(time);
    seconds = 0;
  }
  player_.update(shown, seconds);
  return true;
}

void Playback::release(Scene& shown) {
  player_.play(shown, {});
  player_.update(shown, 0);
}

void Playback::start_ragdolls(const Scene& shown) {
  constexpr size_t most_ragdolls = 32;
  // Many characters are in centimetres, and would float down like giants.
  const double size = glm::length(bounds(shown).size());
  const double metre = std::isnormal(size) && (size < 0.3 || size > 10) ? size / 2 : 1;
  for (const SkinId skin : shown.skins.ids()) {
    const auto exists = [&](NodeId joint) { return shown.nodes.contains(joint); };
    if (ragdolls_.size() < most_ragdolls && std::ranges::any_of(shown.skins[skin].joints, exists))
      ragdolls_.emplace_back(shown, skin, RagdollOptions{.gravity = {0, -9.81 * metre, 0}});
  }
}

bool Playback::move_ragdolls(Scene& shown, const Scene& rest, double seconds) {
  if (ragdolls_.empty()) {
    // They follow the clip for one frame, which gives them its velocity.
    if (is_limp) start_ragdolls(shown);
    is_falling_ = !ragdolls_.empty();
    return false;
  }
  const bool was_falling = std::exchange(is_falling_, false);
  for (Ragdoll& ragdoll : ragdolls_) {
    ragdoll.update(shown, std::min(seconds, 0.25));
    is_falling_ |= !ragdoll.is_at_rest() || ragdoll.is_simulated(ragdoll.bones()[0]) != is_limp;
    ragdoll.set_all_simulated(is_limp);
  }
  if (!is_limp && !is_falling_) drop_ragdolls(shown, rest);
  return was_falling || is_falling_;
}

void Playback::drop_ragdolls(Scene& shown, const Scene& rest) {
  is_falling_ = false;
  for (const Ragdoll& ragdoll : std::exchange(ragdolls_, {})) {
    for (const NodeId bone : ragdoll.bones()) {
      if (rest.nodes.contains(bone)) shown.nodes.set_local(bone, rest.nodes.local(bone));
    }
  }
  player_.update(shown, 0);
}

}  // namespace diorama::editor
