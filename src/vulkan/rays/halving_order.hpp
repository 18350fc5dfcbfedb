#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <glm/vec3.hpp>

namespace diorama::render::vulkan {

struct OrderedBox {
  glm::vec3 low;
  glm::vec3 high;
  uint32_t item;
};

/// Orders finite boxes so that the two halves of the list are compact, and so are their halves in
/// turn. An odd one goes to the first half. Each cut runs along the axis that leaves the halves the
/// least surface.
void sort_for_halving(std::span<OrderedBox> boxes);

}  // namespace diorama::render::vulkan
