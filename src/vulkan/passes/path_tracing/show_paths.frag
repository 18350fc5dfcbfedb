#version 460

// Lays the traced surfaces, with their depth, over what was drawn without rays.

#include "shading/math.h"
#include "vulkan/lighting/fog.glsl"
#include "vulkan/passes/path_tracing/path_tracing.h"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const bool is_denoised = false;
layout(constant_id = 1) const uint sample_count = 1;
PUSH_CONSTANTS { ReadPaths pass; };
SAMPLED(first_free_sampled_slot) sampler2D denoised;

layout(location = 0) out vec4 result;

void main() {
  const ivec2 pixel = this_pixel();
  const PathMeans means = load_means(pass.means, pixel.y * view.resolution.x + pixel.x);
  vec4 signal = vec4(means.light.rgb, means.shadow);
  if (is_denoised) signal = texelFetch(denoised, pixel, 0);
  const float distance = mean_distance(means);
  vec4 fog = vec4(0.0, 0.0, 0.0, 1.0);
  float clear = 1.0;
  if (HAS_EFFECT(effect_fog)) {
    fog = fog_at(gl_FragCoord.xy, distance);
    clear = fog_at(gl_FragCoord.xy, distance_to_level(gl_FragCoord.xy, pass.ground_height)).a;
  }
  result = traced_light(means, signal, fog, clear);
  const vec4 clip = view.clip_from_world * vec4(point_at(gl_FragCoord.xy, distance), 1.0);

  // An edge takes only its share of the samples, so that sprites behind it show in the others.
  const uint covered = uint(means.coverage * sample_count + 0.5);
  gl_FragDepth = covered > 0 ? saturate(clip.z / clip.w) : 0.0;
  gl_SampleMask[0] = covered > 0 ? (1 << covered) - 1 : -1;
  if (covered > 0) result *= float(sample_count) / covered;
}
