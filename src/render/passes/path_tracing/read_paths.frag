#version 460

// Turns the paths' means into what the denoiser smooths, and what guides it.

#include "render/passes/path_tracing/path_tracing.h"
#include "render/shaders/vertex_format.glsl"
#include "render/shaders/view.glsl"

PUSH_CONSTANTS { ReadPaths pass; };

layout(location = 0) out vec4 signal;  // Light without its detail, and the ground's shadow.
layout(location = 1) out uvec4 guide;  // The normal, the distance, the variance and the coverage.

PathMeans means_at(ivec2 pixel) {
  const ivec2 inside = clamp(pixel, ivec2(0), ivec2(view.resolution) - 1);
  return pass.means.at[inside.y * view.resolution.x + inside.x];
}

vec4 signal_of(PathMeans means) { return vec4(means.light.rgb / detail_of(means), means.shadow); }
float brightness_of(PathMeans means) { return mean_of(means.light.rgb) + means.shadow; }

// Of the signal's brightness. A few paths say little of it, so the neighbours' spread counts too.
float variance_around(ivec2 pixel) {
  float of_paths = 0.0;
  vec2 moments = vec2(0.0);
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const PathMeans means = means_at(pixel + ivec2(i % 3, i / 3) - 1);
    const float weight = (i == 4 ? 8.0 : 1.0) / 16.0;
    const float detail = mean_of(detail_of(means)) + means.ground;
    const float value = brightness_of(means) / detail;
    of_paths += weight * max(means.square / square(detail) - square(value), 0.0);
    moments += vec2(value, square(value)) / 9.0;
  }
  const float of_neighbours = max(moments.y - square(moments.x), 0.0);
  return (of_paths + of_neighbours * 4.0 / pass.samples) / pass.samples;
}

void main() {
  const PathMeans means = means_at(this_pixel());
  signal = signal_of(means);
  const float distance = means.coverage > 0.0 ? means.distance / means.coverage : 0.0;
  guide = uvec4(pack_normal(means.normal),
                floatBitsToUint(vec3(distance, variance_around(this_pixel()), means.coverage)));
}
