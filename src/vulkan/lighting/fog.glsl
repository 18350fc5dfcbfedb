// Reads the fog that lies between the camera and a point.
#ifndef DIORAMA_FOG_GLSL
#define DIORAMA_FOG_GLSL

#include "vulkan/lighting/environment.glsl"
#include "vulkan/shaders/math.glsl"
#include "vulkan/shaders/view.glsl"

// Layer s holds the fog before slice s: its mean colour, and its optical depth. Unlike the light
// and the transmittance that follow from them, those can be interpolated.
SAMPLED(fog_slot) sampler3D fog_sums;

// The light that the fog adds, and in alpha the share that it lets through.
vec4 fog_at(vec2 pixel, float distance) {
  const float last = fog_slice_count - 1;
  const float slice = min(floor(slice_at(lighting.fog, distance)), last);
  const float start = slice_start(lighting.fog, slice);
  const float share =
      slice < last ? saturate((distance - start) / (slice_start(lighting.fog, slice + 1.0) - start))
                   : step(2.0 * start, distance);
  const vec3 place = vec3(pixel / view.resolution, (slice + share + 0.5) / (fog_slice_count + 1));
  const vec4 sum = textureLod(fog_sums, place, 0.0);
  const float passing = exp(-sum.a);
  return vec4(sum.rgb * (1.0 - passing), passing);
}

// `light` is premultiplied.
vec4 through_fog(vec4 light, vec2 pixel, float distance) {
  const vec4 fog = fog_at(pixel, distance);
  return vec4(light.rgb * fog.a + fog.rgb * light.a, light.a);
}

#endif
