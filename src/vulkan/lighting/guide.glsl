// The texels of the guide, which shading/guide.h explains.
#ifndef DIORAMA_GUIDE_GLSL
#define DIORAMA_GUIDE_GLSL

#include "shading/guide.h"
#include "vulkan/lighting/signals.h"
#include "vulkan/shaders/vertex_format.glsl"
#include "vulkan/shaders/view.glsl"

struct Guide {
  float distance;  // Along the view; 0 where there is none.
  vec3 normal;     // Without any map.
  vec3 face_normal;
  vec3 gloss_normal;  // With `roughness`, of the smoothest lobe.
  float roughness;
  float stray;  // How far its level of detail may lie from what rays meet, in texels.
  bool is_translucent;
};

// The byte takes the place of the normal's least bits.
uint pack_with_byte(vec3 normal, uint byte) {
  return pack_normal(normal) & 0xFFF0FFF0u | byte & 15 | byte >> 4 << 16;
}

uint byte_in(uint word) { return word & 15 | (word >> 16 & 15) << 4; }

uvec4 pack_guide(Guide guide) {
  const uint facts = uint(min(ceil(guide.stray * 8.0), 127.0)) << 1 | uint(guide.is_translucent);
  return uvec4(floatBitsToUint(guide.distance), pack_normal(guide.normal),
               pack_with_byte(guide.face_normal, facts),
               pack_with_byte(guide.gloss_normal, uint(guide.roughness * 255.0 + 0.5)));
}

Guide unpack_guide(uvec4 words) {
  return Guide(uintBitsToFloat(words.x), unit(unpack_normal(words.y)), unit(unpack_normal(words.z)),
               unit(unpack_normal(words.w)), byte_in(words.w) / 255.0,
               (byte_in(words.z) >> 1) / 8.0, (words.z & 1) != 0);
}

vec4 lobe_of(Guide guide) { return vec4(guide.gloss_normal, guide.roughness); }

// The texel of a block that takes its sample. Each has its turn, far from the last.
ivec2 sampled_texel(ivec2 texel, uint rate, uint frame) {
  const uvec2 halves = uvec2(frame ^ frame >> 1, frame) & 1;
  const uvec2 quarters = uvec2(frame >> 2 ^ frame >> 3, frame >> 2) & 1;
  const uvec2 offset = (2 * halves + quarters) * rate / 4;
  return ivec2(min((uvec2(texel) & ~(rate - 1)) + offset, view.resolution - 1));
}

#endif
