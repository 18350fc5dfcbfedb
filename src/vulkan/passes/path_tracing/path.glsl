// Follows one path from the camera, with multiple importance sampling of every light.

#include "vulkan/lighting/ambient.glsl"
#include "vulkan/passes/path_tracing/scatter.glsl"

// After a rough bounce, smooth surfaces are roughened this far. That blurs caustics, which would
// otherwise be sparkles that never settle.
const float caustic_roughness = 0.35;
const uint no_channel = 3;

struct Path {
  Ray ray;
  vec3 throughput;
  vec3 light;
  vec3 scattered_at;  // With `density`, the last bounce at which lights were sampled too.
  float density;      // 0 if there was none, or it could not have found the same.
  vec2 cone;          // The width of its footprint, and how fast that grows.
  float least_roughness;
  vec3 absorption;  // Of the volume that it is in.
  uint channel;     // The one that it has kept, after dispersion.
  uint bounces;
};

void add_environment(inout Path path) {
  const vec3 direction = path.ray.direction;
  if (path.density == 0.0 && path.least_roughness > 0.0) {
    path.light += path.throughput * blurred_environment(direction, path.least_roughness).rgb;
    return;
  }
  const float share =
      path.density > 0.0 ? share_of_sample(path.density, environment_density(direction)) : 1.0;
  path.light += path.throughput * panorama_light(panorama_place(direction)) * share;
}

void add_emission(inout Path path, Hit hit, Face face, vec3 emission) {
  if (path.density > 0.0 && max_of(emission) > 0.0) {
    emission *= share_of_sample(path.density,
                                emitter_density(hit, face, face.position - path.scattered_at));
  }
  path.light += path.throughput * emission;
}

LightSample sample_light(uint kind, vec3 position, vec3 normal, float back_share) {
  const vec2 random = next_pair();
  if (IS_LIT(lit_by_environment) && kind == lit_by_environment) return sample_environment(random);
  if (IS_LIT(lit_by_emitters) && kind == lit_by_emitters) return sample_emitters(position, random);
  if (IS_LIT(lit_by_punctual_lights))
    return sample_punctual_lights(position, normal, back_share, next_pair(), random);
  return no_light;
}

// Takes one sample of each kind of light.
vec3 sample_lights(Scatterer at, Face face) {
  const bool is_translucent = at.back + at.frosted > 0.0;
  vec3 sum = vec3(0.0);
  [[dont_unroll]] for (uint kinds = kinds_of_light; kinds != 0; kinds &= kinds - 1) {
    const LightSample aimed = sample_light(1u << findLSB(kinds), face.position, at.surface.normal,
                                           is_translucent ? 0.5 : 0.0);
    vec3 light = aimed.light * scatter_light(at.surface, at.response, aimed.direction);
    if (aimed.density > 0.0)
      light *= share_of_sample(aimed.density, scatter_density(at, aimed.direction)) / aimed.density;
    if (!(max_of(light) > 0.0) || (!is_translucent && dot(aimed.direction, face.normal) < 0.0))
      continue;
    // No path finds a punctual light through glass, so its shadow ray must.
    sum += HAS(feature_receives_no_shadow) && aimed.density == 0.0
               ? light
               : light * find_visibility(face, aimed, aimed.density == 0.0);
  }
  return sum;
}

float refractive_index(inout Path path, float random) {
  if (!HAS(feature_dispersion)) return MATERIAL.ior;
  if (path.channel == no_channel) {
    path.channel = uint(3.0 * random);
    path.throughput *= 3.0 * vec3(equal(uvec3(path.channel), uvec3(0, 1, 2)));
  }
  return max(MATERIAL.ior + MATERIAL.dispersion * (float(path.channel) - 1.0), 1.0);
}

// Sends the path into a volume; or from within, out of it or back.
void cross_boundary(inout Path path, Face face, Surface surface, bool is_entering, vec2 random) {
  const vec2 choices = next_pair();
  const float index = refractive_index(path, choices.x);
  const float ratio = is_entering ? 1.0 / index : index;
  const vec3 arriving = path.ray.direction;
  const vec3 facet = visible_facet(frame_around(facing(surface.normal, -arriving)),
                                   vec2(square(surface.roughness) + 1e-5), -arriving, random);
  const bool reflects =
      !is_entering && choices.y < dielectric_reflectance(saturate(-dot(arriving, facet)), ratio);
  path.ray.direction = reflects ? above(face.normal, reflect(arriving, facet))
                                : above(-face.normal, refract(arriving, facet, ratio));
  path.absorption = is_entering || reflects ? surface.absorption : vec3(0.0);
  path.density = 0.0;
  path.cone.y += 0.1 * square(surface.roughness);
  ++path.bounces;
}

void scatter(inout Path path, Scatterer at, Face face, float choice, vec2 random) {
  if (choice < at.through) {
    path.throughput *= at.through_tint / at.through;
    if (HAS(feature_volume)) cross_boundary(path, face, at.surface, true, random);
    return;
  }
  float roughness;
  const vec3 direction = scatter_direction(at, choice, random, roughness);
  path.density = direction == vec3(0.0) ? 0.0 : scatter_density(at, direction);
  path.throughput *= path.density > 0.0
                         ? scatter_light(at.surface, at.response, direction) / path.density
                         : vec3(0.0);
  const bool transmits = at.back + at.frosted > 0.0 && dot(direction, at.surface.normal) < 0.0;
  path.ray.direction = above(transmits ? -face.normal : face.normal, direction);
  path.scattered_at = face.position;
  path.cone.y += 0.1 * square(roughness);
  if (roughness > 0.5) path.least_roughness = caustic_roughness;
  ++path.bounces;
}

// Adds a hit's light, turns the path, and describes the surface for the denoiser.
void visit(inout Path path, Hit hit, out vec3 albedo, out vec3 normal) {
  path.cone.x += path.cone.y * hit.distance;
  if ((features & feature_volume) != 0) path.throughput *= exp(-path.absorption * hit.distance);
  const Face face = load_hit(hit, path.cone.x);
  const vec3 base_color = find_base_color().rgb;
  albedo = saturate(base_color);
  normal = face.normal;
  if (HAS(feature_unlit)) {
    path.light += path.throughput * storable(base_color);
    path.throughput = vec3(0.0);
    return;
  }

  const Surface surface = find_surface(base_color);
  const vec2 random = next_pair();
  const vec2 choices = next_pair();
  normal = surface.normal;
  if (HAS(feature_volume) && HAS(feature_transmission) && !hit.is_front) {
    cross_boundary(path, face, surface, false, random);
  } else {
    const Scatterer at = make_scatterer(surface, -path.ray.direction, path.least_roughness);
    const vec3 emission = emission_to(hit.is_front) * at.response.below_coat;
    albedo = total_albedo(at) + saturate(emission);
    add_emission(path, hit, face, emission);
    if (path.bounces < settings.bounces) path.light += path.throughput * sample_lights(at, face);
    scatter(path, at, face, choices.x, random);
  }
  path.ray = Ray(leaving(face, path.ray.direction), unit(path.ray.direction), 0.0, endless);

  // Russian roulette.
  const float chance = path.bounces < 3 ? 1.0 : min(2.0 * max_of(path.throughput), 1.0);
  path.throughput *= choices.y < chance && path.bounces <= settings.bounces ? 1.0 / chance : 0.0;
}
