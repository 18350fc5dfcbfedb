// Gives ambient.h the environment's maps, and reads the image of occlusion.
#ifndef DIORAMA_AMBIENT_GLSL
#define DIORAMA_AMBIENT_GLSL

#include "shading/occlusion.h"
#include "vulkan/lighting/lighting.glsl"
#include "vulkan/shaders/view.glsl"

SAMPLED(reflection_slot) samplerCube reflection_map;
SAMPLED(irradiance_slot) samplerCube irradiance_map;
SAMPLED(occlusion_slot) usampler2D occlusion_image;

vec4 read_reflection(vec3 direction, float level) {
  return textureLod(reflection_map, direction, level);
}
vec4 read_irradiance(vec3 direction) { return textureLod(irradiance_map, direction, 0.0); }

// At a distance along the view.
Occlusion occlusion_at(vec2 pixel, float distance, out float confidence) {
  const vec2 size = lighting.occlusion_size;
  const vec2 place = pixel / view.resolution * size + 0.5;
  OcclusionTexel texels[4];
  OcclusionTexel bounces[4];
  [[unroll]] for (int i = 0; i < 4; ++i) {
    const uvec4 words =
        texelFetch(occlusion_image,
                   clamp(ivec2(place) - 1 + ivec2(i & 1, i >> 1), ivec2(0), ivec2(size) - 1), 0);
    texels[i] = OcclusionTexel(words.x, words.y);
    bounces[i] = OcclusionTexel(words.z, words.w);
  }
  return interpolate_occlusion(texels, bounces, fract(place), distance,
                               pixel_width(distance) * (view.resolution.y / size.y), confidence);
}

#include "shading/ambient.h"

#endif
