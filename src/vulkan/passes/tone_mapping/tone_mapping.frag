#version 460

#include "gpu/bindings.h"
#include "vulkan/passes/tone_mapping/tone_curves.glsl"
#include "vulkan/passes/tone_mapping/tone_mapping.h"

layout(constant_id = 0) const uint curve = curve_neutral;
layout(constant_id = 1) const bool has_bloom = false;
layout(constant_id = 2) const bool adapts = false;
layout(constant_id = 3) const bool has_overlay = false;
PUSH_CONSTANTS { MapTones pass; };
SAMPLED(0) sampler2D scene_light;
SAMPLED(1) sampler2D bloom;
SAMPLED(2) sampler2D overlay;

layout(location = 0) out vec4 result;

vec3 apply_curve(vec3 light) {
  switch (curve) {
    case curve_neutral: return saturate(neutral(light));
    case curve_aces: return saturate(aces(light));
    case curve_agx: return saturate(agx(light));
    case curve_reinhard: return reinhard(light);
    case curve_uchimura: return uchimura(light);
    case curve_none: return saturate(light);
    default: return light;
  }
}

vec3 linear_to_srgb(vec3 color) {
  return mix(1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, 12.92 * color,
             lessThanEqual(color, vec3(0.0031308)));
}

vec4 exposed_light() {
  vec4 light = texelFetch(scene_light, ivec2(gl_FragCoord.xy), 0);
  if (has_bloom) {
    const vec4 scattered = textureLod(bloom, gl_FragCoord.xy * pass.pixel_size, 0.0);
    light.rgb = mix(light.rgb, scattered.rgb, pass.bloom_strength);
  }
  light.rgb *= pass.exposure;
  if (adapts) light.rgb *= exp2(pass.counters.at[0].adapted_stops);
  // A glow over the background needs some alpha to be carried by.
  if (has_bloom) light.a = max(light.a, saturate(max_of(light.rgb)));
  return light;
}

void main() {
  const vec4 light = exposed_light();
  // The curve sees the surface's own colour, not one dimmed by its coverage, and the background
  // joins afterwards; so edges get no dark fringe and the background keeps its exact colour.
  const vec3 surface = apply_curve(light.rgb / max(light.a, 1e-6));
  vec4 covered = vec4(surface * light.a, light.a) + pass.background * (1.0 - light.a);
  if (has_overlay) {
    const vec4 guide = texelFetch(overlay, ivec2(gl_FragCoord.xy), 0);
    covered = guide + covered * (1.0 - guide.a);
  }
  const vec3 straight = covered.rgb / max(covered.a, 1e-6);
  result = vec4(curve == curve_linear_output ? straight : linear_to_srgb(straight), covered.a);
}
