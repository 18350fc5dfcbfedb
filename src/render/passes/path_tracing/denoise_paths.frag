#version 460

// One pass of an edge-avoiding wavelet filter. Neighbours count if they lie on the same surface and
// differ by no more than noise explains (Schied and others, "Spatiotemporal Variance-Guided
// Filtering").

#include "render/passes/path_tracing/path_tracing.h"
#include "render/shaders/vertex_format.glsl"
#include "render/shaders/view.glsl"

PUSH_CONSTANTS { DenoisePaths pass; };
SAMPLED(0) sampler2D signal;
SAMPLED(1) usampler2D guide;

layout(location = 0) out vec4 result;

struct Texel {
  vec4 signal;
  vec3 normal;
  vec3 position;
  float distance;
  float variance;
  float coverage;
};

Texel read_texel(ivec2 pixel) {
  const uvec4 words = texelFetch(guide, pixel, 0);
  const vec3 values = uintBitsToFloat(words.yzw);
  return Texel(texelFetch(signal, pixel, 0), unit(unpack_normal(words.x)),
               point_at(pixel + 0.5, values.x), values.x, values.y, values.z);
}

float weigh(Texel own, Texel other) {
  const vec4 difference = abs(other.signal - own.signal);
  const float noise = (own.variance + other.variance) * pass.noise_left;
  float excess = square(mean_of(difference.rgb) + difference.a) / (3.0 * noise + 1e-20) +
                 16.0 * (1.0 - dot(own.normal, other.normal)) +
                 8.0 * abs(own.coverage - other.coverage);
  if (own.coverage > 0.0) {
    const vec3 offset = other.position - own.position;
    excess += abs(dot(offset, own.normal)) / (pixel_width(own.distance) * (1.0 + pass.stride));
  }
  return exp(-excess);
}

void main() {
  const Texel own = read_texel(this_pixel());
  vec4 sum = own.signal;
  float total = 1.0;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const ivec2 pixel = this_pixel() + (ivec2(i % 3, i / 3) - 1) * int(pass.stride);
    if (i == 4 || any(greaterThanEqual(uvec2(pixel), view.resolution))) continue;
    const Texel other = read_texel(pixel);
    const float weight = (i % 2 == 0 ? 0.4 : 0.65) * weigh(own, other);
    sum += weight * other.signal;
    total += weight;
  }
  result = sum / total;
}
