// Soft shadows of the environment's bright sources. One ray leaves for a random point of each
// source, and is followed through its shadow map in stretches that grow fourfold.
// Define first: read_shadow_depth, which takes the nearest texel of a map.
#ifndef DIORAMA_SHADING_SOURCE_SHADOWS_H
#define DIORAMA_SHADING_SOURCE_SHADOWS_H

#include "shading/math.h"
#include "shading/shadow_data.h"

CONSTANT int stretch_count = 4;

// `lift` clears the surface by how far it may stray from its true place.
Bool is_blocked(SourceData source, ShadowMapData map, Vec3 position, Vec3 normal, Float lift,
                Vec2 random) {
  const float texel = map.texel_size.x;
  const mat3 clip_from_step = mat3(map.clip_from_world);
  const vec3 right = normalize(transpose(clip_from_step)[0] * texel);
  const Vec3 aside = (Vec3(right) * cos(2.0 * pi * random.x) +
                      Vec3(cross(source.direction, right)) * sin(2.0 * pi * random.x)) *
                     (source.spread * sqrt(random.y));
  const Vec3 start = Vec3(map.clip_from_world * Vec4(position + normal * (texel + lift), 1.0));
  const Vec2 drift = Vec2(clip_from_step * aside);
  const float height_from_depth = 1.0F / (clip_from_step * source.direction).z;
  const Float surface_rise =
      max(-dot(aside, normal) / max(dot(normal, source.direction), 0.1), 0.0);

  Bool blocked = Bool(false);
  float end = 2.0F * texel;
  for (int i = 0; i < stretch_count; ++i) {
    end *= 4.0F;
    const Float middle = end * mix(0.35, 0.7, fract(4.0 * random.x + 0.38 * i));
    const Vec2 place = Vec2(start) + drift * middle;
    const Float depth = read_shadow_depth(map.entry, place * 0.5 + 0.5);
    const Float height = (depth - start.z) * height_from_depth;
    const Float least = max(i == 0 ? 0.0 : end / 4.0, surface_rise * middle + texel);
    blocked = blocked ||
              (depth > 0.0 && height > least && (Bool(i == stretch_count - 1) || height < end));
  }
  return blocked;
}

// How much a source counts in `Occlusion::shadow`. Part of a wide one shows from below the horizon.
Float source_weight(SourceData source, Float cosine) {
  return source.power * max(cosine + 0.2 * source.spread, 0.0);
}

#endif
