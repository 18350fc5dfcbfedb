#pragma once

#include "plan/view/placed_view.hpp"

namespace diorama::render {

inline constexpr uint32_t settling_frames = 6;

/// One frame's part in a picture that builds up over frames.
struct TemporalSample {
  /// Counts the frames that were kept. One that is drawn again has the same number again.
  uint64_t frame = 0;
  bool is_kept = false;  ///< Otherwise the frame neither reads nor writes the history.
  uint32_t mode = history_start;
  uint32_t number = 0;  ///< Counts from the history's start.
  uint32_t count = 1;   ///< The samples that the result is worth.
  glm::vec2 jitter{0.0F};
  bool is_cut = true;  ///< It owes nothing to earlier frames, even at another size.
  /// The frames since more than the camera last changed.
  uint32_t since_change = UINT32_MAX;

  /// Whether the last frame's picture is there to be read.
  bool has_earlier() const { return is_kept && mode != history_start; }

  /// Whether earlier frames' light is to be let go of quickly.
  bool is_settling() const { return since_change < settling_frames; }

  /// For the picture from which rays start, in its texels. That holds still while the camera moves.
  glm::vec2 guide_jitter() const {
    return mode == history_add ? glm::fract(spread_point(number) + 0.5F) - 0.5F : glm::vec2(0);
  }
};

}  // namespace diorama::render
