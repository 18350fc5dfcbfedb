// Looks points up in shadow maps. Define first: the `LightingData lighting`, and filter_shadow,
// which is percentage-closer filtering (PCF) under a box three texels wide.
#ifndef DIORAMA_SHADING_SHADOWS_H
#define DIORAMA_SHADING_SHADOWS_H

#include "shading/lighting_data.h"
#include "shading/math.h"
#include "shading/scene_data.h"

// Which of a lamp's six maps holds `position`.
Uint choose_cube_face(LightData light, Vec3 position) {
  const Vec3 ray = position - Vec3(light.position);
  const Float longest = max_of(abs(ray));
  const Uint along_y = select(ray.y < 0.0, Uint(3U), Uint(2U));
  const Uint along_z = select(ray.z < 0.0, Uint(5U), Uint(4U));
  return select(abs(ray.x) == longest, select(ray.x < 0.0, Uint(1U), Uint(0U)),
                select(abs(ray.y) == longest, along_y, along_z));
}

// The share of `light` that reaches `position`. `normal` is the geometry's, on either side.
Float unshadowed_in(ShadowMapData map, LightData light, Vec3 position, Vec3 normal) {
  const Vec3 offset = Vec3(light.position) - light.position.w * position;
  const Vec3 to_light = unit(offset);
  const Float cosine = dot(normal, to_light);
  const Float texel = map.texel_size.x + map.texel_size.y * length(offset);
  // The view may draw a coarser level of detail than the map, which would lie in its shadow.
  const vec2 law = lighting.shadows.detail_error;
  const Float stray = law.x + law.y * length(position);
  const Float sine = sqrt(saturate(1.0 - square(cosine)));
  const Vec3 lifted =
      position + to_light * (lighting.shadows.depth_bias * texel) +
      normal * (sign(cosine) * (lighting.shadows.slope_bias * sine * texel + stray));

  const Vec4 clip = map.clip_from_world * Vec4(lifted, 1.0);
  const Bool is_inside = max(abs(clip.x), abs(clip.y)) < clip.w;
  if (!in_any_lane(is_inside)) return 1.0;
  const Vec3 place = Vec3(clip) / clip.w;
  return select(is_inside,
                filter_shadow(map.entry, map.size, Vec2(place) * 0.5 + 0.5, max(place.z, 0.0)),
                1.0);
}

#endif
