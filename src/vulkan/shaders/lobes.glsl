// The microfacet distributions, each times its masking and over four times both cosines.
#ifndef DIORAMA_LOBES_GLSL
#define DIORAMA_LOBES_GLSL

#include "vulkan/shaders/math.glsl"

// A perfect mirror would show a point of light in no pixel at all.
float alpha_of(float roughness) { return max(square(roughness), 0.002); }

float schlick_weight(float cosine) { return square(square(1.0 - cosine)) * (1.0 - cosine); }

// GGX with height-correlated Smith masking.
float ggx_lobe(float alpha, float view_cosine, float light_cosine, float half_cosine) {
  const float density = square(alpha / (square(half_cosine) * (square(alpha) - 1.0) + 1.0)) / pi;
  const float from_view = light_cosine * sqrt(mix(square(view_cosine), 1.0, square(alpha)));
  const float from_light = view_cosine * sqrt(mix(square(light_cosine), 1.0, square(alpha)));
  return density * 0.5 / (from_view + from_light);
}

// The same with an alpha along each of x and y. The unit directions have the normal as z.
float anisotropic_ggx_lobe(vec2 alpha, vec3 to_viewer, vec3 to_light, vec3 halfway) {
  const vec3 slope = halfway / vec3(alpha, 1.0);
  const float density = 1.0 / (pi * alpha.x * alpha.y * square(dot(slope, slope)));
  const float from_view = to_light.z * length(to_viewer * vec3(alpha, 1.0));
  const float from_light = to_viewer.z * length(to_light * vec3(alpha, 1.0));
  return density * 0.5 / (from_view + from_light);
}

float sheen_fit(float x, float alpha) {
  const float t = square(1.0 - alpha);
  return mix(21.5473, 25.3245, t) /
             (1.0 + mix(3.82987, 3.32435, t) * pow(max(x, 1e-6), mix(0.19823, 0.16801, t))) +
         mix(-1.97760, -1.27393, t) * x + mix(-4.32054, -4.85967, t);
}

float sheen_lambda(float cosine, float alpha) {
  const float fit = sheen_fit(min(cosine, 1.0 - cosine), alpha);
  return exp(cosine < 0.5 ? fit : 2.0 * sheen_fit(0.5, alpha) - fit);
}

// Conty and Kulla, "Production Friendly Microfacet Sheen BRDF". albedo_table.cpp integrates it.
float sheen_lobe(float roughness, float view_cosine, float light_cosine, float half_cosine) {
  const float alpha = max(square(roughness), 0.005);
  const float density =
      (2.0 + 1.0 / alpha) * pow(max(1.0 - square(half_cosine), 1e-20), 0.5 / alpha) / (2.0 * pi);
  const float masking = 1.0 + sheen_lambda(view_cosine, alpha) + sheen_lambda(light_cosine, alpha);
  return density / max(4.0 * masking * view_cosine * light_cosine, 1e-6);
}

#endif
