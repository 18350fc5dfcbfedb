#pragma once

#include "diorama/animation.hpp"
#include "diorama/ragdoll.hpp"

namespace diorama::editor {

/// What the timeline asks for. It poses only the copy of the scene that is shown, so playing is no
/// edit.
class Playback {
 public:
  /// Of the clip and the sprites.
  double duration(const Scene& scene) const;

  /// Whether time changes the scene.
  bool is_running() const { return is_playing || is_falling_; }
  /// Whether the shown scene may differ from the rest pose.
  bool is_posing() const { return clip || !ragdolls_.empty(); }

  /// Lets `seconds` pass, and returns whether `shown` may have changed. `rest` is the same scene
  /// without a pose. After an `Error` it has stopped.
  bool pose(Scene& shown, const Scene& rest, double seconds);

  /// Pauses, or else plays, with the first clip if none is chosen.
  void toggle(const Scene& scene);

  /// Takes the clip's pose off `shown`, before that is edited.
  void release(Scene& shown);

  ClipId clip;
  double time = 0.0;
  double speed = 1.0;
  bool is_playing = false;
  bool loops = true;
  bool is_limp = false;

 private:
  bool play_clip(Scene& shown, double seconds);
  void start_ragdolls(const Scene& shown);
  bool move_ragdolls(Scene& shown, const Scene& rest, double seconds);
  void drop_ragdolls(Scene& shown, const Scene& rest);

  Player player_;
  std::vector<Ragdoll> ragdolls_;
  bool is_falling_ = false;
};

}  // namespace diorama::editor
