// The light that a surface scatters from the environment, less what is kept from it. A light's
// alpha is the brightness that the environment's bright sources contribute to it.
// Define first: the needs of brdf.h and environment.h, read_reflection and read_irradiance.
#ifndef DIORAMA_SHADING_AMBIENT_H
#define DIORAMA_SHADING_AMBIENT_H

#include "shading/brdf.h"
#include "shading/environment.h"
#include "shading/occlusion.h"

Vec4 from_filtered_map(Vec4 light) {
  if (lighting.share_of_sources_taken > 0.0)
    light = Vec4(max(Vec3(light) - light.w * Vec3(lighting.source_tint), 0.0), 0.0);
  return light * lighting.environment_intensity;
}

// The level solves roughness = t * (1 + t) / 2, the spacing of lighting_data.h.
Vec4 blurred_environment(Vec3 direction, Float roughness) {
  const Float level = (sqrt(1.0 + 8.0 * roughness) - 1.0) * 0.5 * float(reflection_levels - 1);
  return from_filtered_map(read_reflection(environment_from_world(direction), level));
}

Vec4 irradiance_on(Vec3 normal) {
  return from_filtered_map(read_irradiance(environment_from_world(normal)));
}

// The maps hold GGX's lobes as seen along the normal. At a slant, a lobe leans from the mirror
// direction to the normal, and narrows. Both are fitted to the least L1 distance from the true
// lobe.
Vec3 lobe_axis(Vec3 normal, Vec3 to_viewer, Float roughness) {
  const Float alpha = square(roughness);
  const Float slant = 1.0 - cosine_between(normal, to_viewer);
  return mix(normal, reflect(-to_viewer, normal), (1.0 - square(alpha)) * (1.0 - alpha * slant));
}

Vec4 reflection_in(Vec3 normal, Vec3 to_viewer, Float roughness) {
  const Float slant = 1.0 - cosine_between(normal, to_viewer);
  return blurred_environment(lobe_axis(normal, to_viewer, roughness),
                             roughness * (1.0 - 0.3 * slant * (1.0 - square(roughness))));
}

// A stretched lobe is a row of round ones, at the quantiles of GGX's slopes along the grain.
Vec4 stretched_reflection(Surface surface, Vec3 to_viewer) {
  const int count = 16;  // Each is blurred by at least its own share of the spread, so they join.
  const Float alpha = square(surface.roughness);
  const Float spread = sqrt(max(square(surface.grain_alpha) - square(alpha), 0.0));
  const Float roughness = sqrt(max(alpha, spread / count));
  Vec4 sum = Vec4(0.0);
  Float total = 0.0;
  for (int i = 0; i < count; ++i) {
    const Float quantile = (2.0 * i + 1.0) / count - 1.0;
    const Float slope = spread * quantile * inversesqrt(1.0 - square(quantile));
    const Vec3 facet = unit(surface.normal + slope * surface.grain);
    const Float rise = dot(reflect(-to_viewer, facet), surface.normal);
    const Float weight = max(dot(facet, to_viewer) * saturate(rise / max(spread, 0.01)), 1e-4);
    sum += weight * reflection_in(facet, to_viewer, roughness);
    total += weight;
  }
  return sum / total;
}

// What is left of `light` when `open` of its directions and `lit` of the sources' are clear.
Vec3 unblocked(Vec4 light, Float open, Float lit) {
  const Vec3 of_sources = min(light.w * Vec3(lighting.source_tint), Vec3(light));
  return (Vec3(light) - of_sources) * open + of_sources * lit;
}

// The share of a specular lobe that is clear, taking the open directions to be a cone. A cone holds
// the square of its half-angle's sine of a cosine lobe, which gives the cosine of its edge.
Float specular_visibility(Vec3 axis, Float roughness, Vec3 bent_normal, Float open) {
  const Float inside = dot(unit(axis), bent_normal) - sqrt(1.0 - open);
  // The cone is only a guess at their shape, so its edge is soft. The last term makes a fully open
  // one clear down to the horizon. The width of 1 / 2.5 and the fourth power are empirical.
  const Float sharp = saturate(2.5 * inside + 0.5 + 0.5 * square(square(open)));
  return mix(min(sharp, 4.0 * open), open, roughness);
}

// What each lobe of a surface gathers.
struct Gathered {
  Vec3 diffuse;
  Vec3 specular;
  Vec3 sheen;
  Vec3 coat;
  Vec3 back;
};

Vec4 base_reflection(Surface surface, Vec3 to_viewer) {
  if (HAS(feature_anisotropy)) return stretched_reflection(surface, to_viewer);
  return reflection_in(surface.normal, to_viewer, surface.roughness);
}

// Fibres scatter back, from the nearer to the horizon the smoother they are. The lean is fitted
// likewise, and fades where the view is along the normal.
Vec4 sheen_light(Surface surface, Vec3 to_viewer) {
  const Vec3 side = to_viewer - surface.normal * dot(surface.normal, to_viewer);
  return irradiance_on(surface.normal * (3.6 * square(surface.sheen_roughness) + 0.36) +
                       side * inversesqrt(dot(side, side) + 0.05));
}

Vec3 back_light(Surface surface) {
  if (!HAS(feature_diffuse_transmission)) return Vec3(0.0);
  return Vec3(irradiance_on(-surface.normal)) * surface.occlusion;
}

