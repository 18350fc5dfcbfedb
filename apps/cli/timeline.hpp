#pragma once

#include "diorama/animation.hpp"
#include "request.hpp"

namespace diorama::cli {

/// What the frames of a run are for.
enum class Playback : uint8_t {
  still,
  sequence,  ///< From the first pose to the last.
  loop,      ///< The same without the last, since the first follows it.
  endless,
};

/// Gives each frame of a run its pose and its turn.
class Timeline {
 public:
  /// Throws `Error` if the scene lacks the clip that is asked for. With a `view_count`, it has that
  /// many frames.
  Timeline(const Scene& scene, const AnimationFlags& flags, Playback playback, uint32_t view_count);

  uint32_t frame_count() const { return frame_count_; }
  bool changes_pose() const { return plays_; }
  double frame_rate() const { return frame_rate_; }
  std::span<const std::string> warnings() const { return warnings_; }

  void pose(Scene& scene, uint32_t frame);

  /// How far the turntable has turned, in radians about +Y.
  double turn(uint32_t frame) const;

 private:
  std::vector<Player> players_;
  std::optional<double> start_;  // Empty if the scene stays as it is.
  bool plays_ = false;
  double frame_rate_;
  uint32_t frame_count_ = 1;
  uint32_t turntable_;
  std::vector<std::string> warnings_;
};

}  // namespace diorama::cli
