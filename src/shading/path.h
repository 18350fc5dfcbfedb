// The steps of a path from the camera, with multiple importance sampling of every light. Define
// first: the needs of ambient.h, light_samples.h and view.h; the `PathSettings settings`;
// `rays.camera`; sample_emitters and sample_punctual_lights.
#ifndef DIORAMA_SHADING_PATH_H
#define DIORAMA_SHADING_PATH_H

#include "shading/ambient.h"
#include "shading/light_samples.h"
#include "shading/path_means.h"
#include "shading/scatter.h"
#include "shading/sequence.h"
#include "shading/view.h"

// After a rough bounce, smooth surfaces are roughened this far. That blurs caustics, which would
// otherwise be sparkles that never settle.
CONSTANT float caustic_roughness = 0.35F;
CONSTANT float no_channel = 3.0F;

struct Path {
  Ray ray;
  Vec3 throughput;
  Vec3 light;
  Vec3 scattered_at;  // With `density`, the last bounce at which lights were sampled too.
  Float density;      // 0 if there was none, or it could not have found the same.
  Vec2 cone;          // The width of its footprint, and how fast that grows.
  Float least_roughness;
  Vec3 absorption;  // Of the volume that it is in.
  Float channel;    // The one that it has kept, after dispersion.
  Float bounces;
};

// Begins the pixel's next sample, and returns the place in the picture that it goes through.
Vec2 start_sample(Uint x, Uint y, Float earlier_paths) {
  sequence_index = Uint(earlier_paths);
  sequence_seed = hash(x, y) + settings.seed * 0x9E3779B9U;
  return Vec2(Float(x), Float(y)) + next_pair();
}

Path start_path(Vec2 place) {
  const Vec3 way = ray_through(place);
  const Float near = distance_at(1.0);
  const Float far = min(1.0 / max(inverse_distance(0.0), 0.0), endless);
  // The pixel's other paths cover the rest of it.
  const Vec2 cone = 0.15 * Vec2(pixel_width(near), view.pixel_size.y);
  return Path(Ray(point_at(place, near), normalize(way), (far - near) * length(way)), Vec3(1.0),
              Vec3(0.0), Vec3(0.0), Float(0.0), cone, Float(0.0), Vec3(0.0), Float(no_channel),
              Float(0.0));
}

// Adds what a ray that met nothing sees, and returns the path's alpha. One that has only passed
// panes shows the background, as glass.h does.
Float add_environment(INOUT(Path) path) {
  const LightSample far = environment_towards(path.ray.direction);
  Vec3 light =
      far.light * select(path.density > 0.0, share_of_sample(path.density, far.density), 1.0);
  const Bool is_caustic = path.density == 0.0 && path.least_roughness > 0.0;
  if (in_any_lane(is_caustic))
    light =
        select(is_caustic, Vec3(blurred_environment(far.direction, path.least_roughness)), light);
  const Bool is_direct = path.bounces == 0.0;
  const Float clear = select(is_direct, min_of(path.throughput), 0.0);
  light = select(is_direct, mix(light, Vec3(settings.background), settings.background.w), light);
  path.light += (path.throughput - clear) * light;
  return 1.0 - clear;
}

LightSample sample_light(uint kind, Vec3 position, Vec3 normal, Float back_share) {
  const Vec2 random = next_pair();
  if (is_lit(lit_by_environment) && kind == lit_by_environment) return sample_environment(random);
  if (is_lit(lit_by_emitters) && kind == lit_by_emitters) return sample_emitters(position, random);
  if (is_lit(lit_by_punctual_lights))
    return sample_punctual_lights(position, normal, back_share, next_pair(), random);
  return no_light();
}

