// How a surface answers light, and what punctual lights send it. Define first: brdf.h's needs, and
// read_albedo_table, which interpolates at a place in texels from the first one's centre.
#ifndef DIORAMA_SHADING_LIGHTING_H
#define DIORAMA_SHADING_LIGHTING_H

#include "shading/brdf.h"
#include "shading/lighting_data.h"
#include "shading/scene_data.h"

Vec3 look_up_albedo(Vec3 normal, Vec3 to_viewer, Float roughness) {
  const Vec2 place = Vec2(sqrt(cosine_between(normal, to_viewer)), roughness);
  return read_albedo_table(place * float(albedo_table_size - 1));
}

Response respond(Surface surface, Vec3 to_viewer) {
  Albedos albedos;
  albedos.base = Vec2(look_up_albedo(surface.normal, to_viewer, mean_roughness(surface)));
  if (HAS(feature_coat)) {
    albedos.coat = Vec2(look_up_albedo(surface.coat_normal, to_viewer, surface.coat_roughness));
  }
  if (HAS(feature_sheen)) {
    albedos.sheen = look_up_albedo(surface.normal, to_viewer, surface.sheen_roughness).z;
  }
  return make_response(surface, to_viewer, albedos);
}

// The irradiance that `light` gives a surface that faces it. Range and cone fall off as
// KHR_lights_punctual recommends.
Vec3 incident_light(LightData light, Vec3 position, INOUT(Vec3) to_light) {
  const Vec3 offset = Vec3(light.position) - light.position.w * position;
  const Float distance_squared = max(dot(offset, offset), 1e-20);
  to_light = offset * inversesqrt(distance_squared);
  const Float in_range = saturate(1.0 - square(distance_squared * light.inverse_range_squared));
  const Float in_cone = square(saturate(light.cone_offset - dot(to_light, light.axis)));
  return Vec3(light.intensity) * (in_range * in_cone / distance_squared);
}

#endif
