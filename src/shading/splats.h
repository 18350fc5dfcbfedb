// Blends Gaussian splats, and joins them to the rest of a picture. Their colours are those of a
// finished picture, and all here are premultiplied.
#ifndef DIORAMA_SHADING_SPLATS_H
#define DIORAMA_SHADING_SPLATS_H

#include "shading/splat_data.h"
#include "shading/tone_curves.h"

CONSTANT float faintest_splat = 1.0F / 255.0F;

// In standard deviations, how far a splat has any alpha.
FORMULA Float splat_reach(Float opacity) {
  return min(sqrt(max(1.3862944 * log2(opacity / faintest_splat), 0.0)), splat_cutoff);
}

// `offset` leads from its centre, in standard deviations.
FORMULA Float splat_alpha(Vec2 offset, Float opacity) {
  const Float squared = dot(offset, offset);
  const Float alpha = min(opacity * exp2(-0.72134752 * squared), 0.99);
  return select(squared <= splat_cutoff * splat_cutoff && alpha >= faintest_splat, alpha, 0.0);
}

// Lays them over `picture`, which is linear and has been tone-mapped.
FORMULA Vec4 under_splats(Vec4 picture, Vec4 splats, bool are_linear) {
  if (are_linear) return splats + picture * (1.0 - splats.w);
  const Vec4 encoded =
      splats + Vec4(encode_srgb(straight_color(picture)), 1.0) * (picture.w * (1.0 - splats.w));
  return Vec4(decode_srgb(straight_color(encoded)), 1.0) * encoded.w;
}

// The light that exposure and the neutral curve turn into their colour, or nearly so.
FORMULA Vec4 splats_as_light(Vec4 splats, bool are_linear, uint curve, float exposure) {
  Vec3 color = straight_color(splats);
  if (!are_linear) color = decode_srgb(color);
  if (curve == curve_neutral) color = before_neutral(color);
  return Vec4(storable(color / exposure), 1.0) * splats.w;
}

// Whether a sample shows what lies between its pixel's nearest and farthest surfaces. Both
// arguments are one over a distance.
FORMULA Bool is_among_the_farthest(Float own, Float farthest) { return 0.97 * own <= farthest; }

#endif
