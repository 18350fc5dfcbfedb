#version 460

// Takes one sample of each signal from the surfaces in a band of the guide.

#include "vulkan/rays/inputs.glsl"

layout(local_size_x = patch_side, local_size_y = patch_side) in;

#include "vulkan/passes/ray_effects/texels.glsl"

layout(constant_id = 4) const uint signal_count = 2;
layout(constant_id = 5) const bool has_light_grid = false;
PUSH_CONSTANTS {  // The members of TraceEffects.
  RayInputs rays;
  ADDRESS(LightData) lights;
  ADDRESS(uint) light_grid;
  uint first_row;
  uint frame;
};

#include "vulkan/lighting/light_range.glsl"
#include "vulkan/passes/ray_effects/lobe_rays.glsl"

// The lights are dealt into this many groups, each of which gets one ray.
const uint shadow_rays = 3;

vec3 trace_shadows(Face face, Guide guide, vec2 texel) {
  const LightRange range =
      lights_at(light_grid, has_light_grid, texel * lighting.pixels_per_guide, face.position);
  vec3 arriving = vec3(0.0);
  vec3 whole = vec3(0.0);
  [[dont_unroll]] for (uint group = 0; group < min(shadow_rays, range.count); ++group) {
    float random = next_pair().x;
    float total = 0.0;
    uint chosen = 0;
    vec3 sum = vec3(0.0);
    for (uint i = group; i < range.count; i += shadow_rays) {
      const uint index = light_in(light_grid, range, i);
      vec3 to_light;
      vec3 light = incident_light(lights.at[index], face.position, to_light);
      // A mapped normal may face a light that the surface does not.
      const float cosine = dot(to_light, guide.normal);
      light *= guide.is_translucent ? abs(cosine) : max(cosine, 1e-3);
      sum += light;
      if (prefer(mean_of(light), total, random)) chosen = index;
    }
    whole += sum;
    const LightSample aimed =
        aim_at(lights.at[chosen].position, vec3(1.0), face.position, next_pair());
    if (total > 0.0 && (guide.is_translucent || dot(aimed.direction, guide.normal) > 0.0))
      arriving += sum * find_visibility(face, aimed, true);
  }
  // A channel that no light has follows the others.
  const float grey = mean_of(whole) > 0.0 ? mean_of(arriving) / mean_of(whole) : 1.0;
  return mix(vec3(grey), arriving / whole, greaterThan(whole, vec3(0.0)));
}

void main() {
  ivec2 texel;
  if (!find_texel(gl_GlobalInvocationID.xy + uvec2(0, first_row), frame, texel)) return;
  const Guide guide = unpack_guide(texelFetch(guides, texel, 0));
  if (guide.distance == 0.0) return;
  const float width = pixel_width(guide.distance);
  // A little towards the camera, where there is room even in a corner.
  const vec3 position = point_at(texel + 0.5, guide.distance - 0.1 * width);
  const Face face = Face(
      position, guide.face_normal, 0.0,
      (0.05 + 2.0 * guide.stray) * width + 4e-6 * max_of(abs(position) + abs(rays.camera)), 0.0);
  const vec3 to_viewer = -normalize(ray_through(texel + 0.5));

  vec4 signal = vec4(0.0);
  [[dont_unroll]] for (uint i = 0; i < 2; ++i) {
    const bool is_matte = i == 0;
    const Lobe lobe =
        is_matte ? Lobe(guide.normal, to_viewer, 1.0, true)
                 : Lobe(facing(guide.gloss_normal, to_viewer), to_viewer, guide.roughness, false);
    if (is_matte || guide.roughness <= roughest_gloss) signal = trace_lobe(face, lobe, width);
    signal.rgb = clamp(signal.rgb, -largest_half, largest_half);
    if (is_matte) imageStore(signals_1, texel, signal);
  }
  imageStore(signals_0, texel, signal);
  if (signal_count > shadow_signal)
    imageStore(signals_2, texel, vec4(trace_shadows(face, guide, texel + 0.5), 1.0));
}
