#include "vulkan/rays/halving_order.hpp"

#include <algorithm>
#include <array>

#include <glm/common.hpp>

#include "base/bytes.hpp"
#include "base/parallel.hpp"

namespace diorama::render::vulkan {
namespace {

double surface_around(std::span<const OrderedBox> boxes) {
  OrderedBox all = boxes.front();
  for (const OrderedBox& box : boxes)
    all = {glm::min(all.low, box.low), glm::max(all.high, box.high)};
  const glm::dvec3 size = glm::dvec3(all.high) - glm::dvec3(all.low);
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

/// Returns the size of the first half.
size_t halve_along(std::span<OrderedBox> boxes, glm::length_t axis) {
  const size_t half = (boxes.size() + 1) / 2;
  std::ranges::nth_element(boxes, boxes.subspan(half).begin(), {},
                           [=](const OrderedBox& box) { return box.low[axis] + box.high[axis]; });
  return half;
}

/// Judges by an even sample of the boxes.
glm::length_t best_axis(std::span<const OrderedBox> boxes) {
  std::array<OrderedBox, 256> room;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  const std::span sample = std::span(room).first(std::min(boxes.size(), room.size()));
  for (size_t i = 0; i < sample.size(); ++i) sample[i] = boxes[i * boxes.size() / sample.size()];
  std::array<double, 3> costs{};
  for (glm::length_t axis = 0; axis < 3; ++axis) {
    const size_t half = halve_along(sample, axis);
    costs.at(axis) = surface_around(sample.first(half)) + surface_around(sample.subspan(half));
  }
  return static_cast<glm::length_t>(std::ranges::min_element(costs) - costs.begin());
}

/// Halves each of `parts`, and returns the halves that are worth halving again.
std::vector<std::span<OrderedBox>> halve_each(std::span<const std::span<OrderedBox>> parts) {
  std::vector<std::span<OrderedBox>> halves(2 * parts.size());
  parallel_chunks(parts.size(), divide_up<size_t>(parts.size(), 64), [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      const size_t half = halve_along(parts[i], best_axis(parts[i]));
      halves[2 * i] = parts[i].first(half);
      halves[2 * i + 1] = parts[i].subspan(half);
    }
  });
  std::erase_if(halves, [](std::span<OrderedBox> half) { return half.size() <= 2; });
  return halves;
}

}  // namespace

void sort_for_halving(std::span<OrderedBox> boxes) {
  if (boxes.size() <= 2) return;
  for (std::vector parts{boxes}; !parts.empty();) parts = halve_each(parts);
}

}  // namespace diorama::render::vulkan
