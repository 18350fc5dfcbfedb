// Chooses where a path goes on from a surface, with the lobes of brdf.h.
// Define first: the needs of lighting.h and passing.h.
#ifndef DIORAMA_SHADING_SCATTER_H
#define DIORAMA_SHADING_SCATTER_H

#include "shading/directions.h"
#include "shading/lighting.h"
#include "shading/passing.h"

// A surface with the chances of following each of its lobes.
struct Scatterer {
  Surface surface;
  Response response;
  Float diffuse;
  Float specular;
  Float coat;
  Float back;
  Float frosted;  // Through a thin wall that blurs.
  Float through;  // Through a clear pane, or into a volume. No sample of a light finds these.
  Vec3 through_tint;
};

// Prepares the surface, and fills in the rest.
void weigh_lobes(INOUT(Scatterer) at, Vec3 to_viewer, Float least_roughness) {
  const Bool keeps_direction = Bool(HAS(feature_volume)) || is_clear_pane(at.surface.roughness);
  at.surface.normal = facing(at.surface.normal, to_viewer);
  at.surface.roughness = max(at.surface.roughness, least_roughness);
  if (HAS(feature_anisotropy))
    at.surface.grain =
        unit(at.surface.grain - at.surface.normal * dot(at.surface.grain, at.surface.normal));
  if (HAS(feature_coat)) {
    at.surface.coat_normal = facing(at.surface.coat_normal, to_viewer);
    at.surface.coat_roughness = max(at.surface.coat_roughness, least_roughness);
  }

  at.response = respond(at.surface, to_viewer);
  const Vec3 transmittance = HAS(feature_transmission) ? at.response.transmittance : Vec3(0.0);
  at.through_tint = select(keeps_direction, transmittance, Vec3(0.0));
  at.response.transmittance = transmittance - at.through_tint;
  // Square roots give a faint lobe more than its share, since it may mirror a bright light.
  const Float none = 0.0;
  const Float diffuse = sqrt(max_of(at.response.diffuse_albedo) +
                             (HAS(feature_sheen) ? max_of(at.response.sheen_albedo) : none));
  const Float specular = sqrt(max_of(at.response.specular_albedo));
  const Float coat = HAS(feature_coat) ? sqrt(at.response.coat_albedo) : none;
  const Float back =
      HAS(feature_diffuse_transmission) ? sqrt(max_of(at.response.back_albedo)) : none;
  const Float frosted = sqrt(max_of(at.response.transmittance));
  const Float through = sqrt(max_of(at.through_tint));
  const Float scale = 1.0 / max(diffuse + specular + coat + back + frosted + through, 1e-20);
  at.diffuse = diffuse * scale;
  at.specular = specular * scale;
  at.coat = coat * scale;
  at.back = back * scale;
  at.frosted = frosted * scale;
  at.through = through * scale;
}

Bool is_translucent(Scatterer at) { return at.back + at.frosted > 0.0; }

Vec3 total_albedo(Scatterer at) {
  Vec3 albedo = at.response.diffuse_albedo + at.response.specular_albedo +
                at.response.transmittance + at.through_tint;
  if (HAS(feature_sheen)) albedo += at.response.sheen_albedo;
  if (HAS(feature_coat)) albedo += at.response.coat_albedo;
  if (HAS(feature_diffuse_transmission)) albedo += at.response.back_albedo;
  return albedo;
}

Mat3 base_frame(Surface surface) {
  if (!HAS(feature_anisotropy)) return frame_around(surface.normal);
  return Mat3(surface.grain, cross(surface.normal, surface.grain), surface.normal);
}

Vec2 base_alpha(Surface surface) {
  const Float alpha = alpha_of(surface.roughness);
  return Vec2(HAS(feature_anisotropy) ? max(surface.grain_alpha, alpha) : alpha, alpha);
}

// With which the lobes other than `through` choose a direction.
Float scatter_density(Scatterer at, Vec3 to_light) {
  const Surface surface = at.surface;
  const Vec3 to_viewer = at.response.to_viewer;
  const Float cosine = dot(surface.normal, to_light);
  const Vec3 in_front = select(cosine < 0.0, reflect(to_light, surface.normal), to_light);
  const Vec2 chances =
      select(cosine < 0.0, Vec2(at.back, at.frosted), Vec2(at.diffuse, at.specular));
  Float density =
      chances.x * abs(cosine) / pi +
      chances.y * base_lobe(surface, at.response, in_front, unit(in_front + to_viewer)) *
          density_per_lobe(base_frame(surface), base_alpha(surface), to_viewer, in_front);
  if (HAS(feature_coat)) {
    density += at.coat * coat_lobe(surface, to_viewer, to_light, unit(to_light + to_viewer)) *
               density_per_lobe(frame_around(surface.coat_normal),
                                Vec2(alpha_of(surface.coat_roughness)), to_viewer, to_light);
  }
  return density;
}

// Zero if the facet sends it below the surface.
Vec3 glossy_direction(Mat3 frame, Vec2 alpha, Vec3 to_viewer, Vec2 random) {
  const Vec3 direction = reflect(-to_viewer, visible_facet(frame, alpha, to_viewer, random));
  return select(dot(direction, frame[2]) > 0.0, direction, Vec3(0.0));
}

// A direction, which may be zero, and the roughness of the lobe that was taken. `choice` lies
// between `at.through` and 1.
Vec4 scatter_direction(Scatterer at, Float choice, Vec2 random) {
  const Vec3 normal = at.surface.normal;
  choice -= at.through;
  const Vec4 matte =
      Vec4(diffuse_direction(select(choice < at.diffuse, normal, -normal), random), 1.0);
  choice -= at.diffuse + at.back;
  if (!in_any_lane(choice >= 0.0)) return matte;

  const Vec3 to_viewer = at.response.to_viewer;
  const Vec3 mirrored =
      glossy_direction(base_frame(at.surface), base_alpha(at.surface), to_viewer, random);
  Vec4 glossy = Vec4(select(choice < at.coat + at.frosted, reflect(mirrored, normal), mirrored),
                     at.surface.roughness);
  if (HAS(feature_coat) && in_any_lane(choice < at.coat)) {
    const Float roughness = at.surface.coat_roughness;
    const Vec3 off_coat = glossy_direction(frame_around(at.surface.coat_normal),
                                           Vec2(alpha_of(roughness)), to_viewer, random);
    glossy = select(choice < at.coat, Vec4(off_coat, roughness), glossy);
  }
  return select(choice < 0.0, matte, glossy);
}

// Fresnel's reflectance, from a medium whose index is `ratio` times that beyond the surface.
Float dielectric_reflectance(Float cosine, Float ratio) {
  const Float beyond = sqrt(saturate(1.0 - square(ratio) * (1.0 - square(cosine))));
  return select(beyond == 0.0, 1.0,
                0.5 * (square((ratio * cosine - beyond) / (ratio * cosine + beyond)) +
                       square((cosine - ratio * beyond) / (cosine + ratio * beyond))));
}

#endif
