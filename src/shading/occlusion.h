// What keeps the environment's light from a surface, and the texels that hold it.
#ifndef DIORAMA_SHADING_OCCLUSION_H
#define DIORAMA_SHADING_OCCLUSION_H

#include "shading/math.h"

struct Occlusion {
  // Of the hemisphere, weighted by the cosine: the sum of the blocked directions, and their share.
  Vec4 blocked;
  Float shadow;  // The share of the bright sources' light that is blocked.
  Float near;    // The part of the blocked share that the ambient volume does not know of.
  Vec3 bounce;   // The light that the volume's blockers send.
};

FORMULA Occlusion unoccluded() { return Occlusion(Vec4(0.0), Float(0.0), Float(0.0), Vec3(0.0)); }

// The top 22 bits of a float distance with 10 for the blocked share, and a byte for each of the
// rest. One slice's share may exceed 1.
struct OcclusionTexel {
  Uint first;
  Uint second;
};

FORMULA OcclusionTexel pack_occlusion(Float distance, Occlusion occlusion) {
  const Uint share = Uint(clamp(occlusion.blocked.w, 0.0, 1.99) * 512.0 + 0.5);
  return OcclusionTexel((floatBitsToUint(distance) & ~1023U) | share,
                        packSnorm4x8(Vec4(Vec3(occlusion.blocked), occlusion.shadow)));
}

FORMULA Float distance_in(OcclusionTexel texel) { return uintBitsToFloat(texel.first & ~1023U); }

FORMULA void accumulate(INOUT(Occlusion) sum, OcclusionTexel texel, Float weight) {
  const Vec4 bytes = unpackSnorm4x8(texel.second);
  sum.blocked += weight * Vec4(Vec3(bytes), Float(texel.first & 1023U) * (1.0 / 512.0));
  sum.shadow += weight * bytes.w;
}

// Three mantissas of a byte, below a float's exponent.
FORMULA Vec3 unpack_light(Uint word, Float weight) {
  return Vec3(Float(word & 255U), Float(word >> 8 & 255U), Float(word >> 16 & 255U)) *
         (uintBitsToFloat(word >> 1 & 0x7F800000U) * (weight * (1.0 / 128.0)));
}

// What the last pass adds: the bounced light, and the bits of the near share.
FORMULA OcclusionTexel pack_bounce(Occlusion occlusion) {
  const Uint exponent = floatBitsToUint(clamp(max_of(occlusion.bounce) * 1.01, 1e-20, 1e30)) >> 23;
  const Vec3 steps =
      clamp(occlusion.bounce * (128.0 / uintBitsToFloat(exponent << 23)) + 0.5, 0.0, 255.0);
  return OcclusionTexel(exponent << 24 | Uint(steps.x) | Uint(steps.y) << 8 | Uint(steps.z) << 16,
                        floatBitsToUint(occlusion.near));
}

FORMULA Occlusion scaled(Occlusion occlusion, Float factor) {
  return Occlusion(occlusion.blocked * factor, occlusion.shadow * factor, occlusion.near * factor,
                   occlusion.bounce * factor);
}

// How far a texel counts for a surface whose distance differs by `gap`.
FORMULA Float likeness(Float gap, Float tolerance) {
  return 1.0 / (1.0 + square(min(abs(gap) / tolerance, 1e6)));
}

// Interpolates those of four texels, in rows, that lie at about `distance`, where one of them is
// `width` wide. `confidence` falls to 0 if none does.
FORMULA Occlusion interpolate_occlusion(const OcclusionTexel texels[4],
                                        const OcclusionTexel bounces[4], Vec2 share, Float distance,
                                        Float width, INOUT(Float) confidence) {
  // Two texels accept a surface that slopes by 63°, and 3e-4 is 2.5 steps of a stored distance.
  const Float tolerance = 2.0 * width + 3e-4 * abs(distance);
  Occlusion sum = unoccluded();
  confidence = 0.0;
  UNROLLED for (int i = 0; i < 4; ++i) {
    const Float nearby =
        ((i & 1) != 0 ? share.x : 1.0 - share.x) * ((i & 2) != 0 ? share.y : 1.0 - share.y);
    const Float weight = (nearby + 0.01) * likeness(distance_in(texels[i]) - distance, tolerance);
    accumulate(sum, texels[i], weight);
    sum.bounce += unpack_light(bounces[i].first, weight);
    sum.near += uintBitsToFloat(bounces[i].second) * weight;
    confidence += weight;
  }
  return scaled(sum, 1.0 / confidence);
}

// Averages five texels in a line over a box four long, leaving out those of other surfaces. `width`
// is that of the middle one.
FORMULA OcclusionTexel blur_occlusion(const OcclusionTexel texels[5], Float width) {
  const Float distance = distance_in(texels[2]);
  const Float ahead = distance_in(texels[3]) - distance;
  const Float behind = distance - distance_in(texels[1]);
  const Float slope =
      select(ahead * behind > 0.0, select(abs(ahead) < abs(behind), ahead, behind), 0.0);
  const Float tolerance = 3.0 * width + 0.5 * abs(slope) + 3e-4 * abs(distance);
  Occlusion sum = unoccluded();
  Float total = 0.0;
  UNROLLED for (int i = 0; i < 5; ++i) {
    const Float gap = distance_in(texels[i]) - (distance + float(i - 2) * slope);
    const Float weight = (i % 4 == 0 ? 0.5 : 1.0) * square(likeness(gap, tolerance));
    accumulate(sum, texels[i], weight);
    total += weight;
  }
  return pack_occlusion(distance, scaled(sum, 1.0 / total));
}

#endif
