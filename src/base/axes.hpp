#pragma once

#include <algorithm>

#include <glm/vec3.hpp>

namespace diorama {

/// Of several that are as long, the first.
inline int longest_axis(const glm::dvec3& size) {
  return size.x >= std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
}

}  // namespace diorama
