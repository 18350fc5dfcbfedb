// Chooses where a path goes on from a surface, with the lobes of brdf.glsl.

#include "vulkan/rays/light_samples.glsl"

// A surface with the chances of following each of its lobes.
struct Scatterer {
  Surface surface;
  Response response;
  float diffuse;
  float specular;
  float coat;
  float back;
  float frosted;  // Through a thin wall that blurs.
  float through;  // Through a clear pane, or into a volume. No sample of a light finds these.
  vec3 through_tint;
};

Scatterer make_scatterer(Surface surface, vec3 to_viewer, float least_roughness) {
  const bool keeps_direction = HAS(feature_volume) || is_clear_pane(surface.roughness);
  surface.normal = facing(surface.normal, to_viewer);
  surface.roughness = max(surface.roughness, least_roughness);
  if (HAS(feature_anisotropy))
    surface.grain = unit(surface.grain - surface.normal * dot(surface.grain, surface.normal));
  if (HAS(feature_coat)) {
    surface.coat_normal = facing(surface.coat_normal, to_viewer);
    surface.coat_roughness = max(surface.coat_roughness, least_roughness);
  }

  Response response = respond(surface, to_viewer);
  const vec3 transmittance = HAS(feature_transmission) ? response.transmittance : vec3(0.0);
  const vec3 through_tint = keeps_direction ? transmittance : vec3(0.0);
  response.transmittance = transmittance - through_tint;
  // Square roots give a faint lobe more than its share, since it may mirror a bright light.
  const float diffuse = sqrt(max_of(response.diffuse_albedo) +
                             (HAS(feature_sheen) ? max_of(response.sheen_albedo) : 0.0));
  const float specular = sqrt(max_of(response.specular_albedo));
  const float coat = HAS(feature_coat) ? sqrt(response.coat_albedo) : 0.0;
  const float back = HAS(feature_diffuse_transmission) ? sqrt(max_of(response.back_albedo)) : 0.0;
  const float frosted = sqrt(max_of(response.transmittance));
  const float through = sqrt(max_of(through_tint));
  const float scale = 1.0 / max(diffuse + specular + coat + back + frosted + through, 1e-20);
  return Scatterer(surface, response, diffuse * scale, specular * scale, coat * scale, back * scale,
                   frosted * scale, through * scale, through_tint);
}

vec3 total_albedo(Scatterer at) {
  vec3 albedo = at.response.diffuse_albedo + at.response.specular_albedo +
                at.response.transmittance + at.through_tint;
  if (HAS(feature_sheen)) albedo += at.response.sheen_albedo;
  if (HAS(feature_coat)) albedo += at.response.coat_albedo;
  if (HAS(feature_diffuse_transmission)) albedo += at.response.back_albedo;
  return albedo;
}

mat3 base_frame(Surface surface) {
  if (!HAS(feature_anisotropy)) return frame_around(surface.normal);
  return mat3(surface.grain, cross(surface.normal, surface.grain), surface.normal);
}

vec2 base_alpha(Surface surface) {
  const float alpha = alpha_of(surface.roughness);
  return vec2(HAS(feature_anisotropy) ? max(surface.grain_alpha, alpha) : alpha, alpha);
}

// With which the lobes other than `through` choose a direction.
float scatter_density(Scatterer at, vec3 to_light) {
  const Surface surface = at.surface;
  const vec3 to_viewer = at.response.to_viewer;
  const float cosine = dot(surface.normal, to_light);
  const vec3 in_front = cosine < 0.0 ? reflect(to_light, surface.normal) : to_light;
  const vec2 chances = cosine < 0.0 ? vec2(at.back, at.frosted) : vec2(at.diffuse, at.specular);
  float density =
      chances.x * abs(cosine) / pi +
      chances.y * base_lobe(surface, at.response, in_front, unit(in_front + to_viewer)) *
          density_per_lobe(base_frame(surface), base_alpha(surface), to_viewer, in_front);
  if (HAS(feature_coat)) {
    density += at.coat * coat_lobe(surface, to_viewer, to_light, unit(to_light + to_viewer)) *
               density_per_lobe(frame_around(surface.coat_normal),
                                vec2(alpha_of(surface.coat_roughness)), to_viewer, to_light);
  }
  return density;
}

// `choice` lies between `at.through` and 1. The direction is zero if a facet sends it to the wrong
// side. `roughness` is that of the lobe that was taken.
vec3 scatter_direction(Scatterer at, float choice, vec2 random, out float roughness) {
  const vec3 normal = at.surface.normal;
  choice -= at.through;
  roughness = 1.0;
  if (choice < at.diffuse + at.back)
    return diffuse_direction(choice < at.diffuse ? normal : -normal, random);
  choice -= at.diffuse + at.back;

  const bool is_coat = HAS(feature_coat) && choice < at.coat;
  roughness = is_coat ? at.surface.coat_roughness : at.surface.roughness;
  const mat3 frame = is_coat ? frame_around(at.surface.coat_normal) : base_frame(at.surface);
  const vec2 alpha = is_coat ? vec2(alpha_of(roughness)) : base_alpha(at.surface);
  const vec3 to_viewer = at.response.to_viewer;
  const vec3 direction = reflect(-to_viewer, visible_facet(frame, alpha, to_viewer, random));
  if (dot(direction, frame[2]) <= 0.0) return vec3(0.0);
  return !is_coat && choice < at.coat + at.frosted ? reflect(direction, normal) : direction;
}

// Fresnel's reflectance, from a medium whose index is `ratio` times that beyond the surface.
float dielectric_reflectance(float cosine, float ratio) {
  const float beyond = sqrt(saturate(1.0 - square(ratio) * (1.0 - square(cosine))));
  if (beyond == 0.0) return 1.0;
  return 0.5 * (square((ratio * cosine - beyond) / (ratio * cosine + beyond)) +
                square((cosine - ratio * beyond) / (cosine + ratio * beyond)));
}
