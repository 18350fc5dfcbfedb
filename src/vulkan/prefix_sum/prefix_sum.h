// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_PREFIX_SUM_H
#define DIORAMA_RENDER_PREFIX_SUM_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// The length of a list that the device made. It begins with a dispatch of a thread for each item.
struct ListSize {
  uint groups[3];
  uint count;
};
CHECK_SIZE(ListSize, 16)
DECLARE_ADDRESS(ListSize, 16)

const uint prefix_sum_groups = 64;

struct PrefixSum {
  ADDRESS(uint) values;
  ADDRESS(ListSize) size;
  ADDRESS(uint) shares;  // The total of each thread, and then of each group.
  ADDRESS(ListSize) result;
  ADDRESS(uint) needed;
  uint capacity;
  uint step;
};

DIORAMA_SHARED_END

#endif