// Takes one sample of each kind of light.
Vec3 sample_lights(Scatterer at, Face face, Bool wanted) {
  Vec3 sum = Vec3(0.0);
  ROLLED for (uint kinds = kinds_of_light; kinds != 0; kinds &= kinds - 1) {
    const uint kind = kinds & ~(kinds - 1);
    const bool is_punctual = kind == lit_by_punctual_lights;
    LightSample aimed =
        sample_light(kind, face.position, at.surface.normal, select(is_translucent(at), 0.5, 0.0));
    Vec3 light = aimed.light * scatter_light(at.surface, at.response, aimed.direction);
    if (!is_punctual)
      light *= share_of_sample(aimed.density, scatter_density(at, aimed.direction)) / aimed.density;
    const Bool counts = wanted && max_of(light) > 0.0 &&
                        (is_translucent(at) || dot(aimed.direction, face.normal) >= 0.0);
    aimed.distance = select(counts && Bool(!(is_punctual && HAS(feature_receives_no_shadow))),
                            aimed.distance, 0.0);
    // No path finds a punctual light through glass, so its shadow ray must.
    sum += select(counts, light * find_visibility(face, aimed, is_punctual), Vec3(0.0));
  }
  return sum;
}

Float refractive_index(INOUT(Path) path, Float random, Bool wanted) {
  if (!HAS(feature_dispersion)) return MATERIAL.ior;
  const Bool chooses = wanted && path.channel == no_channel;
  path.channel = select(chooses, floor(3.0 * random), path.channel);
  const Vec3 kept = 3.0 * max(1.0 - abs(Vec3(0.0, 1.0, 2.0) - path.channel), 0.0);
  path.throughput *= select(chooses, kept, Vec3(1.0));
  return max(MATERIAL.ior + MATERIAL.dispersion * (path.channel - 1.0), 1.0);
}

// Sends the `wanted` paths into a volume; or from within, out of it or back.
void cross_boundary(INOUT(Path) path, Face face, Surface surface, bool is_entering, Vec2 random,
                    Bool wanted) {
  const Vec2 choices = next_pair();
  const Float index = refractive_index(path, choices.x, wanted);
  const Float ratio = is_entering ? 1.0 / index : index;
  const Vec3 arriving = path.ray.direction;
  const Vec3 facet = visible_facet(frame_around(facing(surface.normal, -arriving)),
                                   Vec2(square(surface.roughness) + 1e-5), -arriving, random);
  const Bool reflects = Bool(!is_entering) &&
                        choices.y < dielectric_reflectance(saturate(-dot(arriving, facet)), ratio);
  const Vec3 direction = select(reflects, above(face.normal, reflect(arriving, facet)),
                                above(-face.normal, refract(arriving, facet, ratio)));
  path.ray.direction = select(wanted, direction, arriving);
  path.absorption =
      select(wanted, select(Bool(is_entering) || reflects, surface.absorption, Vec3(0.0)),
             path.absorption);
  path.density = select(wanted, 0.0, path.density);
  path.cone.y += select(wanted, 0.1 * square(surface.roughness), 0.0);
  path.bounces += select(wanted, 1.0, 0.0);
}

void scatter(INOUT(Path) path, Scatterer at, Face face, Float choice, Vec2 random) {
  const Bool passes = choice < at.through;
  if (HAS(feature_transmission)) {
    path.throughput *= select(passes, at.through_tint / at.through, Vec3(1.0));
    if (HAS(feature_volume)) cross_boundary(path, face, at.surface, true, random, passes);
    if (!in_any_lane(!passes)) return;
  }
  const Vec4 lobe = scatter_direction(at, choice, random);
  const Vec3 direction = Vec3(lobe);
  const Float density =
      select(dot(direction, direction) > 0.0, scatter_density(at, direction), 0.0);
  const Vec3 weight =
      select(density > 0.0, scatter_light(at.surface, at.response, direction) / density, Vec3(0.0));
  const Bool transmits = is_translucent(at) && dot(direction, at.surface.normal) < 0.0;
  path.throughput *= select(passes, Vec3(1.0), weight);
  path.density = select(passes, path.density, density);
  path.ray.direction = select(passes, path.ray.direction,
                              above(select(transmits, -face.normal, face.normal), direction));
  path.scattered_at = select(passes, path.scattered_at, face.position);
  path.cone.y += select(passes, 0.0, 0.1 * square(lobe.w));
  path.least_roughness = select(!passes && lobe.w > 0.5, caustic_roughness, path.least_roughness);
  path.bounces += select(passes, 0.0, 1.0);
}

// Moves a path along its ray. Load the hit with the cone's width after this.
void travel(INOUT(Path) path, Float distance) {
  path.cone.x += path.cone.y * distance;
  if (in_any_lane(max_of(path.absorption) > 0.0))
    path.throughput *= exp(-path.absorption * distance);
}

