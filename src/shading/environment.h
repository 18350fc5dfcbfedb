// Directions in the environment. Define first: the `LightingData lighting`.
#ifndef DIORAMA_SHADING_ENVIRONMENT_H
#define DIORAMA_SHADING_ENVIRONMENT_H

#include "shading/lighting_data.h"
#include "shading/math.h"

Vec3 environment_from_world(Vec3 direction) {
  const vec2 turn = lighting.environment_turn;
  return Vec3(turn.x * direction.x - turn.y * direction.z, direction.y,
              turn.y * direction.x + turn.x * direction.z);
}

// `direction` may have any length.
Vec2 panorama_place(Vec3 direction) {
  const Vec3 ray = environment_from_world(direction);
  // The tiny term keeps the longitude defined at the poles.
  return Vec2(0.5 + atan(ray.z, ray.x + 1e-20) / (2.0 * pi),
              atan(length(Vec2(ray.x, ray.z)), ray.y) / pi);
}

Vec3 panorama_direction(Vec2 place) {
  const Float longitude = (place.x - 0.5) * 2.0 * pi;
  const Vec2 level = sin(pi * place.y) * Vec2(cos(longitude), sin(longitude));
  const vec2 turn = lighting.environment_turn;
  return Vec3(dot(level, turn), cos(pi * place.y), turn.x * level.y - turn.y * level.x);
}

#endif
