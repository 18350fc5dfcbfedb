#version 460

#include "gpu/bindings.h"
#include "shading/splats.h"
#include "vulkan/passes/tone_mapping/tone_mapping.h"

layout(constant_id = 0) const uint curve = curve_neutral;
layout(constant_id = 1) const bool has_bloom = false;
layout(constant_id = 2) const bool adapts = false;
layout(constant_id = 3) const bool has_overlay = false;
layout(constant_id = 4) const bool has_splats = false;
layout(constant_id = 5) const bool splats_are_linear = false;
PUSH_CONSTANTS { MapTones pass; };
SAMPLED(0) sampler2D scene_light;
SAMPLED(1) sampler2D bloom;
SAMPLED(2) sampler2D overlay;
SAMPLED(3) sampler2D splats;

layout(location = 0) out vec4 result;

vec4 exposed_light() {
  vec4 light = texelFetch(scene_light, ivec2(gl_FragCoord.xy), 0);
  if (has_bloom) {
    const vec4 scattered = textureLod(bloom, gl_FragCoord.xy * pass.pixel_size, 0.0);
    light.rgb = mix(light.rgb, scattered.rgb, pass.bloom_strength);
  }
  light.rgb *= pass.exposure;
  if (adapts) light.rgb *= exp2(pass.counters.at[0].adapted_stops);
  return has_bloom ? with_room_for_glow(light) : light;
}

void main() {
  vec4 covered = over_background(curve, exposed_light(), pass.background);
  if (has_splats)
    covered =
        under_splats(covered, texelFetch(splats, ivec2(gl_FragCoord.xy), 0), splats_are_linear);
  if (has_overlay) {
    const vec4 above = texelFetch(overlay, ivec2(gl_FragCoord.xy), 0);
    covered = above + covered * (1.0 - above.a);
  }
  result = as_stored(curve, covered);
}
