// What a ray finds of a material before any lobe: its holes, its tint and its glow.
// Define first: material.h's needs.
#ifndef DIORAMA_SHADING_PASSING_H
#define DIORAMA_SHADING_PASSING_H

#include "shading/material.h"

CONSTANT uint see_through_features = feature_masked | feature_blended | feature_transmission;

// The share of the surface that is there at all.
Float presence(Float alpha) {
  if (HAS(feature_masked)) return step(MATERIAL.alpha_cutoff, alpha);
  return HAS(feature_blended) ? saturate(alpha) : Float(1.0);
}

// Glass so thin and smooth that light keeps its direction.
Bool is_clear_pane(Float roughness) {
  return Bool(HAS(feature_transmission) && !HAS(feature_volume)) && roughness < 0.15;
}

// What glass lets straight through, if it is a clear pane or `takes_any`.
Vec3 glass_tint(Vec3 base_color, bool takes_any) {
  Surface surface;
  find_reflectance(surface);
  find_interior(surface);
  // A ray meets a volume twice.
  const Vec3 color = HAS(feature_volume)
                         ? sqrt(base_color) * exp(-0.5 * surface.absorption * surface.thickness)
                         : base_color;
  const Vec3 tint = color * (surface.transmission * (1.0 - surface.metallic));
  if (takes_any) return tint;
  // Paths through a pane lose what it reflects, and their samples of lights must agree.
  return select(is_clear_pane(surface.roughness), tint * (1.0 - surface.dielectric_f0), Vec3(0.0));
}

// The share of light that passes the surface unscattered.
Vec3 passing_share(bool passes_glass, bool passes_any_glass) {
  const Vec4 base_color = find_base_color();
  const Float present = presence(base_color.w);
  Vec3 passing = Vec3(1.0 - present);
  if (passes_glass && HAS(feature_transmission))
    passing += present * glass_tint(saturate(Vec3(base_color)), passes_any_glass);
  return passing;
}

// A one-sided material shines only to its front.
Vec3 emission_to(Bool is_front) {
  if (!HAS(feature_emissive)) return Vec3(0.0);
  return select(is_front || Bool(HAS(feature_double_sided)), find_emission(), Vec3(0.0));
}

#endif
