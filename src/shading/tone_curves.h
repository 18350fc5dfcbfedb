// Each curve takes linear scene light to linear display light, both with sRGB's primaries.
// Matrices are written by rows, so they multiply from the right.
#ifndef DIORAMA_SHADING_TONE_CURVES_H
#define DIORAMA_SHADING_TONE_CURVES_H

#include "shading/math.h"
#include "shading/output_data.h"

CONSTANT float fresnel_90 = 0.04F;
CONSTANT float neutral_knee = 0.8F - fresnel_90;
CONSTANT float neutral_desaturation = 0.15F;

// Khronos PBR Neutral.
FORMULA Vec3 neutral(Vec3 color) {
  const Float knee = neutral_knee;

  const Float darkest = min_of(color);
  color -= select(darkest < 2.0 * fresnel_90, darkest - square(darkest) / (4.0 * fresnel_90),
                  fresnel_90);
  const Float peak = max_of(color);
  if (!in_any_lane(peak > knee)) return color;
  const Float new_peak = 1.0 - square(1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  const Float saturation = 1.0 / (neutral_desaturation * (peak - new_peak) + 1.0);
  return select(peak > knee, mix(Vec3(new_peak), color * (new_peak / peak), saturation), color);
}

// Its inverse, for colours that it can give. The brightest, which need endless light, fall short.
FORMULA Vec3 before_neutral(Vec3 color) {
  const Float knee = neutral_knee;
  color *= 0.95 / max(max_of(color), 0.95);
  const Float new_peak = max(max_of(color), knee);
  const Float peak = square(1.0 - knee) / (1.0 - new_peak) - 1.0 + 2.0 * knee;
  color =
      max(new_peak + (color - new_peak) * (neutral_desaturation * (peak - new_peak) + 1.0), 0.0);
  color *= peak / new_peak;
  const Float darkest = min_of(color);
  return color +
         select(darkest < fresnel_90, sqrt(4.0 * fresnel_90 * darkest) - darkest, fresnel_90);
}

// Stephen Hill's fit of the ACES reference and output transforms, brightened by 1 / 0.6.
FORMULA Vec3 aces(Vec3 color) {
  const mat3 inward = mat3(0.59719, 0.35458, 0.04823,  //
                           0.07600, 0.90834, 0.01566,  //
                           0.02840, 0.13383, 0.83777);
  const mat3 outward = mat3(1.60475, -0.53108, -0.07367,  //
                            -0.10208, 1.10813, -0.00605,  //
                            -0.00327, -0.07276, 1.07602);
  const Vec3 x = color / 0.6 * inward;
  return (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.4329510) + 0.238081) *
         outward;
}

// Troy Sobotka's AgX, with Benjamin Wrensch's polynomial for its sigmoid.
FORMULA Vec3 agx(Vec3 color) {
  const mat3 inset = mat3(0.84247906, 0.07843360, 0.07922375,  //
                          0.04232824, 0.87846864, 0.07916613,  //
                          0.04237565, 0.07843360, 0.87914297);
  const mat3 outset = mat3(1.19687901, -0.09802088, -0.09902974,  //
                           -0.05289685, 1.15190313, -0.09896118,  //
                           -0.05297164, -0.09804345, 1.15107367);
  const Float darkest_stop = -12.47393;
  const Float stops = 16.5;
  const Vec3 x = saturate((log2(max(color * inset, 1e-10)) - darkest_stop) / stops);
  const Vec3 encoded =
      (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
  return pow(max(encoded * outset, 1e-10), Vec3(2.2));
}

FORMULA Vec3 reinhard(Vec3 color) { return color / (1.0 + color); }

// Hajime Uchimura's curve from Gran Turismo: a toe, a straight section and a shoulder.
FORMULA Vec3 uchimura(Vec3 color) {
  const Float straight_start = 0.22;
  const Float straight_end = straight_start + 0.4 * (1.0 - straight_start);
  const Float toe_power = 1.33;
  const Vec3 toe = straight_start * pow(max(color / straight_start, 1e-10), Vec3(toe_power));
  const Vec3 lower = mix(toe, color, smoothstep(0.0, straight_start, color));
  const Vec3 shoulder =
      1.0 - (1.0 - straight_end) * exp((straight_end - color) / (1.0 - straight_end));
  return select(greaterThan(color, Vec3(straight_end)), shoulder, lower);
}

// `which` is one of the `curve_` constants.
FORMULA Vec3 apply_curve(uint which, Vec3 light) {
  switch (which) {
    case curve_neutral: return saturate(neutral(light));
    case curve_aces: return saturate(aces(light));
    case curve_agx: return saturate(agx(light));
    case curve_reinhard: return reinhard(light);
    case curve_uchimura: return uchimura(light);
    case curve_none: return saturate(light);
    default: return light;
  }
}

FORMULA Vec3 encode_srgb(Vec3 color) {
  return select(greaterThan(color, Vec3(0.0031308)), 1.055 * pow(color, Vec3(1.0 / 2.4)) - 0.055,
                12.92 * color);
}

FORMULA Vec3 decode_srgb(Vec3 color) {
  return select(greaterThan(color, Vec3(0.04045)), pow((color + 0.055) / 1.055, Vec3(2.4)),
                color / 12.92);
}

FORMULA Vec3 straight_color(Vec4 color) { return Vec3(color) * (1.0 / max(color.w, 1e-6)); }

// The curve sees the surface's own colour, not one dimmed by its coverage, and the background joins
// afterwards; so edges get no dark fringe and the background keeps its exact colour. All three
// colours are premultiplied.
FORMULA Vec4 over_background(uint which, Vec4 light, Vec4 background) {
  const Vec3 surface = apply_curve(which, straight_color(light));
  return Vec4(surface * light.w, light.w) + background * (1.0 - light.w);
}

// From premultiplied display light to what a picture stores.
FORMULA Vec4 as_stored(uint which, Vec4 covered) {
  const Vec3 straight = straight_color(covered);
  if (which == curve_linear_output) return Vec4(straight, covered.w);
  return Vec4(encode_srgb(straight), covered.w);
}

// A glow over the background needs some alpha to be carried by.
FORMULA Vec4 with_room_for_glow(Vec4 light) {
  return Vec4(Vec3(light), max(light.w, saturate(max_of(Vec3(light)))));
}

#endif
