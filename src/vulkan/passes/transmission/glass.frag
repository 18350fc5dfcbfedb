#version 460

// Shades the nearest transmissive surface, with the backdrop refracted and blurred behind it.

#include "gpu/bindings.h"
#include "vulkan/drawing/surfaces.h"

PUSH_CONSTANTS {
  DrawSurfaces surfaces;
  vec4 background;  // A colour, and whether it stands in for the environment.
};

#include "vulkan/drawing/shade.glsl"

SAMPLED(first_free_sampled_slot) sampler2D backdrop;

layout(location = 0) out vec4 result;

// How far behind glass things usually lie, as a share of their distance from the eye.
const float usual_gap = 0.25;

vec4 look_through(Surface surface, vec3 to_viewer, float ior, float level) {
  vec2 uv = gl_FragCoord.xy / view.resolution;
  if (HAS(feature_volume)) {
    const vec3 exit =
        surface.position + refract(-to_viewer, surface.normal, 1.0 / ior) * surface.thickness;
    const vec4 clip = view.clip_from_world * vec4(exit, 1.0);
    uv = clip.xy / clip.w * 0.5 + 0.5;
  }
  return textureLod(backdrop, uv, level);
}

vec4 find_transmitted(Surface surface, Response response) {
  const float ior = MATERIAL.ior;
  // A facet bends a ray by about ior - 1 times its slope, where it would reflect it by twice that.
  const float alpha = square(surface.roughness) * saturate(ior - 1.0);
  const float pixels = 2.0 * alpha * usual_gap * view.resolution.y;
  const float level = log2(max(pixels, 1.0));
  vec4 behind = look_through(surface, response.to_viewer, ior, level);
  if (HAS(feature_dispersion)) {
    behind.r =
        look_through(surface, response.to_viewer, max(ior - MATERIAL.dispersion, 1.0), level).r;
    behind.b = look_through(surface, response.to_viewer, ior + MATERIAL.dispersion, level).b;
  }
  // Where nothing lies behind, the grey part of the transmittance lets the background show. Alpha
  // cannot tint, so the rest tints a stand-in for it.
  const vec3 through = seen_through(surface, response);
  const float clear = min_of(through);
  const vec3 far = blurred_environment(-response.to_viewer, sqrt(alpha)).rgb;
  const vec3 stand_in = mix(far, background.rgb, background.a);
  return vec4(through * behind.rgb + (through - clear) * (1.0 - behind.a) * stand_in,
              1.0 - clear * (1.0 - behind.a));
}

void main() {
  const vec4 base_color = find_base_color();
  gl_SampleMask[0] = HAS(feature_masked) ? int(masked_samples(base_color.a)) : -1;
  const Shaded shaded = shade(base_color.rgb);
  const vec4 transmitted = find_transmitted(shaded.surface, shaded.response);
  const vec3 own = fogged(shaded, seen_through(shaded.surface, shaded.response));
  result = vec4(storable(own + transmitted.rgb), transmitted.a);
  if (debug_view != debug_off) result = vec4(shaded.light, 1.0);
}
