// Interference in a thin film, integrated over the spectrum in Fourier space (Belcour and Barla,
// "A Practical Extension to Microfacet Theory for the Modeling of Varying Iridescence").
#ifndef DIORAMA_THIN_FILM_GLSL
#define DIORAMA_THIN_FILM_GLSL

#include "vulkan/shaders/lobes.glsl"

// The eye's response to waves whose paths differ by `path` nanometres: four Gaussians, of which
// the first and last make X.
vec3 interference_color(float path, vec3 shift) {
  const vec4 weights = vec4(5.4856, 4.4201, 5.2481, 0.9747) / 1.0685;
  const vec4 frequencies = vec4(1.6810, 1.7953, 2.2084, 2.2399);  // Per micrometre.
  const vec4 variances = vec4(4.3278, 9.3046, 6.6121, 4.5282) * 1e-3;
  const float phase = 2.0 * pi * path * 1e-3;
  const vec4 waves = weights * sqrt(2.0 * pi * variances) * cos(frequencies * phase + shift.xyzx) *
                     exp(-square(phase) * variances);
  const vec3 xyz = waves.xyz + vec3(waves.w, 0.0, 0.0);
  return vec3(dot(xyz, vec3(3.2404542, -1.5371385, -0.4985314)),
              dot(xyz, vec3(-0.9692660, 1.8760108, 0.0415560)),
              dot(xyz, vec3(0.0556434, -0.2040259, 1.0572252)));
}

// The reflectance of a film in air, over a base whose own is `base_f0`. `ior` is at least 1.
vec3 thin_film_reflectance(float ior, float thickness, vec3 base_f0, float cosine) {
  const float inner_cosine = sqrt(saturate(1.0 - (1.0 - square(cosine)) / square(ior)));
  const vec3 root = sqrt(clamp(base_f0, 0.0, 0.9999));
  const vec3 base_ior = (1.0 + root) / (1.0 - root);
  const vec3 contrast = (base_ior - ior) / (base_ior + ior);
  const float top = mix(square((ior - 1.0) / (ior + 1.0)), 1.0, schlick_weight(cosine));
  const vec3 bottom = mix(contrast * contrast, vec3(1.0), schlick_weight(inner_cosine));

  const vec3 round_trip = clamp(top * bottom, 1e-5, 0.9999);
  const vec3 from_below = square(1.0 - top) * bottom / (1.0 - round_trip);
  const float path = 2.0 * ior * thickness * inner_cosine;
  const vec3 shift = pi + pi * vec3(lessThan(base_ior, vec3(ior)));
  const vec3 amplitude = 2.0 * (from_below - (1.0 - top)) * sqrt(round_trip);
  return saturate(top + from_below + amplitude * interference_color(path, shift) +
                  amplitude * sqrt(round_trip) * interference_color(2.0 * path, 2.0 * shift));
}

#endif
