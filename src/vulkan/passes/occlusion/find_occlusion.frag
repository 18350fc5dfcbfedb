#version 460

// Takes a few samples of each texel's occlusion.

#include "shading/occlusion.h"
#include "vulkan/lighting/shadow_table.glsl"
#include "vulkan/passes/occlusion/occlusion.h"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const bool has_horizons = true;
layout(constant_id = 1) const uint source_count = 0;
PUSH_CONSTANTS { FindOcclusion pass; };
SAMPLED(0) sampler2D distances;

layout(location = 0) out uvec2 result;

float distance_of(vec2 pixel) { return textureLod(distances, pixel / view.resolution, 0.0).r; }

float read_shadow_depth(uint entry, vec2 uv) {
  return textureLod(shadow_table[nonuniformEXT(entry)], uv, 0.0).r;
}

#include "shading/horizons.h"
#include "shading/source_shadows.h"

// Returns `Occlusion::shadow`.
float find_shadow(vec3 position, vec3 normal, float lift, vec2 random) {
  vec2 sum = vec2(0.0, 1e-30);
  for (uint i = 0; i < 3; ++i) {
    if (i >= source_count) break;
    const SourceData source = pass.sources.at[i];
    const float cosine = dot(normal, source.direction);
    bool blocked = false;
    if (cosine > 0.0) {
      const uint map = source.first_shadow + choose_cascade(pass.shadow_maps, source.first_shadow,
                                                            source.shadow_count, position);
      blocked = is_blocked(source, pass.shadow_maps.at[map], position, normal, lift, random);
    }
    sum += source_weight(source, cosine) * vec2(blocked, 1.0);
  }
  return sum.x / sum.y;
}

void main() {
  const vec2 pixel = gl_FragCoord.xy;
  const float distance = distance_of(pixel);
  Occlusion occlusion = unoccluded();
  if (distance < endless) {
    const vec3 position = point_at(pixel, distance);
    const vec3 normal = normal_from_distances(pixel, position);
    const float texel = pixel_width(distance);
    for (uint i = 0; i < samples_per_texel; ++i) {
      const vec2 random = lattice_sample(pixel, i, pass.phase);
      if (has_horizons)
        occlusion.blocked += find_blocked(pixel, position, normal, texel, pass.radius, random);
      occlusion.shadow += find_shadow(position, normal, texel, random);
    }
    occlusion = scaled(occlusion, 1.0 / samples_per_texel);
  }
  const OcclusionTexel texel = pack_occlusion(distance, occlusion);
  result = uvec2(texel.first, texel.second);
}
