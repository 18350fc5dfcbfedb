// What keeps the environment's light from a surface, and the images that hold it.
#ifndef DIORAMA_OCCLUSION_GLSL
#define DIORAMA_OCCLUSION_GLSL

#include "base/shared.h"
#include "vulkan/shaders/math.glsl"

struct Occlusion {
  // Of the hemisphere, weighted by the cosine: the sum of the blocked directions, and their share.
  vec4 blocked;
  float shadow;  // The share of the bright sources' light that is blocked.
};

const Occlusion unoccluded = Occlusion(vec4(0.0), 0.0);

// A texel is two words: the top 22 bits of a float distance with 10 for the blocked share, and a
// byte for each of the rest. One slice's share may exceed 1.
uvec2 pack_occlusion(float distance, Occlusion occlusion) {
  const uint share = uint(clamp(occlusion.blocked.w, 0.0, 1.99) * 512.0 + 0.5);
  return uvec2(floatBitsToUint(distance) & ~1023u | share,
               packSnorm4x8(vec4(occlusion.blocked.xyz, occlusion.shadow)));
}

float distance_in(uint first_word) { return uintBitsToFloat(first_word & ~1023u); }

void add_occlusion(inout Occlusion sum, uvec2 texel, float weight) {
  const vec4 bytes = unpackSnorm4x8(texel.y);
  sum.blocked += weight * vec4(bytes.xyz, float(texel.x & 1023) / 512.0);
  sum.shadow += weight * bytes.w;
}

Occlusion scaled(Occlusion occlusion, float factor) {
  return Occlusion(occlusion.blocked * factor, occlusion.shadow * factor);
}

// How far a texel counts for a surface whose distance differs by `gap`.
float likeness(float gap, float tolerance) {
  return 1.0 / (1.0 + square(min(abs(gap) / tolerance, 1e6)));
}

// Interpolates those of the four texels around `uv` that lie at about `distance`. `confidence`
// falls to 0 if none does.
Occlusion read_occlusion(usampler2D image, vec2 size, vec2 uv, float distance, float tolerance,
                         out float confidence) {
  const vec2 corner = floor(uv * size + 0.5);
  const vec2 share = uv * size + 0.5 - corner;
  const uvec4 first = textureGather(image, corner / size, 0);
  const uvec4 second = textureGather(image, corner / size, 1);
  const vec4 nearby = vec4(1.0 - share.x, share.xx, 1.0 - share.x) * vec4(share.yy, 1.0 - share.yy);
  Occlusion sum = unoccluded;
  confidence = 0.0;
  [[unroll]] for (int i = 0; i < 4; ++i) {
    const float weight = (nearby[i] + 0.01) * likeness(distance_in(first[i]) - distance, tolerance);
    add_occlusion(sum, uvec2(first[i], second[i]), weight);
    confidence += weight;
  }
  return scaled(sum, 1.0 / confidence);
}

#endif
