#pragma once

#include "plan/back_end.hpp"

namespace diorama::render::vulkan {

/// The `maxDrawCount` of each bucket, for drivers that pay for it on the host. It is a little above
/// the most that any frame has needed, and without a limit until one has reported.
class DrawLimits {
 public:
  uint32_t of(size_t bucket, bool is_side_view) const {
    const std::vector<uint32_t>& limits = limits_[is_side_view ? 1 : 0];
    return bucket < limits.size() ? limits[bucket] : UINT32_MAX;
  }

  /// Forgets all, if the buckets were made anew.
  void follow(Revision layout) {
    if (std::exchange(layout_, layout) != layout) limits_ = {};
  }

  /// Looks at a finished frame that `had` those limits, and raises these where it came near them.
  Shortage review(std::span<const uint32_t> needed, bool is_side_view, const DrawLimits& had);

 private:
  Revision layout_ = 0;
  std::array<std::vector<uint32_t>, 2> limits_;
};

}  // namespace diorama::render::vulkan
