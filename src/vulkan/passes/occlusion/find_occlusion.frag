#version 460

// Takes a few samples of each texel's occlusion. Any square of 4x4 texels holds the whole
// pattern, so a blur of that size leaves no noise.

#include "vulkan/lighting/occlusion.glsl"
#include "vulkan/passes/occlusion/occlusion.h"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const bool has_horizons = true;
layout(constant_id = 1) const uint source_count = 0;
PUSH_CONSTANTS { FindOcclusion pass; };
SAMPLED(0) sampler2D distances;

layout(location = 0) out uvec2 result;

const uint samples_per_texel = 3;

float distance_of(vec2 pixel) { return textureLod(distances, pixel / view.resolution, 0.0).r; }
vec3 position_at(vec2 pixel) { return point_at(pixel, distance_of(pixel)); }

#include "vulkan/passes/occlusion/horizons.glsl"
#include "vulkan/passes/occlusion/source_shadows.glsl"

// A step along the surface, taken on the side that is likelier to belong to it.
vec3 step_along(vec2 pixel, vec3 position, vec2 way) {
  const vec3 ahead = position_at(pixel + way) - position;
  const vec3 behind = position - position_at(pixel - way);
  const float at = dot(pixel, way);
  const bool is_ahead = at < 1.0 || (at < dot(vec2(view.resolution), way) - 1.0 &&
                                     dot(abs(ahead) - abs(behind), vec3(1.0)) < 0.0);
  const vec3 step = is_ahead ? ahead : behind;
  return step / max(max_of(abs(step)), 1e-30);
}

void main() {
  const vec2 pixel = gl_FragCoord.xy;
  const float distance = distance_of(pixel);
  Occlusion occlusion = unoccluded;
  if (distance < endless) {
    const vec3 position = point_at(pixel, distance);
    const vec3 normal = unit(cross(step_along(pixel, position, vec2(0.0, 1.0)),
                                   step_along(pixel, position, vec2(1.0, 0.0))));
    const float texel = pixel_width(distance);
    const uint cell = (uint(pixel.x) & 3) * 4 + (uint(pixel.y) & 3);
    for (uint i = 0; i < samples_per_texel; ++i) {
      // A lattice of all the square's samples.
      const float number = cell + 16 * i + 0.5;
      const vec2 random =
          fract(number * vec2(1.0 / (16 * samples_per_texel), 0.618034) + pass.phase);
      if (has_horizons)
        occlusion.blocked += find_blocked(pixel, position, normal, texel, pass.radius, random);
      occlusion.shadow += find_shadow(position, normal, texel, random);
    }
    occlusion = scaled(occlusion, 1.0 / samples_per_texel);
  }
  result = pack_occlusion(distance, occlusion);
}
