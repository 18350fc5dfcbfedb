#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace diorama::render {

/// What did not fit in a frame's lists.
struct Shortage {
  std::string description;  ///< Empty if everything did.
  bool has_grown = false;   ///< Whether drawing again would fit more.

  friend Shortage operator+(const Shortage& a, const Shortage& b);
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

}  // namespace diorama::render
