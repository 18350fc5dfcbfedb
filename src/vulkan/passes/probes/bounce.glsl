// Estimates the light that a hit sends back along a ray, with one ray to a light and one to a
// probe.

#include "vulkan/lighting/ambient.glsl"
#include "vulkan/lighting/probes.glsl"
#include "vulkan/rays/light_samples.glsl"

// One sample of a kind of light, which holds what it adds to a white matte surface.
LightSample candidate_light(uint number, vec3 position, vec3 normal) {
  const vec2 random = next_pair();
  LightSample aimed = no_light();
  if (number == 0 && is_lit(lit_by_environment)) aimed = sample_environment(random);
  if (number == 1 && is_lit(lit_by_environment))
    aimed = environment_towards(diffuse_direction(normal, random));
  if (number == 2 && is_lit(lit_by_emitters)) aimed = sample_emitters(position, random);
  if (number == 3 && is_lit(lit_by_punctual_lights))
    aimed = sample_punctual_lights(position, normal, 0.0, next_pair(), random);
  const float lobe = saturate(dot(normal, aimed.direction)) / pi;
  if (number < 3) aimed.light /= max(aimed.density + (number < 2 ? lobe : 0.0), 1e-20);
  aimed.light *= lobe;
  return aimed;
}

// What a white matte surface shows in direct light, from one ray to the likeliest source.
vec3 direct_light(Face face, vec3 normal) {
  LightSample chosen = no_light();
  float total = 0.0;
  float random = next_pair().x;
  [[unroll]] for (uint number = 0; number < 4; ++number) {
    const LightSample aimed = candidate_light(number, face.position, normal);
    if (dot(aimed.direction, face.normal) > 0.0 && prefer(mean_of(aimed.light), total, random))
      chosen = aimed;
  }
  if (total == 0.0) return vec3(0.0);
  return chosen.light * (total / mean_of(chosen.light)) * find_visibility(face, chosen, true);
}

// Picks one of the probes before a face, and returns whether a ray reaches it. Their own distances
// only guide the choice, since a few rays a cell would let light through the corners of a room.
bool pick_probe(Face face, ProbeSite site, out ProbeLight light) {
  NearProbe chosen;
  float total = 0.0;
  float random = next_pair().x;
  [[dont_unroll]] for (uint i = 0; i < 8; ++i) {
    const NearProbe probe = near_probe(site, i);
    if (dot(probe.position - face.position, face.normal) > 0.0 &&
        prefer(probe.weight * (probe.sees_site ? 1.0 : 0.01), total, random)) {
      chosen = probe;
    }
  }
  if (total == 0.0) return false;
  light = volume.probes.at[chosen.index].light;
  const vec3 way = chosen.position - face.position;
  const LightSample aimed = LightSample(unit(way), length(way), vec3(0.0), 1.0);
  return max_of(find_visibility(face, aimed, true)) > 0.0;
}

// Of the loaded hit, without its emission. `roughness` is that of the lobe that sent the ray: to a
// rough one even a mirror is matte, which keeps the energy of the lights that it reflects.
vec3 bounced_light(Face face, Ray ray, float distance, float roughness) {
  const vec3 base_color = find_base_color().rgb;
  if (HAS(feature_unlit)) return storable(base_color);
  Surface surface = find_surface(base_color);
  surface.transmission = 0.0;  // Other rays have passed through.
  const Response response = respond(surface, -ray.direction);
  vec3 matte = response.diffuse_albedo;
  if (HAS(feature_sheen)) matte += response.sheen_albedo;
  vec3 glossy = response.specular_albedo;
  if (HAS(feature_coat)) glossy += response.coat_albedo;

  const vec3 direct = direct_light(face, surface.normal);
  ProbeLight probed;
  if (!HAS_EFFECT(effect_probes) ||
      !pick_probe(face, find_site(face.position, -ray.direction, 0.5 * distance), probed)) {
    return (matte + glossy) * direct;
  }
  const vec3 mirrored = above(face.normal, reflect(ray.direction, surface.normal));
  const vec4 ahead = probe_light(probed, mirrored);
  const vec3 reflected =
      ahead.rgb + ahead.a * blurred_environment(mirrored, max(surface.roughness, 0.25)).rgb;
  const vec3 arriving = direct + probe_light(probed, surface.normal).rgb;
  return matte * arriving +
         glossy * mix(reflected, arriving, smoothstep(0.2, 0.7, max(surface.roughness, roughness)));
}
