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
  const uvec4 first = textureGather(occlusion_image, floor(place) / size, 0);
  const uvec4 second = textureGather(occlusion_image, floor(place) / size, 1);
  const OcclusionTexel texels[] = {
      OcclusionTexel(first.w, second.w), OcclusionTexel(first.z, second.z),
      OcclusionTexel(first.x, second.x), OcclusionTexel(first.y, second.y)};
  return interpolate_occlusion(texels, fract(place), distance,
                               pixel_width(distance) * (view.resolution.y / size.y), confidence);
}

#include "shading/ambient.h"

#endif