// A surface as the denoiser needs it.
struct Appearance {
  Vec3 albedo;
  Vec3 normal;
  Float gloss;
};

// Adds the loaded hit's light, and turns the path. `is_within` says that it comes from inside a
// volume.
Appearance visit(INOUT(Path) path, Face face, bool is_within) {
  const Vec3 base_color = Vec3(find_base_color());
  if (HAS(feature_unlit)) {
    path.light += path.throughput * storable(base_color);
    path.throughput = Vec3(0.0);
    return Appearance(saturate(base_color), face.normal, Float(0.0));
  }
  Scatterer at;
  at.surface = find_surface(base_color);
  const Vec2 random = next_pair();
  const Vec2 choices = next_pair();
  Appearance seen = Appearance(saturate(base_color), at.surface.normal, Float(0.0));
  if (is_within) {
    cross_boundary(path, face, at.surface, false, random, Bool(true));
  } else {
    weigh_lobes(at, -path.ray.direction, path.least_roughness);
    const Vec3 emission = emission_to(is_front_face()) * at.response.below_coat;
    seen.albedo = total_albedo(at) + saturate(emission);
    seen.gloss = mean_of(at.response.specular_albedo) / max(mean_of(seen.albedo), 1e-3) *
                 square(0.07 / max(square(at.surface.roughness), 0.07));
    if (HAS(feature_emissive)) {
      const Float share =
          share_of_sample(path.density, emitter_density(face, face.position - path.scattered_at));
      path.light += path.throughput * emission * select(path.density > 0.0, share, 1.0);
    }
    path.light += path.throughput * sample_lights(at, face, path.bounces < float(settings.bounces));
    scatter(path, at, face, choices.x, random);
  }
  path.ray = Ray(leaving(face, path.ray.direction), unit(path.ray.direction), Float(endless));

  // Russian roulette.
  const Float chance = select(path.bounces < 3.0, 1.0, min(2.0 * max_of(path.throughput), 1.0));
  path.throughput *=
      select(choices.y < chance && path.bounces <= float(settings.bounces), 1.0 / chance, 0.0);
  return seen;
}

// How far along the view the first ray through `place` went.
Float distance_of_first_hit(Vec2 place, Float reach) {
  return distance_at(1.0) + reach / length(ray_through(place));
}

// The share of the light that the scene keeps from the `wanted` points of the ground.
Float ground_shadow(Vec3 position, Bool wanted) {
  const Vec3 up = Vec3(0.0, 1.0, 0.0);
  const Face face = Face(position, up, Float(0.0),
                         2e-6 * max_of(abs(position) + abs(Vec3(rays.camera))), Float(0.0));
  Float arriving = pi * mean_of(Vec3(irradiance_on(up)));
  for (uint i = 0; i < rays.light_count; ++i) {
    Vec3 to_light = up;
    const Vec3 irradiance = incident_light(read_light(i), position, to_light);
    arriving += mean_of(irradiance) * saturate(to_light.y);
  }
  Float blocked = 0.0;
  ROLLED for (uint number = 0; number < 3; ++number) {
    const uint kind = number < 2 ? lit_by_environment : lit_by_punctual_lights;
    if (!is_lit(kind)) continue;
    LightSample aimed = number == 1 ? environment_towards(diffuse_direction(up, next_pair()))
                                    : sample_light(kind, position, up, 0.0);
    const Float cosine = saturate(aimed.direction.y);
    aimed.distance = select(wanted && cosine > 0.0, aimed.distance, 0.0);
    const Float density = number < 2 ? aimed.density + cosine / pi : Float(1.0);
    blocked += mean_of(aimed.light * (1.0 - find_visibility(face, aimed, true))) * cosine / density;
  }
  return blocked / max(arriving, 1e-30);
}

// For a path through `place` that has ended.
void add_ground(INOUT(PathMeans) found, Vec2 place) {
  const Float distance = distance_to_level(place, settings.ground_height);
  const Bool is_met = found.coverage == 0.0 && distance < endless;
  if (!in_any_lane(is_met)) return;
  found.shadow =
      select(is_met, storable(Vec3(ground_shadow(point_at(place, distance), is_met))).x, 0.0);
  found.normal = select(is_met, Vec3(0.0, 1.0, 0.0), found.normal);
}

#endif
