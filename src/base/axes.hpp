#pragma once

#include <algorithm>

#include "diorama/math.hpp"

namespace diorama {

/// Of several that are as long, the first.
inline int longest_axis(const glm::dvec3& size) {
  return size.x >= std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
}

/// Bits 0, 1 and 2 of `number` choose the high side along x, y and z.
inline glm::dvec3 corner_of(const Box& box, int number) {
  return glm::mix(box.min, box.max, glm::bvec3(number & 1, number & 2, number & 4));
}

}  // namespace diorama
