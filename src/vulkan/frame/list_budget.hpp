#pragma once

#include <cstdint>
#include <string_view>

#include "plan/back_end.hpp"

namespace diorama::render::vulkan {

/// The places that each of culling's lists has in one phase.
struct ListCapacities {
  uint32_t runs = 0;
  uint32_t clusters = 0;
  uint32_t triangles = 0;
};

/// The room in a list that the device fills. Shaders count past the end of such a list, so a frame
/// that overflows it tells how much room it needs.
class ListBudget {
 public:
  explicit ListBudget(std::string_view items) : items_(items) {}

  /// At least `guess`, and what frames have needed, as far as `limit` allows. It moves in large
  /// steps, since each change makes the frame's memory anew.
  uint32_t capacity(uint64_t guess, uint64_t limit) const;

  /// Looks at a finished frame, and makes room if it ran short.
  Shortage review(uint32_t needed, uint32_t had);

 private:
  std::string_view items_;
  uint64_t wanted_ = 0;
};

}  // namespace diorama::render::vulkan
