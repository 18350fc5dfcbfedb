#version 460

// One pass of the denoiser: the first reads the paths, the last gives their light, and the others
// filter.

#include "vulkan/passes/path_tracing/path_tracing.h"
#include "vulkan/shaders/vertex_format.glsl"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const uint stage = denoising_read;
PUSH_CONSTANTS { DenoisePaths pass; };
SAMPLED(0) sampler2D signal;
SAMPLED(1) usampler2D guide;

layout(location = 0) out vec4 result;
layout(location = 1) out uvec4 next_guide;

ivec2 nearest_to(vec2 place) { return clamp(ivec2(place), ivec2(0), ivec2(view.resolution) - 1); }

PathMeans means_at(vec2 place) {
  return load_means(pass.means, nearest_to(place).y * view.resolution.x + nearest_to(place).x);
}

NoisyTexel texel_at(vec2 place) {
  const uvec4 words = texelFetch(guide, nearest_to(place), 0);
  const vec4 values = vec4(uintBitsToFloat(words.yz), unpackUnorm2x16(words.w));
  return NoisyTexel(texelFetch(signal, nearest_to(place), 0), unit(unpack_normal(words.x)),
                    values.x, values.y, values.z, values.w);
}

#include "shading/denoise.h"

void main() {
  next_guide = uvec4(0);
  if (stage == denoising_finish) {
    result = denoised_light(gl_FragCoord.xy);
    return;
  }
  const NoisyTexel texel = stage == denoising_read
                               ? first_texel(gl_FragCoord.xy)
                               : filter_texel(gl_FragCoord.xy, pass.stride, pass.noise_left);
  result = texel.signal;
  next_guide =
      uvec4(pack_normal(texel.normal), floatBitsToUint(vec2(texel.distance, texel.variance)),
            packUnorm2x16(vec2(texel.coverage, texel.flatness)));
}
