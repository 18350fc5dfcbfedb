// The guide is a small G-buffer: the solid surface in each texel of the picture from which rays
// start. The word is the denoiser's, for it tells which texels lie on one surface.
#ifndef DIORAMA_SHADING_GUIDE_H
#define DIORAMA_SHADING_GUIDE_H

#include "shading/math.h"

// A lobe that is rougher than this gets no rays of its own.
CONSTANT float roughest_gloss = 0.75F;

// How surely two points lie on one surface, from 0 to 1. `offset` leads from one to the other.
FORMULA Float on_one_surface(Vec3 offset, Vec3 normal, Vec3 other_normal, Float texel_width) {
  const Float gap = abs(dot(offset, normal + other_normal)) / (texel_width + 0.1 * length(offset));
  return exp(-min(square(gap) + 8.0 * (1.0 - dot(normal, other_normal)), 40.0));
}

FORMULA Float alike(Float difference, Float noise) { return exp(-square(difference / noise)); }

// A smooth lobe shares its rays only with close neighbours that face its way. A lobe is a normal
// and a roughness, and the two lie `stride` texels apart.
FORMULA Float glossy_weight(Vec4 own, Vec4 other, float stride) {
  const Float alpha = square(own.w);
  return alike(stride, 0.8 + 60.0 * alpha) * alike(length(Vec3(own) - Vec3(other)), 0.05 + alpha) *
         alike(own.w - other.w, 0.15);
}

#endif
