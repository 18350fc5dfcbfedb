// Reads what rays found, for fragment shaders.

#include "vulkan/lighting/ambient.glsl"
#include "vulkan/lighting/guide.glsl"
#include "vulkan/lighting/probes.glsl"

SAMPLED(guide_slot) usampler2D guides;
SAMPLED(signals_slot + glossy_signal) sampler2D glossy_image;
SAMPLED(signals_slot + matte_signal) sampler2D matte_image;
SAMPLED(signals_slot + shadow_signal) sampler2D shadow_image;

struct RaySignals {
  vec4 glossy;
  vec4 matte;
  vec3 unshadowed;
};

const RaySignals all_open =
    RaySignals(vec4(0.0, 0.0, 0.0, 1.0), vec4(0.0, 0.0, 0.0, 1.0), vec3(1.0));

RaySignals blended(RaySignals a, RaySignals b, float share) {
  return RaySignals(mix(a.glossy, b.glossy, share), mix(a.matte, b.matte, share),
                    mix(a.unshadowed, b.unshadowed, share));
}

// Interpolates those of the four texels around this fragment that lie on its surface. `confidence`
// falls to 0 if none does.
RaySignals read_signals(vec3 position, vec3 normal, float distance, out float confidence) {
  const vec2 place = (gl_FragCoord.xy + lighting.guide_shift) / lighting.pixels_per_guide - 0.5;
  const ivec2 last = ivec2(view.resolution / lighting.pixels_per_guide - 0.5);
  const float width = pixel_width(distance) * lighting.pixels_per_guide.y;
  RaySignals mean = all_open;
  confidence = 0.0;
  [[unroll]] for (int i = 0; i < 4; ++i) {
    const ivec2 side = ivec2(i & 1, i >> 1);
    const ivec2 texel = clamp(ivec2(floor(place)) + side, ivec2(0), last);
    const Guide guide = unpack_guide(texelFetch(guides, texel, 0));
    const vec2 nearness = mix(1.0 - fract(place), fract(place), side) + 0.01;
    const vec2 pixel = (texel + 0.5) * lighting.pixels_per_guide - lighting.guide_shift;
    const vec3 offset = point_at(pixel, guide.distance) - position;
    const float weight =
        guide.distance == 0.0
            ? 0.0
            : nearness.x * nearness.y * on_one_surface(offset, normal, guide.normal, width);
    RaySignals found = all_open;
    found.glossy = texelFetch(glossy_image, texel, 0);
    if (HAS_EFFECT(effect_rays)) found.matte = texelFetch(matte_image, texel, 0);
    if (HAS_EFFECT(effect_ray_shadows)) found.unshadowed = texelFetch(shadow_image, texel, 0).rgb;
    confidence += weight;
    mean = blended(mean, found, weight / max(confidence, 1e-30));
  }
  return mean;
}

// For a surface from which no rays start.
RaySignals probe_signals(vec3 position, vec3 normal, vec3 to_viewer, float distance) {
  if (!HAS_EFFECT(effect_probes)) return all_open;
  const ProbeLight probed = read_probes(find_site(position, to_viewer, distance), 1e-5);
  return RaySignals(probe_light(probed, reflect(-to_viewer, normal)), probe_light(probed, normal),
                    vec3(1.0));
}
