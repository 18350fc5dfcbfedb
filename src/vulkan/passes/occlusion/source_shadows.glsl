// Soft shadows of the environment's bright sources. One ray leaves for a random point of each
// source, and is followed through its shadow map in stretches that grow fourfold.

#include "vulkan/lighting/shadow_table.glsl"

const int stretch_count = 4;

// `lift` clears the surface by how far it may stray from its true place.
bool is_blocked(SourceData source, vec3 position, vec3 normal, float lift, vec2 random) {
  const uint index = source.first_shadow + choose_cascade(pass.shadow_maps, source.first_shadow,
                                                          source.shadow_count, position);
  const ShadowMapData map = pass.shadow_maps.at[index];
  const float texel = map.texel_size.x;
  const vec3 right = unit(transpose(mat3(map.clip_from_world))[0]);
  const vec3 aside = (right * cos(2.0 * pi * random.x) +
                      cross(source.direction, right) * sin(2.0 * pi * random.x)) *
                     (source.spread * sqrt(random.y));
  const vec3 start = (map.clip_from_world * vec4(position + normal * (texel + lift), 1.0)).xyz;
  const vec2 drift = (mat3(map.clip_from_world) * aside).xy;
  const float height_from_depth = 1.0 / (mat3(map.clip_from_world) * source.direction).z;
  const float surface_rise =
      max(-dot(aside, normal) / max(dot(source.direction, normal), 0.1), 0.0);

  bool blocked = false;
  float end = 2.0 * texel;
  for (int i = 0; i < stretch_count; ++i) {
    end *= 4.0;
    const float middle = end * mix(0.35, 0.7, fract(4.0 * random.x + 0.38 * i));
    const vec2 place = start.xy + drift * middle;
    const float depth =
        textureLod(shadow_table[nonuniformEXT(map.entry)], place * 0.5 + 0.5, 0.0).r;
    const float height = (depth - start.z) * height_from_depth;
    const float least = max(i == 0 ? 0.0 : end / 4.0, surface_rise * middle + texel);
    blocked =
        blocked || (depth > 0.0 && height > least && (i == stretch_count - 1 || height < end));
  }
  return blocked;
}

// Returns `Occlusion::shadow`.
float find_shadow(vec3 position, vec3 normal, float lift, vec2 random) {
  vec2 sum = vec2(0.0, 1e-30);
  for (uint i = 0; i < 3; ++i) {
    if (i >= source_count) break;
    const SourceData source = pass.sources.at[i];
    const float cosine = dot(normal, source.direction);
    const float weight = source.power * max(cosine + 0.2 * source.spread, 0.0);
    const bool blocked = cosine > 0.0 && is_blocked(source, position, normal, lift, random);
    sum += weight * vec2(blocked, 1.0);
  }
  return sum.x / sum.y;
}
