#include "vulkan/culling/cpu_culling.hpp"

#include <cmath>
#include <cstring>

#include "base/parallel.hpp"

namespace diorama::render::vulkan {
namespace {

// Four lanes are native to every 64-bit x86 and Arm processor.
constexpr uint32_t lane_count = 4;
using Floats = float __attribute__((vector_size(lane_count * sizeof(float))));
using Flags = int32_t __attribute__((vector_size(lane_count * sizeof(int32_t))));

Floats load(const float* values) {
  Floats lanes;
  std::memcpy(&lanes, values, sizeof(lanes));
  return lanes;
}

uint32_t cull_lanes(const BoxBlock& block, uint32_t first, const Frustum& frustum) {
  Flags meets{1, 2, 4, 8};
  Floats center[3];
  Floats extent[3];
  for (int axis = 0; axis < 3; ++axis) {
    center[axis] = load(&block.center[axis][first]);
    extent[axis] = load(&block.extent[axis][first]);
    meets &= (center[axis] + extent[axis] >= frustum.low[axis]) &
             (center[axis] - extent[axis] <= frustum.high[axis]);
  }
  for (const glm::vec4& plane : frustum.planes) {
    Floats reach = Floats{} + plane.w;
    for (int axis = 0; axis < 3; ++axis) {
      reach += center[axis] * plane[axis] + extent[axis] * std::abs(plane[axis]);
    }
    meets &= reach >= 0.0F;
  }
  return static_cast<uint32_t>(meets[0] | meets[1] | meets[2] | meets[3]);
}

}  // namespace

void cull_boxes(std::span<const BoxBlock> blocks, const Frustum& frustum,
                std::span<uint32_t> visible) {
  constexpr size_t blocks_per_task = 256;
  parallel_chunks(blocks.size(), blocks_per_task, [&](size_t begin, size_t end) {
    for (size_t index = begin; index < end; ++index) {
      uint32_t word = 0;
      for (uint32_t first = 0; first < objects_per_block; first += lane_count) {
        word |= cull_lanes(blocks[index], first, frustum) << first;
      }
      visible[index] = word;
    }
  });
}

}  // namespace diorama::render::vulkan
