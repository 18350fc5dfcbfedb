// Aims at the environment, at emissive triangles and at punctual lights.

#include "shading/directions.h"
#include "vulkan/lighting/lighting.glsl"
#include "vulkan/lighting/panorama.glsl"
#include "vulkan/rays/trace.glsl"

struct LightSample {
  vec3 direction;
  float distance;
  vec3 light;     // Radiance; or from a punctual light, irradiance over the chance of taking it.
  float density;  // Over directions. It is 0 for a punctual light, which no other ray can find.
};

const LightSample no_light = LightSample(vec3(0.0, 1.0, 0.0), 0.0, vec3(0.0), 1.0);

// A table holds the share of the whole up to and with each of its entries.
float share_before(ADDRESS(uint) table, uint first, uint index) {
  return index == 0 ? 0.0 : uintBitsToFloat(table.at[first + index - 1]);
}

float chance_of(ADDRESS(uint) table, uint first, uint index) {
  return share_before(table, first, index + 1) - share_before(table, first, index);
}

// Picks an entry, and leaves `random` as the place within it.
uint pick_from(ADDRESS(uint) table, uint first, uint count, inout float random) {
  uint index = 0;
  while (count > 1) {
    const uint lower_half = count / 2;
    const bool is_above = random >= uintBitsToFloat(table.at[first + index + lower_half - 1]);
    index += is_above ? lower_half : 0;
    count = is_above ? count - lower_half : lower_half;
  }
  random =
      min((random - share_before(table, first, index)) / chance_of(table, first, index), 0.9999);
  return index;
}

float cell_density(uvec2 cell, float ring) {
  const float chance =
      chance_of(rays.environment_table, 0, cell.y) *
      chance_of(rays.environment_table, light_table_height + cell.y * light_table_width, cell.x);
  return chance * (light_table_width * light_table_height) / (2.0 * pi * pi * max(ring, 1e-6));
}

float environment_density(vec3 direction) {
  const uvec2 size = uvec2(light_table_width, light_table_height);
  return cell_density(min(uvec2(panorama_place(direction) * size), size - 1), length(direction.xz));
}

LightSample environment_towards(vec3 direction) {
  return LightSample(direction, endless, panorama_light(panorama_place(direction)),
                     environment_density(direction));
}

LightSample sample_environment(vec2 random) {
  uvec2 cell;
  cell.y = pick_from(rays.environment_table, 0, light_table_height, random.y);
  cell.x = pick_from(rays.environment_table, light_table_height + cell.y * light_table_width,
                     light_table_width, random.x);
  const vec2 place = (cell + random) / vec2(light_table_width, light_table_height);
  const vec3 direction = panorama_direction(place);
  return LightSample(direction, endless, panorama_light(place),
                     cell_density(cell, length(direction.xz)));
}

// With which `sample_emitters` aims at a point of a face from `offset` away.
float emitter_density(Hit hit, Face face, vec3 offset) {
  if (INSTANCE(hit).chance == 0.0) return 0.0;
  const float chance =
      INSTANCE(hit).chance * chance_of(rays.triangles, INSTANCE(hit).first_area, hit.triangle);
  return min(chance * dot(offset, offset) / (face.area * abs(dot(unit(offset), face.normal))),
             1e18);
}

// Of the loaded hit. A one-sided material shines only to its front.
vec3 emission_to(bool is_front) {
  return HAS(feature_emissive) && (is_front || HAS(feature_double_sided)) ? find_emission()
                                                                          : vec3(0.0);
}

// It leaves the current material as it was.
LightSample sample_emitters(vec3 position, vec2 random) {
  Hit hit;
  hit.instance =
      rays.emitters
          .at[rays.emitter_count + pick_from(rays.emitters, 0, rays.emitter_count, random.x)];
  hit.triangle =
      pick_from(rays.triangles, INSTANCE(hit).first_area, INSTANCE(hit).triangle_count, random.x);
  hit.weights = sqrt(random.x) * vec2(random.y, 1.0 - random.y);
  hit.is_front = true;

  const CurrentMaterial outer = current_material;
  const Face face = load_hit(hit, 0.0);
  const vec3 offset = face.position - position;
  vec3 light = emission_to(dot(offset, face.normal) < 0.0);
  if (HAS(feature_masked | feature_blended)) light *= presence(find_base_color().a);
  current_material = outer;
  const float density = emitter_density(hit, face, offset);
  const float clearance = 4.0 * face.error / abs(dot(unit(offset), face.normal));
  return density > 0.0
             ? LightSample(unit(offset), 0.999 * length(offset) - clearance, light, density)
             : no_light;
}

// Its shadow is that of a disc of `rays.light_spread`.
LightSample aim_at(LightData light, vec3 position, vec2 random) {
  vec3 to_light;
  const vec3 irradiance = incident_light(light, position, to_light);
  const vec3 direction = frame_around(to_light) * vec3(on_disc(random) * rays.light_spread, 1.0);
  // It stops short, so that a lamp on a wall or a ceiling is not hidden by half.
  const float distance = light.position.w == 0.0 ? endless
                                                 : distance(light.position.xyz, position) *
                                                       (0.9999 - rays.light_spread);
  return LightSample(normalize(direction), distance, irradiance, 0.0);
}

// Picks one by the irradiance that it gives, from all of them or from an even spread of them.
// `back_share` is how much light from behind counts.
LightSample sample_punctual_lights(vec3 position, vec3 normal, float back_share, vec2 choice,
                                   vec2 random) {
  const uint most_considered = 32;
  const uint count = min(rays.light_count, most_considered);
  const float stride = float(rays.light_count) / count;
  uint chosen = 0;
  float total = 0.0;
  float chosen_weight = 0.0;
  for (uint i = 0; i < count; ++i) {
    const uint index = stride > 1.0 ? min(uint((i + choice.y) * stride), rays.light_count - 1) : i;
    vec3 to_light;
    const vec3 irradiance = incident_light(rays.lights.at[index], position, to_light);
    const float cosine = dot(to_light, normal);
    const float weight = mean_of(irradiance) * max(cosine + 0.1, back_share);
    if (!prefer(weight, total, choice.x)) continue;
    chosen = index;
    chosen_weight = weight;
  }
  if (total == 0.0) return no_light;
  LightSample aimed = aim_at(rays.lights.at[chosen], position, random);
  aimed.light *= stride * total / chosen_weight;
  return aimed;
}

// The share of a sample's light that reaches a face.
vec3 find_visibility(Face face, LightSample aimed, bool passes_any_glass) {
  // As in shadow maps, a one-sided bulb around a lamp does not block it.
  const bool is_lamp = aimed.density == 0.0 && aimed.distance < endless;
  Ray ray = Ray(leaving(face, aimed.direction), aimed.direction, 0.0, aimed.distance);
  if (aimed.distance < endless) {
    const vec3 way = aimed.direction * aimed.distance + (face.position - ray.origin);
    ray = Ray(ray.origin, unit(way), 0.0, aimed.distance > 0.0 ? length(way) : 0.0);
  }
  return find_transmittance(ray, is_lamp ? gl_RayFlagsCullFrontFacingTrianglesEXT : 0,
                            passes_any_glass);
}

// The weight of a sample that another way of sampling could have found too (Veach's power rule).
float share_of_sample(float density, float other_density) {
  return 1.0 / (1.0 + square(min(other_density / density, 1e18)));
}
