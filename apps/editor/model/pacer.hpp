#pragma once

#include <algorithm>
#include <array>

namespace diorama::editor {

/// Chooses the resolution at which a moving picture keeps up. It has few steps, and is slow to
/// change, because each change costs a frame's memory anew.
class Pacer {
 public:
  /// Of each side.
  float scale() const { return scales[step_]; }

  /// A frame at `drawn_scale` took this long.
  void note(float drawn_scale, double milliseconds) {
    const auto expected = [&](size_t step) {
      const double ratio = scales[step] / drawn_scale;
      return milliseconds * ratio * ratio;
    };
    size_t best = 0;
    while (best + 1 < scales.size() && expected(best) > (best < step_ ? quick : slow)) ++best;
    disagreements_ = best == step_ ? 0 : disagreements_ + 1;
    if (disagreements_ < 3 && (drawn_scale < 1 || best < step_)) return;
    step_ = drawn_scale < 1 ? std::clamp(best, std::max<size_t>(step_, 1) - 1, step_ + 1) : best;
    disagreements_ = 0;
  }

 private:
  static constexpr std::array scales{1.0F, 0.7F, 0.5F, 0.35F, 0.25F};
  static constexpr double slow = 42;  // In milliseconds.
  static constexpr double quick = 32;

  size_t step_ = 0;
  int disagreements_ = 0;
};

}  // namespace diorama::editor
