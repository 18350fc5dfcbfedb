// Projects Gaussian splats, as in Kerbl et al., "3D Gaussian Splatting for Real-Time Radiance Field
// Rendering". Define first: the `CloudData cloud`, and `Vec3 harmonic(uint number)` of the splat.
#ifndef DIORAMA_SHADING_SPLAT_PROJECTION_H
#define DIORAMA_SHADING_SPLAT_PROJECTION_H

#include "shading/splats.h"

// The parts of a `ProjectedSplat`.
struct Ellipse {
  Vec4 place;
  Vec4 shape;
};

Ellipse project_splat(Vec3 position, Vec3 scale, Vec4 rotation, Float opacity) {
  const Vec4 clip = cloud.clip_from_local * Vec4(position, 1.0);
  const Vec3 device = Vec3(clip) / clip.w;
  // Perspective is taken to be linear around the centre, which far beside the picture it is not.
  const Vec2 slant = clamp(Vec2(device), -1.3, 1.3);
  const Vec3 turn = Vec3(rotation);
  Vec3 covariance = Vec3(0.0);  // xx, xy, yy
  UNROLLED for (int i = 0; i < 3; ++i) {
    const Vec3 own = scale * vec3(i == 0, i == 1, i == 2);
    const Vec3 axis = own + 2.0 * cross(turn, cross(turn, own) + rotation.w * own);
    const Vec4 moved = cloud.clip_from_local * Vec4(axis, 0.0);
    const Vec2 seen = (Vec2(moved) - slant * moved.w) * cloud.half_resolution / clip.w;
    covariance += Vec3(seen.x * seen.x, seen.x * seen.y, seen.y * seen.y);
  }

  const Float lean = 0.5 * (covariance.x - covariance.z);
  const Float spread = sqrt(square(lean) + square(covariance.y));
  const Vec2 variances = max(0.5 * (covariance.x + covariance.z) + Vec2(spread, -spread), 0.0);
  const Float leading = max(abs(lean) + spread, 1e-6);
  const Vec2 along = select(lean >= 0.0, Vec2(leading, covariance.y), Vec2(covariance.y, leading));
  // Training blurs each splat by this much, so that none falls between pixels.
  const Vec2 blurred = variances + 0.3;
  if ((cloud.flags & splats_antialiased) != 0)
    opacity *= sqrt(variances.x / blurred.x * variances.y / blurred.y);

  const Bool is_drawn = clip.w > 0.0 && device.z > 0.0 && device.z <= 1.0 && blurred.x < 1e14 &&
                        dot(device, device) < 1e14 && opacity >= faintest_splat;
  const Vec2 pixel = (Vec2(device) + 1.0) * cloud.half_resolution;
  const Vec2 direction = normalize(along);
  const Vec2 deviations = sqrt(blurred);
  Ellipse ellipse = {Vec4(pixel.x, pixel.y, device.z, select(is_drawn, min(opacity, 1.0), 0.0)),
                     Vec4(direction.x, direction.y, deviations.x, deviations.y)};
  return ellipse;
}

// The real spherical harmonics, with the Condon-Shortley phase.
Vec3 shade_splat(Vec3 position, Vec3 mean) {
  const Vec3 view = unit(position * cloud.eye.w - Vec3(cloud.eye));
  const Float x = view.x;
  const Float y = view.y;
  const Float z = view.z;
  const Float xx = x * x;
  const Float yy = y * y;
  const Float zz = z * z;
  Vec3 color = mean;
  if (cloud.harmonic_count >= 3)
    color += 0.48860251 * (z * harmonic(1) - y * harmonic(0) - x * harmonic(2));
  if (cloud.harmonic_count >= 8) {
    color += 1.09254843 * (x * y * harmonic(3) - y * z * harmonic(4) - x * z * harmonic(6));
    color += 0.31539157 * (2.0 * zz - xx - yy) * harmonic(5) + 0.54627422 * (xx - yy) * harmonic(7);
  }
  if (cloud.harmonic_count >= 15) {
    color -= 0.59004359 * (y * (3.0 * xx - yy) * harmonic(8) + x * (xx - 3.0 * yy) * harmonic(14));
    color += 2.89061144 * x * y * z * harmonic(9) + 1.44530572 * z * (xx - yy) * harmonic(13);
    color -= 0.45704580 * (4.0 * zz - xx - yy) * (y * harmonic(10) + x * harmonic(12));
    color += 0.37317633 * z * (2.0 * zz - 3.0 * (xx + yy)) * harmonic(11);
  }
  color = storable(color);
  if ((cloud.flags & splats_to_encode) != 0) color = encode_srgb(color);
  return color;
}

#endif
