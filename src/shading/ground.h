// The share of light that the scene keeps from a level plane. Define first: the needs of ambient.h
// and lighting.h.
#ifndef DIORAMA_SHADING_GROUND_H
#define DIORAMA_SHADING_GROUND_H

#include "shading/ambient.h"
#include "shading/lighting.h"

// Both are irradiances.
struct GroundLight {
  Vec3 arriving;
  Vec3 blocked;
};

GroundLight light_ground(Occlusion occlusion) {
  const Vec4 ambient = pi * irradiance_on(Vec3(0.0, 1.0, 0.0));
  return GroundLight(Vec3(ambient), unblocked(ambient, occlusion.blocked.w, occlusion.shadow));
}

// `lit` is the share of it that no shadow stops.
void add_lamp_on_ground(INOUT(GroundLight) ground, LightData light, Vec3 position, Vec3 lit) {
  Vec3 to_light = Vec3(0.0);
  Vec3 irradiance = incident_light(light, position, to_light);
  irradiance *= saturate(to_light.y);
  ground.arriving += irradiance;
  ground.blocked += irradiance * (1.0 - lit);
}

Float shade_on(GroundLight ground) {
  return saturate(dot(ground.blocked, Vec3(1.0)) / max(dot(ground.arriving, Vec3(1.0)), 1e-30));
}

#endif
