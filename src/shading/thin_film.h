// Interference in a thin film, integrated over the spectrum in Fourier space (Belcour and Barla,
// "A Practical Extension to Microfacet Theory for the Modeling of Varying Iridescence").
#ifndef DIORAMA_SHADING_THIN_FILM_H
#define DIORAMA_SHADING_THIN_FILM_H

#include "shading/lobes.h"

// The eye's response to waves whose paths differ by `path` nanometres: four Gaussians, of which
// the first and last make X.
FORMULA Vec3 interference_color(Float path, Vec3 shift) {
  const Vec4 weights = Vec4(5.4856, 4.4201, 5.2481, 0.9747) / 1.0685;
  const Vec4 frequencies = Vec4(1.6810, 1.7953, 2.2084, 2.2399);  // Per micrometre.
  const Vec4 variances = Vec4(4.3278, 9.3046, 6.6121, 4.5282) * 1e-3;
  const Float phase = 2.0 * pi * path * 1e-3;
  const Vec4 waves = weights * sqrt(2.0 * pi * variances) *
                     cos(frequencies * phase + Vec4(shift, shift.x)) *
                     exp(-square(phase) * variances);
  const Vec3 xyz = Vec3(waves) + Vec3(waves.w, 0.0, 0.0);
  return Vec3(dot(xyz, Vec3(3.2404542, -1.5371385, -0.4985314)),
              dot(xyz, Vec3(-0.9692660, 1.8760108, 0.0415560)),
              dot(xyz, Vec3(0.0556434, -0.2040259, 1.0572252)));
}

// The reflectance of a film in air, over a base whose own is `base_f0`. `ior` is at least 1.
FORMULA Vec3 thin_film_reflectance(Float ior, Float thickness, Vec3 base_f0, Float cosine) {
  const Float inner_cosine = sqrt(saturate(1.0 - (1.0 - square(cosine)) / square(ior)));
  const Vec3 root = sqrt(clamp(base_f0, 0.0, 0.9999));
  const Vec3 base_ior = (1.0 + root) / (1.0 - root);
  const Vec3 contrast = (base_ior - ior) / (base_ior + ior);
  const Float top = mix(square((ior - 1.0) / (ior + 1.0)), 1.0, schlick_weight(cosine));
  const Vec3 bottom = mix(contrast * contrast, Vec3(1.0), schlick_weight(inner_cosine));

  const Vec3 round_trip = clamp(top * bottom, 1e-5, 0.9999);
  const Vec3 from_below = square(1.0 - top) * bottom / (1.0 - round_trip);
  const Float path = 2.0 * ior * thickness * inner_cosine;
  const Vec3 shift = select(lessThan(base_ior, Vec3(ior)), Vec3(2.0 * pi), Vec3(pi));
  const Vec3 amplitude = 2.0 * (from_below - (1.0 - top)) * sqrt(round_trip);
  return saturate(top + from_below + amplitude * interference_color(path, shift) +
                  amplitude * sqrt(round_trip) * interference_color(2.0 * path, 2.0 * shift));
}

#endif
