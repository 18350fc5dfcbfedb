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

// A triangle that is smaller than its pixel, such as a far leaf, would be filtered over its
// neighbours in an atlas. Under MSAA, a partly covered pixel therefore reads at a covered sample,
// with this share of its footprint. Every texture that is seen has mips that sharp.
FORMULA Float share_of_footprint(Vec2 uv, Vec2 by_x, Vec2 by_y, Bool is_partial) {
  const Bool may_be_atlas = min(uv.x, uv.y) >= 0.0 && max(uv.x, uv.y) <= 1.0;
  const Float widest = 1.0 / 32.0;
  return select(is_partial && may_be_atlas,
                min(widest * inversesqrt(max(dot(by_x, by_x), dot(by_y, by_y))), 1.0), 1.0);
}

#endif
