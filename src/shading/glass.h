// What the nearest glass shows of the picture behind it. Define first: the needs of ambient.h and
// view.h, MATERIAL, and read_backdrop.
#ifndef DIORAMA_SHADING_GLASS_H
#define DIORAMA_SHADING_GLASS_H

#include "shading/ambient.h"
#include "shading/view.h"

// How far behind glass things usually lie, as a share of their distance from the eye.
CONSTANT float usual_gap = 0.25F;

Vec4 look_through(Vec2 place, Surface surface, Vec3 to_viewer, Float ior, Float level) {
  Vec2 uv = place / Vec2(view.resolution);
  if (HAS(feature_volume)) {
    const Vec3 exit =
        surface.position + refract(-to_viewer, surface.normal, 1.0 / ior) * surface.thickness;
    const Vec4 clip = view.clip_from_world * Vec4(exit, 1.0);
    uv = Vec2(clip) / clip.w * 0.5 + 0.5;
  }
  return read_backdrop(uv, level);
}

// `background` is `Plan::stand_in_background`.
Vec4 find_transmitted(Vec2 place, Surface surface, Response response, Vec4 background) {
  const Float ior = MATERIAL.ior;
  // A facet bends a ray by about ior - 1 times its slope, where it would reflect it by twice that.
  const Float alpha = square(surface.roughness) * saturate(ior - 1.0);
  const Float pixels = 2.0 * alpha * usual_gap * float(view.resolution.y);
  const Float level = log2(max(pixels, 1.0));
  Vec4 behind = look_through(place, surface, response.to_viewer, ior, level);
  if (HAS(feature_dispersion)) {
    behind.x =
        look_through(place, surface, response.to_viewer, max(ior - MATERIAL.dispersion, 1.0), level)
            .x;
    behind.z = look_through(place, surface, response.to_viewer, ior + MATERIAL.dispersion, level).z;
  }
  // Where nothing lies behind, the grey part of the transmittance lets the background show. Alpha
  // cannot tint, so the rest tints a stand-in for it.
  const Vec3 through = seen_through(surface, response);
  const Float clear = min_of(through);
  const Vec3 far = Vec3(blurred_environment(-response.to_viewer, sqrt(alpha)));
  const Vec3 stand_in = mix(far, Vec3(background), background.w);
  return Vec4(through * Vec3(behind) + (through - clear) * (1.0 - behind.w) * stand_in,
              1.0 - clear * (1.0 - behind.w));
}

#endif