Gathered gather_freely(Surface surface, Vec3 to_viewer) {
  Gathered gathered;
  gathered.diffuse = Vec3(irradiance_on(surface.normal)) * surface.occlusion;
  gathered.specular = Vec3(base_reflection(surface, to_viewer)) * surface.occlusion;
  if (HAS(feature_sheen))
    gathered.sheen = Vec3(sheen_light(surface, to_viewer)) * surface.occlusion;
  if (HAS(feature_coat)) {
    gathered.coat = Vec3(reflection_in(surface.coat_normal, to_viewer, surface.coat_roughness)) *
                    surface.occlusion;
  }
  gathered.back = back_light(surface);
  return gathered;
}

// `bounced` is the light of whatever blocks the lobe.
Vec3 gather_lobe(Vec4 light, Float clear, Occlusion occlusion, Surface surface, Vec3 bounced) {
  const Float least = min(clear, surface.occlusion);
  return unblocked(light, least, min(1.0 - occlusion.shadow, surface.occlusion)) +
         bounced * (1.0 - least);
}

// The ambient volume knows the light of large blockers. What else blocks a direction is taken to
// have the surface's own colour and light. A mirror shows little of that, since it faces other
// ways; its share of 0.4 is empirical.
Gathered gather_past(Occlusion occlusion, Surface surface, Response response) {
  const Vec3 to_viewer = response.to_viewer;
  const Float open = saturate(1.0 - occlusion.blocked.w);
  // The directions of a cosine lobe sum to 2/3 of its normal. The empirical 0.75 leaves a quarter
  // of that where all is blocked, so that the result does not turn to noise.
  const Vec3 bent_normal = unit(surface.normal * (2.0 / 3.0) - Vec3(occlusion.blocked) * 0.75);
  const Vec3 albedo = min(
      response.diffuse_albedo + response.specular_albedo * mix(0.4, 1.0, surface.roughness), 1.0);

  // The material's map and the picture may know of the same crevice, so they do not multiply.
  const Float least = min(open, surface.occlusion);
  const Vec4 facing = irradiance_on(surface.normal);
  const Vec3 direct = unblocked(irradiance_on(bent_normal), least, 0.0) +
                      unblocked(facing, 0.0, min(1.0 - occlusion.shadow, surface.occlusion));
  Gathered gathered;
  const Float near = occlusion.near + open - least;
  const Vec3 from_afar = occlusion.bounce * min(surface.occlusion / max(open, 1e-3), 1.0);
  // The divisor sums the bounces, each of which keeps albedo * near.
  gathered.diffuse = min((direct + from_afar) / max(1.0 - albedo * near, 1e-3),
                         max(Vec3(facing), direct) + from_afar);

  const Vec3 bounced =
      (albedo * gathered.diffuse * (near + 0.02) + from_afar) * (1.0 / (1.02 - least));
  const Vec3 axis = lobe_axis(surface.normal, to_viewer, surface.roughness);
  gathered.specular = gather_lobe(base_reflection(surface, to_viewer),
                                  specular_visibility(axis, surface.roughness, bent_normal, open),
                                  occlusion, surface, bounced);
  if (HAS(feature_sheen)) {
    gathered.sheen =
        gather_lobe(sheen_light(surface, to_viewer), open, occlusion, surface, bounced);
  }
  if (HAS(feature_coat)) {
    const Float roughness = surface.coat_roughness;
    const Vec3 coat_axis = lobe_axis(surface.coat_normal, to_viewer, roughness);
    gathered.coat = gather_lobe(reflection_in(surface.coat_normal, to_viewer, roughness),
                                specular_visibility(coat_axis, roughness, bent_normal, open),
                                occlusion, surface, bounced);
  }
  gathered.back = back_light(surface);
  return gathered;
}

Vec3 with_signal(Vec3 environment, Vec4 signal) {
  return max(environment * signal.w + Vec3(signal), 0.0);
}

// Adds what rays found for the smoothest lobe and for a matte one: the light of surfaces, and in w
// the share of the environment's that is not blocked.
Gathered gather_signals(Gathered gathered, Vec4 glossy, Vec4 matte, Surface surface) {
  // The rays followed the coat, so they say less of a base that is much rougher.
  Float rougher = 0.0;
  if (HAS(feature_coat))
    rougher = select(has_coat(surface), surface.roughness - surface.coat_roughness, 0.0);
  gathered.specular = with_signal(gathered.specular, mix(glossy, matte, saturate(4.0 * rougher)));
  gathered.diffuse = with_signal(gathered.diffuse, matte);
  if (HAS(feature_sheen)) gathered.sheen = with_signal(gathered.sheen, matte);
  if (HAS(feature_coat)) gathered.coat = with_signal(gathered.coat, glossy);
  if (HAS(feature_diffuse_transmission)) gathered.back = with_signal(gathered.back, matte);
  return gathered;
}

Vec3 environment_light(Response response, Gathered gathered) {
  Vec3 light =
      response.diffuse_albedo * gathered.diffuse + response.specular_albedo * gathered.specular;
  if (HAS(feature_sheen)) light += response.sheen_albedo * gathered.sheen;
  if (HAS(feature_coat)) light += response.coat_albedo * gathered.coat;
  if (HAS(feature_diffuse_transmission)) light += response.back_albedo * gathered.back;
  return light;
}

#endif
