// Per-pixel linked lists of blended fragments, shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_TRANSPARENCY_H
#define DIORAMA_RENDER_TRANSPARENCY_H

#include "vulkan/drawing/surfaces.h"
#include "vulkan/lighting/slots.h"
#include "vulkan/shaders/counters.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

const uint link_bits = 28;
const uint end_of_list = (1 << link_bits) - 1;

struct Fragment {
  uvec2 color;  // Four half floats, premultiplied.
  // Four bytes: the colour that passes beyond what alpha lets through, and whether this is glass.
  uint tint;
  float depth;
  uint node;               // Orders fragments of equal depth.
  uint coverage_and_next;  // A bit for each sample, above `link_bits` bits of link.
};
CHECK_SIZE(Fragment, 24)
DECLARE_ADDRESS(Fragment, 4)

struct FragmentLists {
  ADDRESS(uint) heads;
  ADDRESS(Fragment) pool;
};

// Where new fragments go.
struct FragmentSink {
  FragmentLists lists;
  ADDRESS(Counters) counters;
  uint capacity;
};

struct GatherFragments {
  DrawSurfaces surfaces;
  FragmentSink sink;
};

const uint opaque_depth_slot = first_free_sampled_slot;
const uint opaque_color_slot = 0;
const uint opaque_samples_slot = 1;

DIORAMA_SHARED_END

#endif
