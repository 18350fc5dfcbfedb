// Aims at the environment, at emissive triangles and at punctual lights. Define first: the needs of
// lighting.h and passing.h; the uniforms kinds_of_light and `rays`, with its light_count and
// light_spread; read_light, read_light_table, panorama_light and find_transmittance.
#ifndef DIORAMA_SHADING_LIGHT_SAMPLES_H
#define DIORAMA_SHADING_LIGHT_SAMPLES_H

#include "shading/directions.h"
#include "shading/environment.h"
#include "shading/face.h"
#include "shading/lighting.h"
#include "shading/passing.h"
#include "shading/random.h"

bool is_lit(uint kinds) { return (kinds_of_light & kinds) != 0; }

struct LightSample {
  Vec3 direction;
  Float distance;
  Vec3 light;     // Radiance; or from a punctual light, irradiance over the chance of taking it.
  Float density;  // Over directions. It is 0 for a punctual light, which no other ray can find.
};

LightSample no_light() {
  return LightSample(Vec3(0.0, 1.0, 0.0), Float(0.0), Vec3(0.0), Float(1.0));
}

// The shares of a part of the light table before an entry, and up to and with it.
Vec2 shares_around(Uint first, Uint index) {
  const Uint place = first + index;
  return Vec2(select(index == 0U, 0.0, read_light_table(max(place, Uint(1U)) - 1U)),
              read_light_table(place));
}

// Picks one of `count` entries, a power of two, and leaves `random` as the place within it.
Uint pick_entry(Uint first, uint count, INOUT(Float) random, INOUT(Float) chance) {
  Uint index = 0U;
  Vec2 shares = Vec2(0.0, 1.0);
  for (uint stride = count / 2; stride > 0; stride /= 2) {
    const Float share = read_light_table(first + index + (stride - 1));
    const Bool is_above = random >= share;
    index += select(is_above, Uint(stride), Uint(0U));
    shares = select(is_above, Vec2(share, shares.y), Vec2(shares.x, share));
  }
  chance *= shares.y - shares.x;
  random = min((random - shares.x) / (shares.y - shares.x), 0.9999);
  return index;
}

// `chance` is that of the direction's cell.
Float cell_density(Float chance, Vec3 direction) {
  const Float ring = max(length(Vec2(direction.x, direction.z)), 1e-6);
  return chance * float(light_table_width * light_table_height) / (2.0 * pi * pi * ring);
}

LightSample environment_towards(Vec3 direction) {
  const Vec2 place = panorama_place(direction);
  const Uint column =
      Uint(clamp(place.x * float(light_table_width), 0.0, float(light_table_width - 1)));
  const Uint row =
      Uint(clamp(place.y * float(light_table_height), 0.0, float(light_table_height - 1)));
  const Vec2 rows = shares_around(0U, row);
  const Vec2 columns = shares_around(row * light_table_width + light_table_height, column);
  return LightSample(direction, Float(endless), panorama_light(place),
                     cell_density((rows.y - rows.x) * (columns.y - columns.x), direction));
}

LightSample sample_environment(Vec2 random) {
  Float chance = 1.0;
  const Uint row = pick_entry(0U, light_table_height, random.y, chance);
  const Uint column =
      pick_entry(row * light_table_width + light_table_height, light_table_width, random.x, chance);
  const Vec2 place = (Vec2(Float(column), Float(row)) + random) /
                     Vec2(float(light_table_width), float(light_table_height));
  const Vec3 direction = panorama_direction(place);
  return LightSample(direction, Float(endless), panorama_light(place),
                     cell_density(chance, direction));
}

// With which a sample of the emitters aims at a point of a face from `offset` away.
Float emitter_density(Face face, Vec3 offset) {
  const Float density =
      face.chance * dot(offset, offset) / (face.area * abs(dot(unit(offset), face.normal)));
  return select(face.chance > 0.0, min(density, 1e18), 0.0);
}

// The weights of a triangle's second and third corners, at an even density.
Vec2 point_in_triangle(Vec2 random) { return sqrt(random.x) * Vec2(random.y, 1.0 - random.y); }

// `face` is the front of the loaded hit.
LightSample aim_at_emitter(Face face, Vec3 position) {
  const Vec3 offset = face.position - position;
  Vec3 light = emission_to(dot(offset, face.normal) < 0.0);
  if (HAS(feature_masked | feature_blended)) light *= presence(find_base_color().w);
  const Float density = emitter_density(face, offset);
  const Float clearance = 4.0 * face.error / abs(dot(unit(offset), face.normal));
  return LightSample(unit(offset), 0.999 * length(offset) - clearance,
                     select(density > 0.0, light, Vec3(0.0)), select(density > 0.0, density, 1.0));
}

// Its shadow is that of a disc of `rays.light_spread`. `place` is a `LightData::position`.
LightSample aim_at(Vec4 place, Vec3 irradiance, Vec3 position, Vec2 random) {
  const Vec3 offset = Vec3(place) - place.w * position;
  const Vec3 direction =
      frame_around(unit(offset)) * Vec3(on_disc(random) * rays.light_spread, 1.0);
  // It stops short, so that a lamp on a wall or a ceiling is not hidden by half.
  const Float reach =
      select(place.w == 0.0, endless, length(offset) * (0.9999 - rays.light_spread));
  return LightSample(normalize(direction), reach, irradiance, Float(0.0));
}

// A sample weighs only one in this many of the punctual lights.
uint light_stride() {
  const uint most_weighed = 32;
  return (rays.light_count + most_weighed - 1) / most_weighed;
}

// Picks one of the lights from `first` on, which is random and below the stride, by the irradiance
// that it gives. `back_share` is how much light from behind counts.
LightSample pick_punctual_light(uint first, Vec3 position, Vec3 normal, Float back_share,
                                Float choice, Vec2 random) {
  Vec4 place = Vec4(0.0, 1.0, 0.0, 0.0);
  Vec3 chosen = Vec3(0.0);
  Float total = 0.0;
  for (uint i = first; i < rays.light_count; i += light_stride()) {
    const LightData light = read_light(i);
    Vec3 to_light = Vec3(0.0);
    const Vec3 irradiance = incident_light(light, position, to_light);
    const Float weight = mean_of(irradiance) * max(dot(to_light, normal) + 0.1, back_share);
    const Bool is_taken = prefer(weight, total, choice);
    place = select(is_taken, Vec4(light.position), place);
    chosen = select(is_taken, irradiance / weight, chosen);
  }
  return aim_at(place, chosen * (total * float(light_stride())), position, random);
}

// The share of a sample's light that reaches a face. One with no distance takes no ray.
Vec3 find_visibility(Face face, LightSample aimed, bool passes_any_glass) {
  const Bool is_near = aimed.distance < endless;
  const Vec3 origin = leaving(face, aimed.direction);
  const Vec3 way = aimed.direction * aimed.distance + (face.position - origin);
  const Ray ray = Ray(origin, select(is_near, unit(way), aimed.direction),
                      select(is_near && aimed.distance > 0.0, length(way), aimed.distance));
  // As in shadow maps, a one-sided bulb around a lamp does not block it.
  return find_transmittance(ray, is_near && aimed.density == 0.0, passes_any_glass);
}

// The weight of a sample that another way of sampling could have found too (Veach's power rule).
Float share_of_sample(Float density, Float other_density) {
  return 1.0 / (1.0 + square(min(other_density / density, 1e18)));
}

#endif
