// The layout of a depth pyramid, shared between C++ and GLSL. Level 0 has a texel for each pixel,
// and each texel holds the farthest depth under it. All levels have rows of the picture's width.
#ifndef DIORAMA_RENDER_DEPTH_PYRAMID_H
#define DIORAMA_RENDER_DEPTH_PYRAMID_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// A test reads the finest level on which its rectangle's corners are less than this far apart.
const uint pyramid_test_span = 3;

SHARED_FUNCTION uint pyramid_first_row(uint height, uint level) {
  return 2 * height - (2 * height >> level) + 2 * level;
}

struct BuildPyramid {
  ADDRESS(float) texels;
  uvec2 resolution;
  uint level;
};

DIORAMA_SHARED_END

#endif
