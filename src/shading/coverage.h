// Alpha to coverage, for masked materials.
#ifndef DIORAMA_SHADING_COVERAGE_H
#define DIORAMA_SHADING_COVERAGE_H

#include "shading/math.h"

// How many of a pixel's `samples` a surface covers. The cutoff becomes a ramp one pixel wide.
// `excess` is its alpha less the cutoff, and `width` how much that changes over a pixel.
FORMULA Uint covered_samples(Float excess, Float width, Vec2 pixel, bool is_dithered,
                             float samples) {
  const Float coverage = select(width > 0.0, saturate(excess / width + 0.5), step(0.0, excess));
  Float rounding = 0.5;
  // The R2 sequence, whose values lie evenly in any small patch of pixels.
  if (is_dithered) rounding = 0.999 * fract(dot(pixel, Vec2(0.7548777, 0.5698403)));
  return Uint(coverage * samples + rounding);
}

#endif
