#version 460

// Turns the paths' means into what the denoiser smooths, and what guides it.

#include "vulkan/passes/path_tracing/path_tracing.h"
#include "vulkan/shaders/vertex_format.glsl"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { ReadPaths pass; };

layout(location = 0) out vec4 signal;  // Light without its detail, and the ground's shadow.
layout(location = 1) out uvec4 guide;  // A `Texel` of denoise_paths.frag.

PathMeans means_at(ivec2 pixel) {
  const ivec2 inside = clamp(pixel, ivec2(0), ivec2(view.resolution) - 1);
  return load_means(pass.means, inside.y * view.resolution.x + inside.x);
}

// Summed over the signal's channels. A few paths say little of it, so the neighbours' spread counts
// too.
float variance_around(ivec2 pixel) {
  float of_paths = 0.0;
  vec4 mean = vec4(0.0);
  float mean_square = 0.0;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const PathMeans means = means_at(pixel + ivec2(i % 3, i / 3) - 1);
    const vec4 value = signal_of(means);
    of_paths += (i == 4 ? 8.0 : 1.0) / 16.0 * abs(means.square - dot(value, value));
    mean += value / 9.0;
    mean_square += dot(value, value) / 9.0;
  }
  const float of_neighbours = max(mean_square - dot(mean, mean), 0.0);
  return (of_paths + of_neighbours * 4.0 / pass.samples) / pass.samples;
}

void main() {
  const PathMeans means = means_at(this_pixel());
  signal = signal_of(means);
  const float distance = means.coverage > 0.0 ? means.distance / means.coverage : 0.0;
  // On an edge the paths' normals disagree, and neither side's geometry holds.
  const float flatness =
      smoothstep(0.9, 1.0, length(means.normal) / max(means.coverage + means.ground, 1e-6));
  guide = uvec4(pack_normal(means.normal),
                floatBitsToUint(vec2(distance, variance_around(this_pixel()))),
                packUnorm2x16(vec2(means.coverage, flatness)));
}
