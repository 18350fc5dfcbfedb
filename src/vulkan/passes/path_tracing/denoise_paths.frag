#version 460

// One pass of an edge-avoiding wavelet filter. Neighbours count if they lie on the same surface and
// differ by no more than noise explains (Schied and others, "Spatiotemporal Variance-Guided
// Filtering").

#include "vulkan/passes/path_tracing/path_tracing.h"
#include "vulkan/shaders/vertex_format.glsl"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { DenoisePaths pass; };
SAMPLED(0) sampler2D signal;
SAMPLED(1) usampler2D guide;

layout(location = 0) out vec4 result;
layout(location = 1) out uvec4 next_guide;  // With the variance smoothed too.

struct Texel {
  vec4 signal;
  vec3 normal;
  vec3 position;
  float distance;
  float variance;
  float coverage;
  float flatness;
};

Texel read_texel(ivec2 pixel) {
  const uvec4 words = texelFetch(guide, pixel, 0);
  const vec4 values = vec4(uintBitsToFloat(words.yz), unpackUnorm2x16(words.w));
  return Texel(texelFetch(signal, pixel, 0), unit(unpack_normal(words.x)),
               point_at(pixel + 0.5, values.x), values.x, values.y, values.z, values.w);
}

float weigh(Texel own, Texel other) {
  const vec4 difference = other.signal - own.signal;
  const float noise = (own.variance + other.variance) * pass.noise_left;
  float apart = 16.0 * (1.0 - dot(own.normal, other.normal));
  if (own.coverage > 0.0) {
    const vec3 offset = other.position - own.position;
    apart += abs(dot(offset, own.normal)) / (pixel_width(own.distance) * (1.0 + pass.stride));
  }
  if (pass.stride <= 2) apart *= mix(0.2, 1.0, own.flatness);
  return exp(-apart - 8.0 * abs(own.coverage - other.coverage) -
             dot(difference, difference) / (3.0 * noise + 1e-20));
}

void main() {
  const Texel own = read_texel(this_pixel());
  vec4 sum = own.signal;
  float variance = own.variance;
  float total = 1.0;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const ivec2 pixel = this_pixel() + (ivec2(i % 3, i / 3) - 1) * int(pass.stride);
    if (i == 4 || any(greaterThanEqual(uvec2(pixel), view.resolution))) continue;
    const Texel other = read_texel(pixel);
    const float weight = (i % 2 == 0 ? 0.4 : 0.65) * weigh(own, other);
    sum += weight * other.signal;
    variance += weight * other.variance;
    total += weight;
  }
  result = sum / total;
  next_guide = texelFetch(guide, this_pixel(), 0);
  // A sparkle that found no like neighbours is as noisy as it was.
  next_guide.z =
      floatBitsToUint(max(variance / total, own.variance / (square(total) * noise_left_by_pass)));
}
