// The microfacet distributions, each times its masking and over four times both cosines.
#ifndef DIORAMA_SHADING_LOBES_H
#define DIORAMA_SHADING_LOBES_H

#include "shading/math.h"

// A perfect mirror would show a point of light in no pixel at all.
FORMULA Float alpha_of(Float roughness) { return max(square(roughness), 0.002); }

FORMULA Float schlick_weight(Float cosine) { return square(square(1.0 - cosine)) * (1.0 - cosine); }

// GGX with height-correlated Smith masking.
FORMULA Float ggx_lobe(Float alpha, Float view_cosine, Float light_cosine, Float half_cosine) {
  const Float density = square(alpha / (square(half_cosine) * (square(alpha) - 1.0) + 1.0)) / pi;
  const Float from_view = light_cosine * sqrt(mix(square(view_cosine), 1.0, square(alpha)));
  const Float from_light = view_cosine * sqrt(mix(square(light_cosine), 1.0, square(alpha)));
  return density * 0.5 / (from_view + from_light);
}

// The same with an alpha along each of x and y. The unit directions have the normal as z.
FORMULA Float anisotropic_ggx_lobe(Vec2 alpha, Vec3 to_viewer, Vec3 to_light, Vec3 halfway) {
  const Vec3 slope = halfway / Vec3(alpha, 1.0);
  const Float density = 1.0 / (pi * alpha.x * alpha.y * square(dot(slope, slope)));
  const Float from_view = to_light.z * length(to_viewer * Vec3(alpha, 1.0));
  const Float from_light = to_viewer.z * length(to_light * Vec3(alpha, 1.0));
  return density * 0.5 / (from_view + from_light);
}

FORMULA Float sheen_fit(Float x, Float alpha) {
  const Float t = square(1.0 - alpha);
  return mix(21.5473, 25.3245, t) /
             (1.0 + mix(3.82987, 3.32435, t) * pow(max(x, 1e-6), mix(0.19823, 0.16801, t))) +
         mix(-1.97760, -1.27393, t) * x + mix(-4.32054, -4.85967, t);
}

FORMULA Float sheen_lambda(Float cosine, Float alpha) {
  const Float fit = sheen_fit(min(cosine, 1.0 - cosine), alpha);
  return exp(select(cosine < 0.5, fit, 2.0 * sheen_fit(0.5, alpha) - fit));
}

// Conty and Kulla, "Production Friendly Microfacet Sheen BRDF". albedo_table.cpp integrates it.
FORMULA Float sheen_lobe(Float roughness, Float view_cosine, Float light_cosine,
                         Float half_cosine) {
  const Float alpha = max(square(roughness), 0.005);
  const Float density =
      (2.0 + 1.0 / alpha) * pow(max(1.0 - square(half_cosine), 1e-20), 0.5 / alpha) / (2.0 * pi);
  const Float masking = 1.0 + sheen_lambda(view_cosine, alpha) + sheen_lambda(light_cosine, alpha);
  return density / max(4.0 * masking * view_cosine * light_cosine, 1e-6);
}

#endif
