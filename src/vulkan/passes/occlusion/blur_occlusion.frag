#version 460

// Averages occlusion over a box four texels long, leaving out texels of other surfaces.

#include "vulkan/lighting/occlusion.glsl"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { ivec2 way; };
SAMPLED(0) usampler2D noisy;

layout(location = 0) out uvec2 result;

void main() {
  const ivec2 pixel = ivec2(gl_FragCoord.xy);
  uvec2 texels[5];
  [[unroll]] for (int i = 0; i < 5; ++i) {
    const ivec2 place = clamp(pixel + (i - 2) * way, ivec2(0), ivec2(view.resolution) - 1);
    texels[i] = texelFetch(noisy, place, 0).xy;
  }
  const float distance = distance_in(texels[2].x);
  const float ahead = distance_in(texels[3].x) - distance;
  const float behind = distance - distance_in(texels[1].x);
  const float slope = ahead * behind > 0.0 ? (abs(ahead) < abs(behind) ? ahead : behind) : 0.0;
  const float tolerance = 3.0 * pixel_width(distance) + 0.5 * abs(slope) + 3e-4 * abs(distance);

  Occlusion sum = unoccluded;
  float total = 0.0;
  [[unroll]] for (int i = 0; i < 5; ++i) {
    const float gap = distance_in(texels[i].x) - (distance + (i - 2) * slope);
    const float weight = (i % 4 == 0 ? 0.5 : 1.0) * square(likeness(gap, tolerance));
    add_occlusion(sum, texels[i], weight);
    total += weight;
  }
  result = pack_occlusion(distance, scaled(sum, 1.0 / total));
}
