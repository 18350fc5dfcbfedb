// Each curve takes linear scene light to linear display light, both with sRGB's primaries.
// Matrices are written by rows, so they multiply from the right.

#include "vulkan/shaders/math.glsl"

// Khronos PBR Neutral.
vec3 neutral(vec3 color) {
  const float fresnel_90 = 0.04;
  const float knee = 0.8 - fresnel_90;
  const float desaturation = 0.15;

  const float darkest = min_of(color);
  color -= darkest < 2.0 * fresnel_90 ? darkest - square(darkest) / (4.0 * fresnel_90) : fresnel_90;
  const float peak = max_of(color);
  if (peak <= knee) return color;
  const float new_peak = 1.0 - square(1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  const float saturation = 1.0 / (desaturation * (peak - new_peak) + 1.0);
  return mix(vec3(new_peak), color * (new_peak / peak), saturation);
}

// Stephen Hill's fit of the ACES reference and output transforms, brightened by 1 / 0.6.
vec3 aces(vec3 color) {
  const mat3 inward = mat3(0.59719, 0.35458, 0.04823,  //
                           0.07600, 0.90834, 0.01566,  //
                           0.02840, 0.13383, 0.83777);
  const mat3 outward = mat3(1.60475, -0.53108, -0.07367,  //
                            -0.10208, 1.10813, -0.00605,  //
                            -0.00327, -0.07276, 1.07602);
  const vec3 x = color / 0.6 * inward;
  return (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.4329510) + 0.238081) *
         outward;
}

// Troy Sobotka's AgX, with Benjamin Wrensch's polynomial for its sigmoid.
vec3 agx(vec3 color) {
  const mat3 inset = mat3(0.84247906, 0.07843360, 0.07922375,  //
                          0.04232824, 0.87846864, 0.07916613,  //
                          0.04237565, 0.07843360, 0.87914297);
  const mat3 outset = mat3(1.19687901, -0.09802088, -0.09902974,  //
                           -0.05289685, 1.15190313, -0.09896118,  //
                           -0.05297164, -0.09804345, 1.15107367);
  const float darkest_stop = -12.47393;
  const float stops = 16.5;
  const vec3 x = saturate((log2(max(color * inset, 1e-10)) - darkest_stop) / stops);
  const vec3 encoded =
      (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
  return pow(max(encoded * outset, 1e-10), vec3(2.2));
}

vec3 reinhard(vec3 color) { return color / (1.0 + color); }

// Hajime Uchimura's curve from Gran Turismo: a toe, a straight section and a shoulder.
vec3 uchimura(vec3 color) {
  const float straight_start = 0.22;
  const float straight_end = straight_start + 0.4 * (1.0 - straight_start);
  const float toe_power = 1.33;
  const vec3 toe = straight_start * pow(max(color / straight_start, 1e-10), vec3(toe_power));
  const vec3 lower = mix(toe, color, smoothstep(0.0, straight_start, color));
  const vec3 shoulder =
      1.0 - (1.0 - straight_end) * exp((straight_end - color) / (1.0 - straight_end));
  return mix(lower, shoulder, greaterThan(color, vec3(straight_end)));
}
